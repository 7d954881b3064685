/** A function of one number that keeps its last value and slope, so that calling it allocates nothing. */
export interface RisingFunction {
  value: number;
  slope: number;
  evaluate(x: number): void;
}

/**
 * The root of a rising function between two bounds, which may be infinite, or NaN. Newton's method falls
 * back on bisection. It stops at a step below `resolution`, and leaves the function evaluated at the root.
 */
export function findRoot(
  f: RisingFunction,
  start: number,
  low: number,
  high: number,
  resolution: number,
): number {
  let x = start;
  let lastStep = Infinity;
  for (let iteration = 0; iteration < 200; iteration++) {
    f.evaluate(x);
    if (Number.isNaN(f.value)) return NaN;
    if (f.value > 0) high = x;
    else low = x;
    const step = -f.value / f.slope;
    const tolerance = resolution + 4 * Number.EPSILON * Math.abs(x);
    const hasSlope = f.slope > 0 && f.slope < Infinity;
    if (f.value === 0 || (hasSlope && Math.abs(step) <= tolerance) || high - low <= tolerance) return x;

    const isBounded = Number.isFinite(high - low);
    const isUseful =
      hasSlope && x + step > low && x + step < high && (!isBounded || Math.abs(step) < lastStep / 2);
    const fallback = isBounded ? (low + high) / 2 : x - Math.sign(f.value) * (0.5 + Math.abs(x));
    const next = isUseful ? x + step : fallback;
    lastStep = isUseful ? Math.abs(step) : high - low;
    x = next;
  }
  return NaN;
}
