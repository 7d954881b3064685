import type { SolveEvent } from '../../results/result.ts';

export interface PathPoint {
  t: number;
  coefficients: Float64Array;
}

export interface PathProbe {
  /** The equilibrium at `t` that Newton's method reaches from a point, if any. It leaves no history. */
  solve: (from: PathPoint, t: number) => Generator<SolveEvent, PathPoint | undefined>;
  /** The largest difference of displacement. */
  distance: (a: PathPoint, b: PathPoint) => number;
}

/** A jump is this share of an increment's motion, within so small a share of its time. */
const [JUMP, INSTANT] = [0.1, 1 / 2048];
/** Halves of an interval whose motions differ by less than this factor show a continuous path. */
const EVEN = 2;

/** Bisects an increment towards its fastest motion. Gives the times around a jump, or nothing if the path is continuous. */
export function* findJump(
  start: PathPoint,
  end: PathPoint,
  { solve, distance }: PathProbe,
): Generator<SolveEvent, [number, number] | undefined> {
  const instant = INSTANT * (end.t - start.t);
  const least = JUMP * distance(start, end);
  let [low, high] = [start, end];
  // The earliest time known not to be reached smoothly from `low`.
  let barrier = end.t;
  while (barrier - low.t > instant) {
    const t = (low.t + barrier) / 2;
    const middle = yield* solve(low, t);
    if (!middle) {
      barrier = t;
      continue;
    }
    const before = distance(low, middle);
    const after = distance(middle, high);
    if (barrier === high.t && Math.max(before, after) < EVEN * Math.min(before, after)) return undefined;
    if (before > after) [high, barrier] = [middle, t];
    else low = middle;
    if (distance(low, high) <= least) return undefined;
    // A failure from afar may have been Newton's alone.
    if (barrier < high.t && barrier - low.t <= instant) {
      const beyond = yield* solve(low, barrier);
      if (beyond && distance(low, beyond) <= least) [low, barrier] = [beyond, high.t];
    }
  }
  // A slack membrane leaves its rest at an infinite rate, and that is no jump.
  return low.t > 0 && distance(low, high) > least ? [low.t, barrier] : undefined;
}
