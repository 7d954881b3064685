import { pairs, sum } from 'd3-array';

// The error of an output, from its values on a sequence of adapted meshes. Each mesh removes most of the error of the
// one before, so the changes bound what is left. `npm run verify` counts the misses.

/** Two changes are the least that can show a trend. */
export const FEWEST_MESHES = 3;
/** Changes below this share of an output's magnitude are round-off. */
const ROUND_OFF = 1e-10;
/** One small change may be luck, so each earlier one counts too, by this factor less. */
const FADING = 5;
/** The slowest rate at which changes are taken to shrink. */
const SLOWEST = 0.9;
/** Two changes can both be luck, so at first a relative error is no less than this many times that of the energy. */
const EARLY = 4;
/** The change that one degree more makes, times this, stands for what refinement has not reached. */
const CHECK = 2.5;

/** The latest first. */
function changesOf(values: readonly number[]): number[] {
  return pairs(values, (before, after) => after - before).reverse();
}

/**
 * `indicated` has each mesh's error as a share of the energy, and `checked` is the value on the last mesh with one degree more.
 * Nothing while there are too few meshes.
 */
export function errorOfLast(
  values: readonly number[],
  indicated: readonly number[],
  magnitude: number,
  checked?: number,
): number | undefined {
  if (values.length < FEWEST_MESHES) return undefined;
  const changes = changesOf(values);
  const last = values[values.length - 1];
  // Errors of opposite signs may hide in the changes. None falls more slowly than the root of the energy's.
  const foretold = Math.sqrt(indicated.at(-1)! / indicated.at(-2)!) || 0;
  const rate = Math.min(SLOWEST, Math.max(foretold, changes[0] / changes[1] || 0));
  return Math.max(
    ...changes.slice(0, 3).map((change, age) => Math.abs(change) / FADING ** age),
    // The sum of all changes to come, if they shrink as the last did.
    (1.5 * Math.abs(changes[0]) * rate) / (1 - rate),
    values.length === FEWEST_MESHES ? EARLY * indicated.at(-1)! * Math.abs(last) : 0,
    CHECK * Math.abs((checked ?? last) - last),
    ROUND_OFF * Math.max(magnitude, Math.abs(last)),
  );
}

/** Whether the last so many changes have all led away from zero, and the later half of them by no less than half as much. */
export function keepsGrowing(values: readonly number[], count: number): boolean {
  const last = values[values.length - 1];
  const growths = changesOf(values)
    .slice(0, count)
    .map((change) => change / last);
  if (growths.length < count || !growths.every((growth) => growth > 1e-3)) return false;
  return sum(growths.slice(0, count / 2)) >= 0.5 * sum(growths.slice(count / 2));
}
