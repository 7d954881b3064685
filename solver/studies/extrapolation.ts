// Richardson's extrapolation, believed only as far as the values themselves bear it out. The factors of safety are
// those that cover the true error on the closed-form examples: `npm run verify` counts the misses.
import type { Limit } from './study.ts';

/** Three values give an order, and only a fourth can show that it holds. */
export const FEWEST_MESHES = 4;

/** Changes below this share of an output's magnitude are round-off. */
const ROUND_OFF = 1e-10;
/** Round-off grows with the mesh, up to about this share. Changes so small never count as divergence. */
const GROWN_ROUND_OFF = 1e-7;
/** Changes below this share need no pattern to be believed, so long as the last is the least. */
const SLIGHT = 1e-5;
/** A value that jumps between elements may drift by this share of its magnitude, and still converge. */
const DRIFT = 0.05;
/** Slower than this, convergence cannot be told from the start of a logarithmic growth. */
const LEAST_ORDER = 0.4;
/** Faster than this, a value at a point often owes its last small change to where the point lies in its element. */
const LUCKY_ORDER = 2.5;

/**
 * The limit of values on meshes that each halve the elements' size of the one before. `magnitude` is the
 * size of the terms that the value is made from.
 */
export function limitOf(values: readonly number[], magnitude = 0): Limit {
  // The latest first.
  const changes = values
    .slice(1)
    .map((value, index) => value - values[index])
    .reverse();
  if (changes.length < 2) return { verdict: 'unknown' };
  const finest = values.at(-1)!;
  const scale = Math.max(magnitude, Math.abs(finest));
  const recent = Math.max(Math.abs(changes[0]), Math.abs(changes[1]));
  const noise = ROUND_OFF * scale;
  if (recent <= noise) return { verdict: 'exact', value: finest, error: Math.max(4 * recent, noise / 10) };

  // NaN where two changes differ in sign.
  const orders = changes.slice(1).map((change, index) => Math.log2(change / changes[index]));
  const [order, earlier] = orders;
  const unknown: Limit = { verdict: 'unknown', order: Number.isFinite(order) ? order : undefined };
  if (values.length < FEWEST_MESHES) return unknown;

  const slowest = Math.min(order, earlier);
  if (slowest >= LEAST_ORDER && Math.abs(order - earlier) <= 0.25 * slowest) {
    const value = finest + tail(changes[0], order);
    const valueBefore = values.at(-2)! + tail(changes[1], earlier);
    // A singular part may lie hidden under a faster smooth one, so no order above the first is relied on.
    // Twice that, as a piecewise constant stress seems to tend to its value at a knot up to an element away.
    const remainder = 2 * Math.abs(tail(changes[0], Math.min(slowest, 1)));
    const error = Math.max(
      2 * Math.abs(value - valueBefore),
      remainder,
      order > LUCKY_ORDER ? recent : 0,
      noise,
    );
    return { verdict: 'converges', value, order, error };
  }
  if (recent <= GROWN_ROUND_OFF * scale) return { verdict: 'settles', value: finest, error: 4 * recent };
  if (Math.abs(finest) > Math.abs(values.at(-2)!) && isUnabated(orders))
    return { verdict: 'diverges', order };
  const sizes = changes.map(Math.abs);
  const error = unsteadyError(sizes, order) ?? slightError(sizes, scale);
  return error === undefined ? unknown : { verdict: 'settles', value: finest, error };
}

/**
 * As `limitOf`, for a field that jumps between elements, read at a point. Its value follows the point's place in
 * its element, and so may pause or drift for several meshes.
 */
export function jumpyLimitOf(values: readonly number[], magnitude = 0): Limit {
  const limit = limitOf(values, magnitude);
  const changeAt = (back: number): number => Math.abs(values.at(-back)! - values.at(-back - 1)!);
  if (limit.verdict === 'diverges' && changeAt(1) < DRIFT * magnitude)
    return { ...limit, verdict: 'unknown' };
  if (limit.verdict !== 'converges' && limit.verdict !== 'settles') return limit;
  return { ...limit, error: Math.max(limit.error!, 3 * changeAt(1), changeAt(3)) };
}

/** The sum of all changes after this one, if they shrink at this order. */
function tail(change: number, order: number): number {
  return change / (2 ** order - 1);
}

/** Four changes in one direction, none much smaller than the one before, and the last ones in a settled pattern. */
function isUnabated([order, earlier, earliest]: readonly number[]): boolean {
  return order < 0.1 && earlier < 0.2 && earliest < LEAST_ORDER && Math.abs(order - earlier) < 0.3;
}

/** A bound from the last changes, if they are shrinking on the whole. One small change may be luck. */
function unsteadyError(
  [last, second, third, fourth = 0]: readonly number[],
  order: number,
): number | undefined {
  const hasShrunk = Math.max(2 * last, second) <= 0.6 * Math.max(third, fourth / 2);
  if (!hasShrunk || Math.abs(order) < LEAST_ORDER) return undefined;
  const trend = order > 0 ? tail(last, order) : 0;
  return Math.max(3 * last, 3 * trend, second, third / 8);
}

function slightError([last, second, third]: readonly number[], scale: number): number | undefined {
  const most = Math.max(second, third);
  return most <= SLIGHT * scale && last <= most / 2 ? 4 * most : undefined;
}
