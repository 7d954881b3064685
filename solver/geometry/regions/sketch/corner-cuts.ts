import { clamp, difference, distance, moved, norm } from '../../vectors.ts';
import {
  angleFrom,
  arcBetween,
  cross,
  derivativeOn,
  line,
  parameterWhere,
  pointOn,
  startDirection,
  type Curve,
  type Point,
} from '../curve.ts';

/**
 * What replaces a corner. Both sides lead away from it, and `reaches` tell how much of each is cut off, in
 * curves: 1.5 is the middle of the second. They are infinite if nothing fits.
 */
export type CornerCut = (
  sides: Curve[][],
  size: number,
) => { reaches: number[]; between(from: Point, to: Point): Curve[] };

/** The last curve is carried on beyond its end. */
function placeOn(side: readonly Curve[], reach: number): [Curve, number] {
  const index = clamp(Math.floor(reach), 0, side.length - 1);
  return [side[index], reach - index];
}

export function pointAlong(side: readonly Curve[], reach: number): Point {
  return pointOn(...placeOn(side, reach));
}

/** How far along a side a point is at a distance from its start. */
function reachOf(side: readonly Curve[], wanted: number): number {
  const distanceAt = (reach: number): number => distance(pointAlong(side, reach), pointAlong(side, 0));
  if (side.length === 1 && side[0].points.length === 2) return wanted / distanceAt(1);
  const last = side.findIndex((_, index) => distanceAt(index + 1) >= wanted * (1 - 1e-12));
  return last < 0 ? Infinity : parameterWhere((reach) => distanceAt(reach) > wanted, last, last + 1);
}

export const chamfer: CornerCut = (sides, size) => ({
  reaches: sides.map((side) => reachOf(side, size)),
  between: (from, to) => [line(from, to)],
});

export const fillet: CornerCut = (sides, radius) => {
  const opening = angleFrom(startDirection(sides[0][0]), startDirection(sides[1][0]));
  const sense = Math.sign(opening);
  const tangentAt = (k: number, reach: number): Point => derivativeOn(...placeOn(sides[k], reach));
  const centreFrom = (k: number, reach: number): Point => {
    const [x, y] = tangentAt(k, reach);
    return moved(pointAlong(sides[k], reach), ((k === 0 ? sense : -sense) * radius) / Math.hypot(x, y), [
      -y,
      x,
    ]);
  };
  // This is exact between two lines. On curves, Newton's method goes on until both sides give one centre.
  const guesses = sides.map((side) => reachOf(side, radius / Math.tan(Math.abs(opening) / 2)));
  let reaches = guesses.map((reach, k) => (reach < Infinity ? reach : sides[k].length / 2));
  const missOf = (): Point => difference(centreFrom(1, reaches[1]), centreFrom(0, reaches[0]));
  const tolerance = 1e-13 * (radius + norm(pointAlong(sides[0], 0)));
  for (let step = 0; step < 30 && norm(missOf()) > tolerance; step++) {
    const [a, b] = reaches.map((reach, k) =>
      difference(centreFrom(k, reach + 1e-6), centreFrom(k, reach - 1e-6)),
    );
    const changes = [cross(missOf(), b), cross(missOf(), a)].map((change) => (2e-6 * change) / cross(a, b));
    reaches = reaches.map((reach, k) => reach + clamp(changes[k] || 0, -0.5, 0.5));
  }
  const fits = norm(missOf()) <= 1e3 * tolerance && reaches.every((reach) => reach > -1e-9);
  const turn = angleFrom(moved([0, 0], -1, tangentAt(0, reaches[0])), tangentAt(1, reaches[1]));
  // Between curves that bend away, it may turn by more than half a turn.
  const sweep = turn * sense > 1e-6 ? turn - 2 * Math.PI * sense : turn;
  return {
    reaches: fits ? reaches : [Infinity, Infinity],
    between: (from, to) => arcBetween(from, to, sweep),
  };
};
