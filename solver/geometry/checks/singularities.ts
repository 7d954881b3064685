import type { Part } from '../../model/model.ts';
import { densityOf, evaluateNurbs } from '../../splines/evaluate.ts';
import { breakValues } from '../../splines/knots.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { combinations } from '../../splines/tensor.ts';
import type { Geometry } from '../geometry.ts';

/** Whether det J vanishes at a point on the border of a patch. */
function isSingularAt(nurbs: Nurbs, parameters: readonly number[]): boolean {
  const densityAt = (inset: number): number => {
    const moved = parameters.map((value) => value + (value < 0.5 ? inset : -inset));
    return Math.abs(densityOf(evaluateNurbs(nurbs, moved).tangents));
  };
  return densityAt(0) < 1e-2 * densityAt(1e-3);
}

/** A corner is singular if its sides run on in one line, or if one of them starts at rest. */
export function isSingularCorner({ patches }: Geometry, { patch, ends }: Part): boolean {
  return isSingularAt(patches[patch].nurbs, ends.map(Number));
}

/** Where a patch's map is singular at a knot on its border, if it is. Collapsed sides do not count. */
export function singularPointOf({ patches, collapses }: Geometry, patch: number): number[] | undefined {
  const { nurbs } = patches[patch];
  const isOnPole = (parameters: readonly number[]): boolean =>
    collapses.some(
      ({ part }) =>
        part.patch === patch && part.ends.every((end, k) => end === null || end === parameters[k]),
    );
  const singular = combinations(nurbs.bases.map(breakValues)).find(
    (at) => at.some((value) => value === 0 || value === 1) && !isOnPole(at) && isSingularAt(nurbs, at),
  );
  return singular && evaluateNurbs(nurbs, singular).position;
}
