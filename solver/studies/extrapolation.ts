import type { Limit } from '../results/estimate.ts';

// Richardson's extrapolation, believed only as far as the values themselves bear it out. The factors of safety are
// fitted to one set of closed-form examples, and `npm run verify` counts the misses on another.

/** Three values give an order, and only a fourth can show that it holds. */
export const FEWEST_MESHES = 4;

/** Changes below this share of an output's magnitude are round-off. */
const ROUND_OFF = 1e-10;
/** Round-off grows with the mesh, up to about this share. Changes so small never count as divergence. */
const GROWN_ROUND_OFF = 1e-7;
/** Changes below this share need no pattern to be believed, so long as the last is the least. */
const SLIGHT = 1e-5;
/** With an error above this share, the meshes are often too coarse for any pattern to last. */
const LARGE = 1e-3;
/** A value that jumps between elements may drift by this share of its magnitude, and still converge. */
const DRIFT = 0.05;
/** Slower than this, convergence cannot be told from the start of a logarithmic growth. */
const LEAST_ORDER = 0.4;
/** Faster than this, a value at a point often owes its last small change to where the point lies in its element. */
const LUCKY_ORDER = 4.25;

/** The energy of a smooth solution's error falls at twice the order of its stresses, or at this share of that at least. */
const SMOOTH_SHARE = 0.8;

/** Whether a singularity, or a feature not yet resolved, holds back the error indicator's shares from mesh to mesh. */
export function isRoughSolution(
  shares: readonly (number | undefined)[],
  stressOrder: number | undefined,
): boolean {
  const [before, last] = shares.slice(-2);
  if (before === undefined || last === undefined || stressOrder === undefined) return true;
  return Math.log2(before / last) < SMOOTH_SHARE * 2 * stressOrder;
}

/**
 * The limit of values on meshes that each halve the elements' size of the one before. `magnitude` is the
 * size of the terms that the value is made from. In a rough solution, a slow singular part may lie hidden under a
 * faster smooth one, so no order above the first is relied on.
 */
export function limitOf(values: readonly number[], magnitude = 0, isRough = false): Limit {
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

  const hidden = isRough ? Math.max(Math.abs(changes[0]), Math.abs(changes[1]) / 8) : 0;
  const slowest = Math.min(order, earlier);
  if (slowest >= LEAST_ORDER && Math.abs(order - earlier) <= 0.25 * slowest) {
    const value = finest + tail(changes[0], order);
    const valueBefore = values.at(-2)! + tail(changes[1], earlier);
    const remainder = order > LUCKY_ORDER ? recent : 1.25 * Math.abs(tail(changes[0], slowest));
    const error = widened(Math.max(Math.abs(value - valueBefore) / 3, remainder, 2 * hidden), scale);
    return { verdict: 'converges', value, order, error: Math.max(error, noise) };
  }
  if (recent <= GROWN_ROUND_OFF * scale && Math.abs(changes[0]) > recent / 4)
    return { verdict: 'settles', value: finest, error: 4 * recent };
  if (Math.abs(finest) > Math.abs(values.at(-2)!) && isUnabated(orders))
    return { verdict: 'diverges', order };
  const sizes = changes.map(Math.abs);
  const unsteady = unsteadyError(sizes, orders);
  const slight = unsteady === undefined ? slightError(sizes, scale) : undefined;
  if (slight !== undefined) return { verdict: 'settles', value: finest, error: slight };
  const error = unsteady ?? lateError(sizes);
  if (error === undefined) return unknown;
  return {
    verdict: 'settles',
    value: finest,
    error: Math.max(widened(Math.max(error, hidden), scale), noise),
  };
}

/**
 * As `limitOf`, for a field that jumps between elements, read at a point. Its value follows the point's place in
 * its element, and so may pause or drift for several meshes.
 */
export function jumpyLimitOf(values: readonly number[], magnitude = 0, isRough = false): Limit {
  const limit = limitOf(values, magnitude, isRough);
  const changeAt = (back: number): number => Math.abs(values.at(-back)! - values.at(-back - 1)!);
  if (limit.verdict === 'diverges' && changeAt(1) < DRIFT * magnitude)
    return { ...limit, verdict: 'unknown' };
  if (limit.verdict !== 'converges' && limit.verdict !== 'settles') return limit;
  return {
    ...limit,
    error: Math.max(
      limit.error!,
      2 * changeAt(1),
      changeAt(2) / 2,
      values.length > FEWEST_MESHES ? 0 : changeAt(3),
    ),
  };
}

/** A miss matters most where the error is large. The factor grows smoothly from 1 to 2. */
function widened(error: number, scale: number): number {
  return error * (1 + error / (error + LARGE * scale));
}

/** The sum of all changes after this one, if they shrink at this order. */
function tail(change: number, order: number): number {
  return change / (2 ** order - 1);
}

/** Four changes in one direction, none much smaller than the one before, and the last ones in a settled pattern. */
function isUnabated([order, earlier, earliest]: readonly number[]): boolean {
  return order < 0.1 && earlier < 0.2 && earliest < LEAST_ORDER && Math.abs(order - earlier) < 0.3;
}

/** An estimate from the last changes, if they are shrinking on the whole. */
function unsteadyError(
  [last, second, third, fourth = 0]: readonly number[],
  [order, earlier]: readonly number[],
): number | undefined {
  const hasShrunk = Math.max(last, second) <= 0.6 * Math.max(third, fourth / 2);
  const isCreeping = Math.abs(order) < LEAST_ORDER && (earlier < 2 || last > 0.1 * third);
  if (!hasShrunk || isCreeping) return undefined;
  // An order that is falling is likely to fall further.
  const coming = order - Math.max(0, earlier - order || 0) / 2;
  const trend =
    order >= LEAST_ORDER && (earlier > 0 || order < 1)
      ? 1.25 * tail(last, Math.min(order, Math.max(Math.min(coming, earlier || 1), 1)))
      : 0;
  // One small change may be luck, so the change that the two before it foretold counts too.
  const foretold = second * Math.min(0.5, second / third);
  const isSwinging = Number.isNaN(order) && Number.isNaN(earlier);
  const share = Math.max(isSwinging ? 0.8 : 0.2, Math.min(1.25, (1.75 * last) / second));
  return Math.max(share * last, trend, foretold / 15, second / 270);
}

/** Where the changes have only begun to shrink. */
function lateError([last, second, third]: readonly number[]): number | undefined {
  if (!(last < second / 2 && second < 1.5 * third)) return undefined;
  return Math.max((last > second / 3 ? 1.5 : 0.6) * last, second / 50);
}

function slightError([last, second, third]: readonly number[], scale: number): number | undefined {
  const most = Math.max(second, third);
  return most <= SLIGHT * scale && last <= most / 2 ? 4 * most : undefined;
}
