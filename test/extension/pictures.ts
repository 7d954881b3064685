// Results made from closed forms, so that the page's tests know every value.
import type { Frame, Picture, Result, SampleGrid } from '../../solver/results/result.ts';

type Field = (x: number, y: number, z: number) => number;
/** From parameters in [0, 1] to a point. */
export type Mapping = (u: number, v: number, w: number) => number[];

export const unitBox: Mapping = (u, v, w) => [u, v, w];

export function ring(from: number, to: number): Mapping {
  return (u, v, w) => [
    (1 + u) * Math.cos(from + v * (to - from)),
    (1 + u) * Math.sin(from + v * (to - from)),
    w,
  ];
}

/** A grid for each mapping, of `intervals` cells each way and an element border at every fourth. */
export function pictureOf(
  dimension: 2 | 3,
  mappings: Mapping[],
  intervals = 16,
  extra: Partial<Picture> = {},
): Picture {
  const count = intervals + 1;
  const layers = dimension === 3 ? count : 1;
  const borders = Array.from({ length: intervals / 4 + 1 }, (_, index) => 4 * index);
  const positions: number[] = [];
  const grids = mappings.map((mapping, index): SampleGrid => {
    const offset = positions.length / 3;
    for (let k = 0; k < layers; k++) {
      for (let j = 0; j < count; j++) {
        for (let i = 0; i < count; i++)
          positions.push(...mapping(i / intervals, j / intervals, k / intervals));
      }
    }
    return {
      name: `p${index + 1}`,
      offset,
      counts: [count, count, layers],
      elementLines: Array.from({ length: dimension }, () => borders),
      outerSides: Array.from({ length: 2 * dimension }, () => true),
      orientation: 1,
    };
  });
  return {
    dimension,
    motion: 'displacement',
    finiteStrain: false,
    origin: [0, 0, 0],
    positions: Float32Array.from(positions),
    grids,
    boundaries: [],
    fields: [],
    ...extra,
  };
}

export function sample({ positions }: Picture, field: Field): Float32Array {
  return Float32Array.from({ length: positions.length / 3 }, (_, n) =>
    field(positions[3 * n], positions[3 * n + 1], positions[3 * n + 2]),
  );
}

/** Adds `u`, the magnitude of the components given. */
export function frameOf(picture: Picture, fields: Record<string, Field>): Frame {
  const u: Field = (...point) =>
    Math.hypot(...['ux', 'uy', 'uz'].map((name) => fields[name]?.(...point) ?? 0));
  const entries = Object.entries({ u, ...fields }).map(([name, field]) => [name, sample(picture, field)]);
  return { values: Object.fromEntries(entries) };
}

/** A history in which the fields and the outputs grow with t. */
export function resultOf(picture: Picture, fields: Record<string, Field>, stepCount = 1): Result {
  const steps = Array.from({ length: stepCount }, (_, index) => {
    const t = (index + 1) / stepCount;
    const scaled = Object.entries(fields).map(([name, field]) => [name, (x, y, z) => t * field(x, y, z)]);
    return {
      t,
      residuals: stepCount > 1 ? [t, 0.1 * t, 1e-3 * t * t, 1e-8 * t] : [1],
      outputs: { tip: 8 * t, force: [0, 100 * Math.sqrt(t)] },
      frame: frameOf(picture, Object.fromEntries(scaled)),
    };
  });
  const names = Object.keys(steps[0].frame.values);
  return {
    status: 'solved',
    title: 'Closed form',
    diagnostics: [],
    geometry: { dimension: picture.dimension, patches: picture.grids.length, interfaces: 0, measure: 1 },
    unknowns: 1234,
    outputs: steps.at(-1)!.outputs,
    steps,
    timings: { assembly: 0.01, solve: 0.02, total: 0.04 },
    picture: {
      ...picture,
      fields: names.map((name) => ({
        name,
        doc: `The field ${name}.`,
        signed: name !== 'u' && name !== 'mises',
      })),
    },
  };
}
