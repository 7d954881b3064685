import { between } from '../splines/cells.ts';
import { densitiesOn } from '../splines/evaluate.ts';
import { gaussRule } from '../splines/gauss.ts';
import { domainOf } from '../splines/knots.ts';
import { coordinateCount, countsOf, type Nurbs } from '../splines/nurbs.ts';
import { stridesOf } from '../splines/tensor.ts';

/** The error of the coarser of two rules at which the finer one is accepted. */
const ACCURACY = 1e-10;
const MOST_SPLITS = 200;

/** The length, area or volume of some Bézier cells. A left-handed patch's is negative. */
export function measureOf(cells: readonly Nurbs[]): number {
  return cells.reduce((total, cell) => total + cellMeasure(cell), 0);
}

interface Piece {
  domain: number[][];
  value: number;
  error: number;
  /** The direction that has the largest error. */
  roughest: number;
}

/** Halves the worst piece until the rules agree, which takes long only with extreme weights. */
function cellMeasure(cell: Nurbs): number {
  const pieces = [estimate(cell, cell.bases.map(domainOf))];
  for (let split = 0; ; split++) {
    const total = pieces.reduce((sum, { value }) => sum + value, 0);
    const worst = pieces.reduce((a, b) => (b.error > a.error ? b : a));
    if (!(worst.error > ACCURACY * Math.abs(total)) || split === MOST_SPLITS) return total;
    const [start, end] = worst.domain[worst.roughest];
    const halves = [start, (start + end) / 2].map((from) => [from, from + (end - start) / 2]);
    const parts = halves.map((half) => estimate(cell, worst.domain.with(worst.roughest, half)));
    pieces.splice(pieces.indexOf(worst), 1, ...parts);
  }
}

function estimate(cell: Nurbs, domain: number[][]): Piece {
  const dimension = cell.bases.length;
  // Along a direction in which the weights are constant, det J is a polynomial of degree d p - 1.
  const isExact = cell.bases.map((_, k) => dimension === coordinateCount(cell) && !weightsVary(cell, k));
  // The small cells of a fine patch are nearly polynomial.
  const spread = Math.max(...cell.weights) / Math.min(...cell.weights);
  const extra = spread < 1.01 ? 1 : 6;
  const counts = cell.bases.map(
    ({ degree }, k) => Math.ceil((dimension * degree) / 2) + (isExact[k] ? 0 : extra),
  );
  const coarse = integrate(cell, domain, counts);
  const piece = { domain, value: coarse, error: 0, roughest: 0 };
  counts.forEach((count, direction) => {
    if (isExact[direction]) return;
    const change = integrate(cell, domain, counts.with(direction, count + 3)) - coarse;
    piece.value += change;
    if (Math.abs(change) > piece.error) [piece.error, piece.roughest] = [Math.abs(change), direction];
  });
  return piece;
}

function weightsVary(cell: Nurbs, direction: number): boolean {
  const counts = countsOf(cell);
  const stride = stridesOf(counts)[direction];
  return cell.weights.some((weight, index) => {
    const isFirst = Math.floor(index / stride) % counts[direction] === 0;
    return !isFirst && Math.abs(weight - cell.weights[index - stride]) > 1e-14 * weight;
  });
}

function integrate(cell: Nurbs, domain: number[][], counts: number[]): number {
  const rules = counts.map(gaussRule);
  const grid = rules.map(({ points }, k) => points.map((fraction) => between(domain[k], fraction)));
  const sums = densitiesOn(cell, grid);
  let length = sums.length;
  rules.forEach(({ weights }, k) => {
    length /= weights.length;
    for (let line = 0; line < length; line++) {
      let sum = 0;
      for (let a = 0; a < weights.length; a++) sum += weights[a] * sums[line * weights.length + a];
      sums[line] = sum * (domain[k][1] - domain[k][0]);
    }
  });
  return sums[0];
}
