import { cached } from '../../cache.ts';
import { NORMALS, usesVariable, type Expr, type Variables } from '../../expression/expression.ts';
import { switchSearch } from '../search/switches.ts';
import { conditionTest, type UncertainPoint } from '../search/where-test.ts';
import { clamp, difference, distance, moved, norm } from '../vectors.ts';
import { derivativeOn, endOf, nearestOn, pointOn, split, startOf, type Curve, type Point } from './curve.ts';
import type { NamedCurve } from './loops.ts';

/** Of a region's size. `x < 1e-6` means the side at x = 0, and not the ends of its neighbours too. */
export const SHORTEST = 1e-4;

type Place = (point: Point) => number[];

/**
 * Cuts curves wherever one of some conditions changes along them, or holds at a point alone, so that `where`
 * finds whole sides and corners. Each of `places` takes a point of the plane to the model: in 3D, to one station
 * of the sweep.
 */
export function whereCutter(
  conditions: readonly Expr[],
  variables: Variables,
  places: readonly Place[],
  size: number,
): (curve: NamedCurve) => NamedCurve[] {
  const searches = conditions.map((condition) => ({
    test: conditionTest(condition, variables),
    switches: switchSearch(condition, variables, 1e-7 * size),
  }));
  const needsNormal = usesVariable(conditions, NORMALS);
  const normalOn = (curve: Curve, place: Place, t: number): number[] => {
    const [point, [x, y]] = [pointOn(curve, t), derivativeOn(curve, clamp(t, 1e-9, 1 - 1e-9))];
    const outwards = difference(place(moved(point, size / Math.hypot(x, y), [y, -x])), place(point));
    return outwards.map((value) => value / norm(outwards));
  };
  const siteOn = (curve: Curve, place: Place, t: number): UncertainPoint => ({
    position: place(pointOn(curve, t)),
    normal: needsNormal ? normalOn(curve, place, t) : [],
    tolerance: 1e-7 * size,
    angle: 1e-7,
  });
  const changesOn = (curve: Curve, place: Place): number[] => {
    const sites = new Map<number, UncertainPoint>();
    const siteAt = (t: number): UncertainPoint => cached(sites, t, () => siteOn(curve, place, t));
    return searches.flatMap(({ test, switches }) => {
      const roots = switches(siteAt);
      if (roots.length === 0) return [];
      const holdsAt = (t: number): boolean => test(siteAt(t)).strict;
      const stops = [0, ...roots, 1];
      const holdsAfter = stops.slice(1).map((stop, k) => holdsAt((stops[k] + stop) / 2));
      return roots.filter((t, k) => holdsAfter[k] !== holdsAfter[k + 1] || (holdsAt(t) && !holdsAfter[k]));
    });
  };
  return (curve) => {
    const changes = places.flatMap((place) => changesOn(curve, place));
    const pieces: Curve[] = [curve];
    for (const point of changes.sort((a, b) => a - b).map((t) => pointOn(curve, t))) {
      const rest = pieces[pieces.length - 1];
      const isInside = [startOf(rest), endOf(rest)].every((end) => distance(end, point) > SHORTEST * size);
      if (isInside) pieces.splice(-1, 1, ...split(rest, nearestOn(rest, point).t));
    }
    return pieces.map((piece) => ({ ...curve, ...piece }));
  };
}
