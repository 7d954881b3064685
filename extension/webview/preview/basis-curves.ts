import { basisSize, type Basis } from '../../../solver/splines/basis.ts';
import { collocationMatrix } from '../../../solver/splines/evaluate.ts';
import { breakValues } from '../../../solver/splines/knots.ts';
import { range } from '../../../solver/splines/tensor.ts';
import type { Point } from '../shared/chart.ts';

const SAMPLES = 160;

/** Each B-spline over its own support, from `start` to `end`. Those that live elsewhere have no points. */
export function basisCurves(basis: Basis, [start, end]: readonly number[]): Point[][] {
  const knots = breakValues(basis).filter((knot) => knot >= start && knot <= end);
  const curves = range(basisSize(basis)).map((): Point[] => []);
  for (let span = 1; span < knots.length; span++) {
    const [from, width] = [knots[span - 1], knots[span] - knots[span - 1]];
    const steps = basis.degree === 1 ? 1 : Math.max(4, Math.ceil((SAMPLES * width) / (end - start)));
    const shares = range(steps + 1).map((step) => step / steps);
    // A span's end is taken from inside it, where its own functions live.
    const inside = shares.map((share) => from + width * Math.min(share, 1 - 1e-9));
    const { band, first, entries } = collocationMatrix(basis, inside, 0);
    shares.forEach((share, row) => {
      for (const a of range(band)) {
        curves[first[row] + a].push({
          x: from + width * share,
          y: Number(entries[row * band + a].toFixed(7)),
        });
      }
    });
  }
  return curves;
}
