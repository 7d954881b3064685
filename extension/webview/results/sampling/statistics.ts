import type { Samples } from '../../../../solver/results/result.ts';
import { cachedBy } from './grid.ts';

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

/** The values' range, less a narrow peak that would take more of the colours than all the rest, as at a singularity. */
export const rangeWithoutPeaks = cachedBy((values: Samples): [number, number] => {
  const { min, max } = statisticsOf(values);
  // Multiples of the golden ratio never fall into step with the rows of a grid.
  const pick = (_: unknown, n: number): number =>
    values[Math.floor(((n * 0.618033988749895) % 1) * values.length)];
  const sample =
    values.length > SAMPLE_SIZE
      ? Float64Array.from({ length: SAMPLE_SIZE }, pick)
      : Float64Array.from(values);
  const sorted = sample.filter(Number.isFinite).sort();
  const skipped = Math.floor(PEAK_SHARE * sorted.length);
  const [low, high] = [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  const bulk = high - low;
  // A field that is flat but for a spot, as at the onset of yield, is all peak.
  if (!(bulk > 1e-4 * (max - min))) return [min, max];
  return [low - min > bulk ? low : min, max - high > bulk ? high : max];
});
