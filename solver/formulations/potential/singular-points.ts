import { formatPoint } from '../../diagnostics/wording.ts';
import { isSingularAt } from '../../geometry/singularities.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { breakValues } from '../../splines/knots.ts';
import { combinations } from '../../splines/tensor.ts';
import { codes } from '../codes.ts';
import type { Setup } from '../problem.ts';

/** Warns of a knot at which a patch's map is singular. A collapsed side has equations of its own, and does no harm. */
export function noteSingularPoints({ mesh, block, report }: Setup): void {
  const { patches, collapses } = mesh.geometry;
  patches.forEach(({ name, nurbs, source }, patch) => {
    const isOnPole = (parameters: readonly number[]): boolean =>
      collapses.some(
        ({ part }) =>
          part.patch === patch && part.ends.every((end, k) => end === null || end === parameters[k]),
      );
    const knots = combinations(nurbs.bases.map(breakValues));
    const singular = knots.find(
      (at) => at.some((value) => value === 0 || value === 1) && !isOnPole(at) && isSingularAt(nurbs, at),
    );
    if (!singular) return;
    const point = evaluateNurbs(nurbs, singular).position;
    const message =
      `The map of ${name} is singular at ${formatPoint(point)}. \`${block.kind}\` takes second derivatives, so the stresses ` +
      'within a few elements of such a point may be far off. Split the patch there, or avoid repeated control points and straight corners.';
    report(codes.warning('singular-map', source, message, { point }));
  });
}
