import { ticks } from 'd3-array';
import { drawableFields, frameWith } from '../../../solver/results/derived-samples.ts';
import type { Frame, Picture, PictureField, Result, Samples, Step } from '../../../solver/results/result.ts';
import { colourScale, type ColourScale } from './colour-scale.ts';
import { boundsOf, isPiece, toScene } from './sampling/grid.ts';
import { boundaryPath, linePath, type Path } from './sampling/paths.ts';
import { evenPoints, magnitudeOf, rangeWithoutPeaks } from './sampling/statistics.ts';
import type { Layer, View } from './view.ts';

/** What the picture shows, with every choice made. */
export interface Display {
  picture: Picture;
  /** The step that `frame` belongs to: the chosen one, or the nearest that has a frame. */
  step: Step;
  frame: Frame;
  frames: Frame[];
  /** `step` is the last of a solve that has reached its end. */
  isFinal: boolean;
  /** The mesh takes the place of a coarser one of the same solve. */
  isRefined: boolean;
  field: PictureField;
  values: Samples;
  scale: ColourScale;
  /** The factor on the displacement, and the one that the page would choose. */
  deformation: number;
  automaticDeformation: number;
  undeformed: Samples;
  positions: Samples;
  /** The curve that the profile chart follows. */
  path?: Path;
}

/** A small displacement is magnified to about this share of the body's size. */
const VISIBLE_SHARE = 0.1;
/** But less, if that would stretch the picture by more than this somewhere, as across a slip line. */
const VISIBLE_STRAIN = 0.6;
const STRAINS = ['exx', 'eyy', 'ezz', 'exy', 'exz', 'eyz'];

/** Computes again only when an argument is not the one of the call before. */
export function remembered<Arguments extends unknown[], Value>(
  compute: (...args: Arguments) => Value,
): (...args: Arguments) => Value {
  let last: { args: Arguments; value: Value } | undefined;
  return (...args) => {
    if (!last?.args.every((argument, index) => argument === args[index]))
      last = { args, value: compute(...args) };
    return last.value;
  };
}

export function stepIndex({ steps }: Result, view: View): number {
  return Math.min(view.step ?? Infinity, steps.length - 1);
}

export function automaticDeformation(picture: Picture, frames: Frame[], points?: Int32Array): number {
  if (picture.motion !== 'displacement') return 0;
  const greatest = frames.reduce((most, { values }) => Math.max(most, magnitudeOf(values.u)), 0);
  const last = frames.at(-1)!.values;
  const strain = Math.max(
    0,
    ...STRAINS.flatMap((name) => (name in last ? rangeWithoutPeaks(last[name], points) : [])).map(Math.abs),
  );
  const factor = Math.min(
    (VISIBLE_SHARE * boundsOf(picture.positions).extent) / greatest,
    VISIBLE_STRAIN / strain,
  );
  if (picture.finiteStrain || !Number.isFinite(factor) || (factor > 0.2 && factor < 3)) return 1;
  return ticks(0, factor, 1)[1] ?? ticks(0, factor, 2)[1];
}

export function deform(undeformed: Samples, { values }: Frame, factor: number): Samples {
  if (factor === 0) return undeformed;
  const positions = Float32Array.from(undeformed);
  for (const [axis, name] of ['ux', 'uy', 'uz'].entries()) {
    const displacement = values[name] as Samples | undefined;
    if (!displacement) continue;
    for (let point = 0; point < displacement.length; point++) {
      if (Number.isFinite(displacement[point])) positions[3 * point + axis] += factor * displacement[point];
    }
  }
  return positions;
}

export function hasLayer({ cloud, motion }: Picture, layer: Layer): boolean {
  if (layer === 'streamlines' || layer === 'arrows') return motion === 'velocity';
  if (layer === 'undeformed') return motion === 'displacement';
  if (layer === 'nodes' || layer === 'cells') return cloud !== undefined;
  return layer !== 'elements' || cloud === undefined;
}

function chooseField(picture: Picture, view: View): PictureField {
  const fields = drawableFields(picture);
  const preferred = [view.field, picture.motion === 'velocity' ? 'u' : 'mises'];
  return preferred.map((name) => fields.find((field) => field.name === name)).find(Boolean) ?? fields[0];
}

const deformed = remembered(deform);

const pathOf = remembered(
  (picture: Picture, undeformed: Samples, profile: View['profile']): Path | undefined => {
    if (profile?.along === 'boundary') return boundaryPath(picture, undeformed, profile.name);
    if (profile?.ends.length !== 2) return undefined;
    return linePath(
      picture,
      undeformed,
      toScene(picture, profile.ends[0]),
      toScene(picture, profile.ends[1]),
    );
  },
);

export function chooseDisplay(result: Result, view: View): Display | undefined {
  const { picture, steps } = result;
  const index = stepIndex(result, view);
  const step = steps.findLast(({ frame }, n) => frame && n <= index) ?? steps.find(({ frame }) => frame);
  if (!picture?.fields.length || !step?.frame) return undefined;

  const { frame } = step;
  const frames = steps.flatMap((each) => each.frame ?? []);
  const field = chooseField(picture, view);
  const drawn = frameWith(picture, frame, field.name);
  const history =
    view.rangeMode === 'history' ? frames.map((each) => frameWith(picture, each, field.name)) : [];
  // Most points of a locally refined mesh lie at its peaks.
  const isLocal = result.meshes !== undefined || picture.grids.some(isPiece);
  const points = isLocal ? evenPoints(picture) : undefined;
  const automatic = automaticDeformation(picture, frames, points);
  const deformation = picture.motion === 'displacement' ? (view.deformation ?? automatic) : 0;
  const undeformed = frame.positions ?? picture.positions;
  return {
    picture,
    step,
    frame,
    frames,
    isFinal: step === steps.at(-1) && (result.status === 'solved' || result.meshes !== undefined),
    isRefined: (result.meshes?.length ?? 0) > 1,
    field,
    values: drawn.values[field.name],
    scale: colourScale(field, drawn, history, view, points),
    deformation,
    automaticDeformation: automatic,
    undeformed,
    positions: deformed(undeformed, frame, deformation),
    path: pathOf(picture, undeformed, view.profile),
  };
}
