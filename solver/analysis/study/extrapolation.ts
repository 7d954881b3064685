// Richardson's extrapolation, believed only as far as the values themselves bear it out.
import type { Limit } from './study.ts';

/** Three values give an order, and only a fourth can show that it holds. */
export const FEWEST_MESHES = 4;

/** Changes below this share of an output's magnitude are round-off. */
const ROUND_OFF = 1e-10;
/** Round-off grows with the mesh, up to about this share. Changes so small never count as divergence. */
const GROWN_ROUND_OFF = 1e-7;
/** Slower than this, convergence cannot be told from the start of a logarithmic growth. */
const LEAST_ORDER = 0.4;

/**
 * The limit of values on meshes that each halve the elements' size of the one before. `magnitude` is the
 * size of the terms that the value is made from.
 */
export function limitOf(values: readonly number[], magnitude = 0): Limit {
  const changes = values.slice(1).map((value, index) => value - values[index]);
  if (changes.length < 2) return { verdict: 'unknown' };
  const finest = values.at(-1)!;
  const scale = Math.max(magnitude, Math.abs(finest));
  const recent = largest(changes.slice(-2));
  const noise = ROUND_OFF * scale;
  if (recent <= noise) return { verdict: 'exact', value: finest, error: Math.max(4 * recent, noise / 10) };

  // NaN where the changes differ in sign.
  const orders = changes.slice(1).map((change, index) => Math.log2(changes[index] / change));
  const order = orders.at(-1)!;
  const observed = Number.isFinite(order) ? order : undefined;
  if (values.length < FEWEST_MESHES) return { verdict: 'unknown', order: observed };
  const earlier = orders.at(-2)!;

  if (isSteady(earlier, order)) {
    const [before, value] = [extrapolate(values.slice(0, -1), earlier), extrapolate(values, order)];
    // A singular part may lie hidden under a faster smooth one, so a high order is not relied on.
    const remainder = tail(changes.at(-1)!, Math.min(order, earlier, 2));
    return {
      verdict: 'converges',
      value,
      order,
      error: Math.max(2 * Math.abs(value - before), remainder, noise),
    };
  }
  if (recent <= GROWN_ROUND_OFF * scale) return { verdict: 'settles', value: finest, error: 4 * recent };
  if (isGrowing(values, earlier, order)) return { verdict: 'diverges', order };
  const error = unsteadyError(changes, order);
  return error === undefined
    ? { verdict: 'unknown', order: observed }
    : { verdict: 'settles', value: finest, error };
}

function largest(numbers: readonly number[]): number {
  return Math.max(...numbers.map(Math.abs));
}

/** The sum of all changes after this one, if they shrink at this order. */
function tail(change: number, order: number): number {
  return Math.abs(change) / (2 ** order - 1);
}

function extrapolate(values: readonly number[], order: number): number {
  const [before, last] = values.slice(-2);
  return last + (last - before) / (2 ** order - 1);
}

function isSteady(earlier: number, order: number): boolean {
  const least = Math.min(earlier, order);
  return least >= LEAST_ORDER && Math.abs(order - earlier) <= 0.25 * least;
}

/** Three changes in one direction, away from zero, none much smaller than the one before, in a settled pattern. */
function isGrowing(values: readonly number[], earlier: number, order: number): boolean {
  const [before, last] = values.slice(-2);
  return Math.abs(last) > Math.abs(before) && order < 0.1 && earlier < 0.2 && Math.abs(order - earlier) < 0.3;
}

/** A bound from the last changes, if they are shrinking on the whole. One small change may be luck. */
function unsteadyError(changes: readonly number[], order: number): number | undefined {
  const [last, previous] = changes.toReversed().map(Math.abs);
  const hasShrunk =
    Math.max(2 * last, previous) <= 0.6 * largest([changes.at(-3)!, (changes.at(-4) ?? 0) / 2]);
  const isSlow = Math.abs(order) < LEAST_ORDER;
  if (!hasShrunk || isSlow) return undefined;
  const trend = order > 0 ? tail(last, order) : 0;
  return Math.max(3 * last, 3 * trend, previous, Math.abs(changes.at(-3)!) / 8);
}
