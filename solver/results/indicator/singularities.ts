import { partDimension, partsIn } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import { isActing } from '../../model/values.ts';
import type { Setup } from '../../problem/problem.ts';
import { combinations, gridOffsets, range, stridesOf } from '../../splines/tensor.ts';
import type { SplineResidual } from './spline-residual.ts';

/** With fewer elements, those in the corners are most of the patch. */
const FEWEST_BETWEEN_SUPPORTS = 4;

/**
 * A force or a support on a point, and two supports that disagree where they meet, have infinite energy. The error in
 * the elements around them is the same on every mesh, and does not spread. In 3D the same holds along an edge.
 */
export function errorAtSingularities(
  { model, boundaries }: Setup,
  patch: number,
  components: readonly SplineResidual[],
  byDirection: readonly Float64Array[],
): number {
  const [{ counts }] = components;
  const hasAtLeast = (least: number, ends: Part['ends']): boolean =>
    ends.every((end, direction) => end === null || counts[direction] >= least);
  const concentrated = boundaries
    .filter((_, index) => isActing(model.boundaries[index]))
    .flatMap((parts) => partsIn(parts, patch))
    .filter((part) => partDimension(part) <= model.dimension - 2)
    .map(({ ends }) => ends)
    .filter((ends) => hasAtLeast(2, ends));
  const betweenSupports = combinations(counts.map((): Part['ends'] => [null, 0, 1])).filter(
    (ends) =>
      ends.filter((end) => end !== null).length === 2 &&
      hasAtLeast(FEWEST_BETWEEN_SUPPORTS, ends) &&
      ends.every((end, k) => end === null || components.some(({ heldEnds }) => heldEnds[k][end])),
  );

  const strides = stridesOf(counts);
  const elements = [...concentrated, ...betweenSupports].flatMap((ends) =>
    gridOffsets(
      ends.map((end, direction) => {
        const count = counts[direction];
        const near = end === null ? range(count) : range(count < 8 ? 1 : 2);
        return near.map((index) => strides[direction] * (end === 1 ? count - 1 - index : index));
      }),
    ),
  );
  let sum = 0;
  for (const element of new Set(elements)) for (const errors of byDirection) sum += errors[element];
  return sum;
}
