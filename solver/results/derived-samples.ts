// Frames hold the base fields. A page or a file derives the others from them when it needs them.
import { cached } from '../cache.ts';
import { BatchProgram } from '../expression/batch.ts';
import { COORDINATES, type Expr, type Leaf } from '../expression/expression.ts';
import { largestMagnitude } from '../linear/vectors.ts';
import { DERIVED_FIELDS } from '../problem/derived-fields.ts';
import type { Frame, Picture, PictureField, Samples } from './result.ts';

/** Every field that can be drawn. */
export function drawableFields({ fields, derived = [] }: Picture): PictureField[] {
  return [...fields, ...derived];
}

/** The frame with every derived field. */
export function completeFrame(picture: Picture, frame: Frame): Frame {
  const names = (picture.derived ?? []).map(({ name }) => name);
  return withSamples(picture, frame, names);
}

const lastDerived = new WeakMap<Frame, Map<string, Frame>>();

/** The frame with a field that is to be drawn. Each frame remembers the last one. */
export function frameWith(picture: Picture, frame: Frame, name: string): Frame {
  if (!picture.derived?.some((each) => each.name === name)) return frame;
  if (!lastDerived.get(frame)?.has(name)) lastDerived.set(frame, new Map());
  return cached(lastDerived.get(frame)!, name, () => withSamples(picture, frame, [name]));
}

const BATCH = 1024;

function withSamples(picture: Picture, frame: Frame, names: readonly string[]): Frame {
  if (names.length === 0) return frame;
  const positions = frame.positions ?? picture.positions;
  const size = positions.length / 3;
  const precision = positions instanceof Float32Array ? 2e-7 : 1e-13;
  const body = { ...picture, resolution: precision * largestMagnitude(Float64Array.from(positions)) };
  const program = new BatchProgram(names.map((name) => DERIVED_FIELDS[name](body) as Expr));
  const inputs = program.inputs.map((leaf) => inputOf(leaf, picture, frame));
  const samples = names.map(() => new Float64Array(size));
  for (let first = 0; first < size; first += BATCH) {
    const count = Math.min(BATCH, size - first);
    const lanes = inputs.map((input) => input.subarray(first, first + count));
    program.run(count, lanes).forEach((each, index) => samples[index].set(each.subarray(0, count), first));
  }
  const derived = Object.fromEntries(names.map((name, index) => [name, samples[index]]));
  return { ...frame, values: { ...frame.values, ...derived } };
}

function inputOf(leaf: Leaf, picture: Picture, frame: Frame): Float64Array {
  const positions = frame.positions ?? picture.positions;
  const input = new Float64Array(positions.length / 3);
  if (leaf.kind === 'variable') {
    const axis = COORDINATES.indexOf(leaf.name);
    return input.map((_, point) => positions[3 * point + axis] + picture.origin[axis]);
  }
  // The picture leaves out a component that is zero by definition.
  if (leaf.kind === 'query' || !picture.fields.some(({ name }) => name === leaf.name)) return input;
  const samples = frame.values[leaf.name] as Samples | undefined;
  return samples ? Float64Array.from(samples) : input.fill(NaN);
}
