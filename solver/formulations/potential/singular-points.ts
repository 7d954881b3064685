import { formatPoint } from '../../diagnostics/wording.ts';
import { singularPointOf } from '../../geometry/checks/singularities.ts';
import type { Setup } from '../../problem/problem.ts';
import { codes } from '../codes.ts';

/** Warns of a knot at which a patch's map is singular. A collapsed side has equations of its own, and does no harm. */
export function noteSingularPoints({ mesh, block, report }: Setup): void {
  mesh.geometry.patches.forEach(({ name, source }, patch) => {
    const point = singularPointOf(mesh.geometry, patch);
    if (!point) return;
    const message =
      `The map of ${name} is singular at ${formatPoint(point)}. \`${block.kind}\` takes second derivatives, so the stresses ` +
      'within a few elements of such a point may be far off. Split the patch there, or avoid repeated control points and straight corners.';
    report(codes.warning('singular-map', source, message, { point }));
  });
}
