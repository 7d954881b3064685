import type { Source } from '../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../diagnostics/wording.ts';
import { basisSize } from '../../splines/basis.ts';
import { controlPoint, countsOf, pickPoints, type Nurbs } from '../../splines/nurbs.ts';
import { gridOffsets, range, stridesOf } from '../../splines/tensor.ts';
import { boxOf, diagonalOf } from '../boxes.ts';
import { codes } from '../codes.ts';
import { DIRECTIONS } from '../geometry.ts';
import { gapBetween, haveLikeWeights, toleranceOf } from '../tolerance.ts';

/**
 * At an inner knot that stands degree + 1 times the basis is discontinuous. Where the two rows of control
 * points there coincide they become one; otherwise the patch is torn, which is a fault.
 */
export function closeDiscontinuousKnots(nurbs: Nurbs, name: string, source: Source): Nurbs {
  return range(nurbs.bases.length).reduce((closed, k) => closeAlong(closed, k, name, source), nurbs);
}

function closeAlong(nurbs: Nurbs, direction: number, name: string, source: Source): Nurbs {
  const basis = nurbs.bases[direction];
  const { degree, knots } = basis;
  const rows = range(basisSize(basis));
  const startsPiece = (row: number): boolean => row > 0 && knots[row] === knots[row + degree];
  if (!rows.some(startsPiece)) return nurbs;
  const counts = countsOf(nurbs);
  const strides = stridesOf(counts);
  const indicesOf = (picked: number[]): number[] =>
    gridOffsets(
      counts.map((count, k) => (k === direction ? picked : range(count)).map((at) => at * strides[k])),
    );
  const tolerance = toleranceOf(nurbs, diagonalOf(boxOf(nurbs)));
  const weights = nurbs.weights.slice();
  let scale = 1;
  for (const row of rows) {
    if (startsPiece(row)) {
      const [before, after] = [row - 1, row].map((at) => pickPoints(nurbs, [], indicesOf([at])));
      if (gapBetween(before, after) > tolerance || !haveLikeWeights(before, after)) {
        const point = controlPoint(after, 0);
        const message = `Patch ${name} comes apart near ${formatPoint(point)}: the inner knot at ${formatNumber(knots[row])} of the way along ${DIRECTIONS[direction]} stands ${degree + 1} times, and the control points or weights on its two sides differ. Repeat it ${degree} times at most, or make two patches.`;
        throw codes.fault('patch-torn', source, message, { point });
      }
      scale *= before.weights[0] / after.weights[0];
    }
    for (const index of indicesOf([row])) weights[index] *= scale;
  }
  const merged = { degree, knots: knots.filter((_, at) => at >= rows.length || !startsPiece(at)) };
  const kept = indicesOf(rows.filter((row) => !startsPiece(row)));
  return pickPoints({ ...nurbs, weights }, nurbs.bases.with(direction, merged), kept);
}
