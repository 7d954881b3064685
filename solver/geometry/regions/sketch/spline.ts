import { Matrix, solve } from 'ml-matrix';
import type { Source } from '../../../diagnostics/diagnostic.ts';
import { formatPoint } from '../../../diagnostics/wording.ts';
import { LIMITS } from '../../../model/limits.ts';
import { codes } from '../../codes.ts';
import { difference, distance, moved } from '../../vectors.ts';
import { bezier, type Curve, type Point } from '../curve.ts';

/**
 * The cubic spline through some points, by chord length, with a continuous curvature. An open one ends in
 * parabolas. The last point of a closed one is its first.
 */
export function splineThrough(points: readonly Point[], isClosed: boolean, source: Source): Curve[] {
  const spans = points.slice(1).map((point, k) => distance(point, points[k]));
  const count = spans.length;
  if (spans.includes(0)) {
    const point = points[spans.indexOf(0)];
    const message = `This spline passes twice in a row through ${formatPoint(point)}. Leave out the corners at its ends, and any point that is repeated.`;
    throw codes.fault('outline-item', source, message, { point });
  }
  if (count > LIMITS.splinePoints || (isClosed && count < 3)) {
    const message = `A spline passes through ${LIMITS.splinePoints} points at most, and a closed one through 3 at least.`;
    throw codes.fault('outline-item', source, message, { point: points[0] });
  }
  // Each span adds its share to the equations of its two ends, which hold the slopes m there.
  const size = isClosed ? count : count + 1;
  const [matrix, sums] = [Matrix.zeros(size, size), Matrix.zeros(size, 2)];
  const add = (target: Matrix, row: number, column: number, value: number): Matrix =>
    target.set(row, column, target.get(row, column) + value);
  spans.forEach((span, k) => {
    for (const [own, other] of [
      [k, (k + 1) % size],
      [(k + 1) % size, k],
    ]) {
      // At an end, m_own + m_other = 2 chord. Elsewhere, the sum of (2 m_own + m_other - 3 chord) / span is 0.
      const factor = !isClosed && (own === 0 || own === count) ? 1 : 2;
      const weight = spans[0] / span;
      add(matrix, own, own, factor * weight);
      add(matrix, own, other, weight);
      difference(points[k + 1], points[k]).forEach((rise, axis) =>
        add(sums, own, axis, ((factor + 1) * weight * rise) / span),
      );
    }
  });
  const slopes = solve(matrix, sums).to2DArray();
  return spans.map((span, k) => {
    const [from, to] = [points[k], points[k + 1]];
    return bezier([from, moved(from, span / 3, slopes[k]), moved(to, -span / 3, slopes[(k + 1) % size]), to]);
  });
}
