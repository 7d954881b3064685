import { sum } from 'd3-array';
import type { Report } from '../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../diagnostics/wording.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { findSpan } from '../../splines/basis.ts';
import { densityOf, evaluateNurbs } from '../../splines/evaluate.ts';
import { product } from '../../splines/tensor.ts';
import { codes } from '../codes.ts';
import type { MortarPoint } from './mortar-points.ts';

const FEWEST_ELEMENTS = 4;

/**
 * Warns of a body that stands on a small part of a face, which cannot dent under it. The error indicator does not
 * see that, since the face's stress stays smooth.
 */
export function checkFootprint(geometry: Geometry, points: readonly MortarPoint[], report: Report): void {
  const elements = sum(points, (point) => point.density / elementAreaAt(point));
  if (points.length === 0 || elements >= FEWEST_ELEMENTS) return;
  const { master, foot } = points[points.length >> 1];
  const { name, source } = geometry.patches[master.side.patch];
  const point = evaluateNurbs(master.nurbs, foot).position;
  const message =
    `The join near ${formatPoint(point, 3)} covers only ${formatNumber(elements, 2)} elements of ${name}, which is then too stiff there. ` +
    `Give ${name} a smaller \`size\` around it, or ask for an \`accuracy\`.`;
  report(codes.warning('coarse-join', source, message, { point }));
}

function elementAreaAt({ master, foot }: MortarPoint): number {
  const widths = master.bases.map((basis, k) => {
    const span = findSpan(basis, foot[k]);
    return basis.knots[span + 1] - basis.knots[span];
  });
  return product(widths) * densityOf(evaluateNurbs(master.nurbs, foot).tangents);
}
