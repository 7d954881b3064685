// No test function reaches across an interface, and a potential's slope is continuous there only weakly. So what a
// re-entrant corner does to it shows as a jump of its second derivatives, and nowhere else.
import { gaussAxis, pointAxis } from '../../assembly/axis.ts';
import { Evaluator, measuresOf } from '../../assembly/evaluator.ts';
import { GridPoints } from '../../assembly/grid-points.ts';
import { wholePatch } from '../../assembly/points.ts';
import { mapDistinct } from '../../cache.ts';
import { field } from '../../expression/build.ts';
import { COORDINATES } from '../../expression/expression.ts';
import { meetingPairs } from '../../geometry/mesh/numbering.ts';
import { acrossOf, partKey } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import { isActing } from '../../model/values.ts';
import { MOTION } from '../../problem/fields.ts';
import type { Setup } from '../../problem/problem.ts';
import type { SplineSpace } from '../../spaces/spline-space.ts';
import { flatIndex, stridesOf } from '../../splines/tensor.ts';
import { sumOf, type PatchErrors, type Solved } from './errors.ts';

const POINTS_PER_ELEMENT = 2;

/** Adds h / k |[grad curl]|^2, integrated over each interface, to the elements on its two sides. */
export function addJumpErrors(
  { model, mesh, materials, boundaries }: Setup,
  space: SplineSpace,
  { coefficients, variables }: Solved,
  patches: readonly PatchErrors[],
): void {
  const { dimension, interfaces } = mesh.geometry;
  // Between two materials, and under a load or a support, the true solution jumps too.
  const acted = new Set(
    boundaries
      .filter((_, index) => isActing(model.boundaries[index]))
      .flat()
      .map(partKey),
  );
  const smooth = interfaces.filter(
    ({ first, second }) =>
      materials[first.patch] === materials[second.patch] &&
      !acted.has(partKey(first)) &&
      !acted.has(partKey(second)),
  );
  if (smooth.length === 0) return;

  const axes = COORDINATES.slice(0, dimension);
  const evaluator = new Evaluator(axes.flatMap((_, i) => axes.map((by) => field(MOTION[i], by))));
  /** On a side, a point's volume is that of the layer of elements behind it. */
  function sample({ patch, ends }: Part): {
    values: Float64Array[];
    volumes: Float64Array;
    counts: number[];
  } {
    const grid = mesh.divisions[patch].map(({ breaks }, direction) => {
      const end = ends[direction];
      if (end === null) return gaussAxis(breaks, POINTS_PER_ELEMENT);
      return { ...pointAxis([end]), weights: [Math.abs(breaks[end ? breaks.length - 2 : 1].value - end)] };
    });
    const points = new GridPoints(space, wholePatch(patch, dimension), grid);
    const counts = grid.map(({ parameters }) => parameters.length);
    return { values: evaluator.values(points, variables, coefficients), volumes: measuresOf(points), counts };
  }

  // The energy of a unit gradient, which spares knowing what the material's constants mean to the form.
  const squares = patches.map((_, patch) => {
    const { values, volumes } = sample(wholePatch(patch, dimension));
    return sumOf(values.map((each) => sumOf(each.map((value, point) => value ** 2 * volumes[point]))));
  });
  const moduli = mapDistinct(materials, (material) => {
    const alike = [...patches.keys()].filter((other) => materials[other] === material);
    return (
      sumOf(alike.map((each) => patches[each].energy - patches[each].idle)) /
        sumOf(alike.map((each) => squares[each])) || 0
    );
  });

  for (const seam of smooth) {
    const sides = [seam.first, seam.second];
    const samples = sides.map(sample);
    const modulus = moduli[seam.first.patch];
    for (const pair of meetingPairs(seam, samples[0].counts, samples[1].counts)) {
      const jump = sumOf(
        samples[0].values.map((each, k) => (each[pair[0]] - samples[1].values[k][pair[1]]) ** 2),
      );
      sides.forEach((side, index) => {
        const divisions = mesh.divisions[side.patch];
        const { volumes, counts } = samples[index];
        const error = (modulus * jump * volumes[pair[index]]) / (2 * divisions[acrossOf(side)].degree);
        const elementCounts = divisions.map(({ breaks }) => breaks.length - 1);
        const indices = stridesOf(counts).map((stride, k) => {
          const along = Math.floor((Math.floor(pair[index] / stride) % counts[k]) / POINTS_PER_ELEMENT);
          return side.ends[k] === 1 ? elementCounts[k] - 1 : along;
        });
        // At a pole the gradient is not finite.
        if (error < Infinity)
          patches[side.patch].byDirection[acrossOf(side)][flatIndex(elementCounts, indices)] += error;
      });
    }
  }
}
