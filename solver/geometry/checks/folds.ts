import type { Report } from '../../diagnostics/diagnostic.ts';
import { formatPoint } from '../../diagnostics/wording.ts';
import { between, parametersAt } from '../../splines/cells.ts';
import { densitiesOn, evaluateNurbs } from '../../splines/evaluate.ts';
import { domainOf } from '../../splines/knots.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { product, range, stridesOf } from '../../splines/tensor.ts';
import { boxOf, diagonalOf } from '../boxes.ts';
import { codes } from '../codes.ts';
import type { Patch } from '../geometry.ts';
import { extentAlong } from '../tolerance.ts';
import { clamp } from '../vectors.ts';

/** Where det J should touch zero, coordinates with six decimals leave this share of it on either side. */
const ROUNDING = 2e-5;
/** In a small cell they leave more, but never this share. */
const MOST_NOISE = 0.05;
/** Below this share of a cell's largest det J, a sample may hide a sign change nearby. */
const SUSPICIOUS = 0.15;
const MOST_DESCENTS = 8;
/** A fold at the border of a patch is a sliver if det J falls no lower than this share of its cell's largest. */
const SLIVER = 0.01;

interface Sample {
  value: number;
  parameters: number[];
}

/** Throws unless det J has the patch's orientation throughout, corners and edges included. A sliver gets a warning. */
export function checkFolds(patch: Patch, cells: readonly Nurbs[], report: Report): void {
  const folds: { depth: number; point: number[]; isSliver: boolean }[] = [];
  for (const cell of cells) {
    const { lowest, largest } = survey(cell, patch.orientation);
    if (!(largest > flatness(cell))) {
      const point = evaluateNurbs(cell, parametersAt(cell, [0.5, 0.5, 0.5])).position;
      const message = `Patch ${patch.name} has no ${cell.bases.length === 2 ? 'area' : 'volume'} around ${formatPoint(point)}: its Jacobian is zero there. Move its control points apart.`;
      throw codes.fault('patch-flat', patch.source, message, { point });
    }
    const depth = -lowest.value;
    if (depth <= Math.max(ROUNDING * largest, Math.min(MOST_NOISE * largest, noiseOf(cell, patch.tolerance))))
      continue;
    const isSliver = depth < SLIVER * largest && staysAtBorder(patch, cell, lowest.parameters);
    folds.push({ depth, point: evaluateNurbs(cell, lowest.parameters).position, isSliver });
  }
  const [worst] = folds.sort((a, b) => Number(a.isSliver) - Number(b.isSliver) || b.depth - a.depth);
  if (!worst) return;
  const { point, isSliver } = worst;
  if (isSliver) {
    const message = `Patch ${patch.name} folds over in a sliver near ${formatPoint(point)}, so stresses right there mean nothing. To mend it, move the nearest control points a little.`;
    return report(codes.warning('patch-sliver', patch.source, message, { point }));
  }
  const message = `Patch ${patch.name} folds over itself near ${formatPoint(point)}: its Jacobian changes sign. Check the order of its points, and keep every corner angle within 180 degrees.`;
  throw codes.fault('patch-folded', patch.source, message, { point });
}

/** Whether a fold lies on the border of its patch, and is gone a little way inside, short of any Gauss point of the cell. */
function staysAtBorder({ orientation }: Patch, cell: Nurbs, parameters: readonly number[]): boolean {
  if (!parameters.some((value) => value === 0 || value === 1)) return false;
  const inside = cell.bases.map((basis) =>
    range(25).map((step) => between(domainOf(basis), 0.02 + 0.04 * step)),
  );
  return densitiesOn(cell, inside).every((density) => orientation * density > 0);
}

/** How much det J can change when the control points move by half the tolerance. */
function noiseOf(cell: Nurbs, tolerance: number): number {
  const extents = cell.bases.map((_, k) => extentAlong(cell, k));
  const changes = cell.bases.map(
    ({ degree }, k) => degree * (tolerance / 2) * product(extents.toSpliced(k, 1)),
  );
  return changes.reduce((sum, change) => sum + change) / parameterVolume(cell);
}

function parameterVolume(cell: Nurbs): number {
  return product(cell.bases.map(domainOf).map(([start, end]) => end - start));
}

/** A det J below this is rounding error. */
function flatness(cell: Nurbs): number {
  const box = boxOf(cell);
  const size = diagonalOf(box);
  const reach = Math.max(size, ...box.low.map(Math.abs));
  return (4 * Number.EPSILON * reach * size ** (cell.bases.length - 1)) / parameterVolume(cell);
}

/** The lowest value of sign times det J in a cell, and the largest magnitude. */
function survey(cell: Nurbs, sign: number): { lowest: Sample; largest: number } {
  // det J has about d p coefficients in each direction; Chebyshev points bound it best.
  const grid = cell.bases.map((basis) => {
    const gaps = Math.max(2, cell.bases.length * basis.degree);
    return range(gaps + 1).map((at) => between(domainOf(basis), (1 - Math.cos((Math.PI * at) / gaps)) / 2));
  });
  const values = densitiesOn(cell, grid);
  let largest = 0;
  for (const value of values) largest = Math.max(largest, Math.abs(value));
  let lowest = lowestOn(grid, values, sign);
  if (lowest.value < SUSPICIOUS * largest && lowest.value >= -ROUNDING * largest) {
    for (const start of hollows(grid, values, sign, SUSPICIOUS * largest)) {
      const reached = descend(cell, sign, start, grid);
      if (reached.value < lowest.value) lowest = reached;
    }
  }
  return { lowest, largest };
}

function parametersOf(grid: number[][], index: number): number[] {
  const strides = stridesOf(grid.map((line) => line.length));
  return grid.map((line, k) => line[Math.floor(index / strides[k]) % line.length]);
}

function lowestOn(grid: number[][], values: Float64Array, sign: number): Sample {
  let best = 0;
  for (let at = 1; at < values.length; at++) if (sign * values[at] < sign * values[best]) best = at;
  return { value: sign * values[best], parameters: parametersOf(grid, best) };
}

/** The lowest few samples under the ceiling that have no lower neighbour. */
function hollows(grid: number[][], values: Float64Array, sign: number, ceiling: number): number[][] {
  const strides = stridesOf(grid.map((line) => line.length));
  const isHollow = (at: number): boolean =>
    strides.every((stride, k) => {
      const place = Math.floor(at / stride) % grid[k].length;
      const isBelowLast = place === 0 || sign * values[at] < sign * values[at - stride];
      return isBelowLast && (place === grid[k].length - 1 || sign * values[at] <= sign * values[at + stride]);
    });
  return range(values.length)
    .filter((at) => sign * values[at] < ceiling && isHollow(at))
    .sort((a, b) => sign * (values[a] - values[b]))
    .slice(0, MOST_DESCENTS)
    .map((at) => parametersOf(grid, at));
}

/** Follows the lowest point of ever finer grids. */
function descend(cell: Nurbs, sign: number, start: number[], coarse: number[][]): Sample {
  let lowest = { value: Infinity, parameters: start };
  for (let level = 0; level < 5; level++) {
    const grid = coarse.map((line, k) => {
      const [from, to] = [line[0], line[line.length - 1]];
      const step = (to - from) / line.length / 2 / 2.5 ** level;
      const trials = range(7).map((at) => clamp(lowest.parameters[k] + (at - 3) * step, from, to));
      return [...new Set(trials)];
    });
    lowest = lowestOn(grid, densitiesOn(cell, grid), sign);
  }
  return lowest;
}
