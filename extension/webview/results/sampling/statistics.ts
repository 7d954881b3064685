import { crossProduct, difference, dotProduct } from '../../../../solver/geometry/vectors.ts';
import type { Picture, Samples } from '../../../../solver/results/result.ts';
import { cachedBy, cornerOffsets, forEachCell, pointAt, strides } from './grid.ts';

/** Of the finite values. With none, the extremes are 0 and their indices -1. */
export interface Statistics {
  min: number;
  max: number;
  minIndex: number;
  maxIndex: number;
}

export const statisticsOf = cachedBy((values: Samples): Statistics => {
  let [minIndex, maxIndex] = [-1, -1];
  for (let index = 0; index < values.length; index++) {
    if (!Number.isFinite(values[index])) continue;
    if (minIndex < 0 || values[index] < values[minIndex]) minIndex = index;
    if (maxIndex < 0 || values[index] > values[maxIndex]) maxIndex = index;
  }
  return { min: values[minIndex] ?? 0, max: values[maxIndex] ?? 0, minIndex, maxIndex };
});

/** False for a field that is missing, or singular at every point. That is not a field of zeros. */
export function hasValues(values: Samples): boolean {
  return statisticsOf(values).minIndex >= 0;
}

export function magnitudeOf(values: Samples): number {
  const { min, max } = statisticsOf(values);
  return Math.max(-min, max);
}

/** The share of the points, at each end, that may count as a peak. */
const PEAK_SHARE = 0.005;
const SAMPLE_SIZE = 20_000;

/** Points of a picture in proportion to area or volume, however its grids crowd towards a singularity. */
export const evenPoints = cachedBy(({ grids, positions, dimension }: Picture): Int32Array => {
  const cells: { first: number; corners: number[]; reached: number }[] = [];
  let total = 0;
  for (const grid of grids) {
    const corners = cornerOffsets(grid, dimension);
    const steps = strides(grid).slice(0, dimension);
    forEachCell(grid, (first) => {
      const start = pointAt(positions, first);
      const [a, b, c = [0, 0, 1]] = steps.map((step) => difference(pointAt(positions, first + step), start));
      total += Math.abs(dotProduct(crossProduct(a, b), c)) || 0;
      cells.push({ first, corners, reached: total });
    });
  }
  let cell = 0;
  return Int32Array.from({ length: SAMPLE_SIZE }, (_, n) => {
    while (cells[cell].reached < ((n + 0.5) / SAMPLE_SIZE) * total) cell++;
    const { first, corners } = cells[cell];
    return first + corners[n % corners.length];
  });
});

/**
 * The values' range, less a narrow peak that would take more of the colours than all the rest, as at a singularity.
 * Its width is judged among some `points`, or else among all.
 */
export const rangeWithoutPeaks = cachedBy((values: Samples, points?: Int32Array): [number, number] => {
  const { min, max } = statisticsOf(values);
  // Multiples of the golden ratio never fall into step with the rows of a grid.
  const pick = (_: unknown, n: number): number =>
    values[Math.floor(((n * 0.618033988749895) % 1) * values.length)];
  const all = values.length > SAMPLE_SIZE ? Float64Array.from({ length: SAMPLE_SIZE }, pick) : values;
  const sample = points ? Float64Array.from(points, (point) => values[point]) : Float64Array.from(all);
  const sorted = sample.filter(Number.isFinite).sort();
  const skipped = Math.floor(PEAK_SHARE * sorted.length);
  const [low, high] = [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  const bulk = high - low;
  // A field that is flat but for a spot, as at the onset of yield, is all peak. But refinement can raise a true
  // singularity many decades above the rest, which is then flat only by its own size.
  const reference = points ? Math.max(-low, high, 1e-4 * (max - min)) : max - min;
  if (!(bulk > 1e-4 * reference)) return [min, max];
  return [low - min > bulk ? low : min, max - high > bulk ? high : max];
});
