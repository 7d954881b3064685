import { circumcentre } from '../../shapes/triangulation/triangles.ts';
import { difference, distance, moved, norm } from '../../vectors.ts';
import { angleFrom, arcBetween, chordOf, endOf, line, startOf, type Curve, type Point } from '../curve.ts';
import type { NamedCurve } from '../loops.ts';

/** Two lines may be facets of a curve if they turn no more than this, and neither is this many times the other. */
const FACET = { turn: (31 * Math.PI) / 180, ratio: 2.5 };
const FEWEST_FACETS = 3;
const MOST_FACETS = 1500;

function turnBetween(a: Curve, b: Curve): number {
  return a.points.length === 2 && b.points.length === 2 ? angleFrom(chordOf(a), chordOf(b)) : NaN;
}

/** The loop from the first curve that does not carry on the one before it. */
function fromBreak(
  loop: readonly NamedCurve[],
  carriesOn: (a: NamedCurve, b: NamedCurve) => boolean,
): NamedCurve[] {
  const first = Math.max(
    0,
    loop.findIndex((curve, k) => !carriesOn(loop.at(k - 1) as NamedCurve, curve)),
  );
  return [...loop.slice(first), ...loop.slice(0, first)];
}

/** Lines that follow one another straight on become one. */
export function withLinesMerged(loop: readonly NamedCurve[]): NamedCurve[] {
  const carriesOn = (a: NamedCurve, b: NamedCurve): boolean =>
    Math.abs(turnBetween(a, b)) < 1e-9 && a.names.join() === b.names.join();
  const merged: NamedCurve[] = [];
  for (const curve of fromBreak(loop, carriesOn)) {
    const last = merged.at(-1);
    if (last && carriesOn(last, curve))
      merged[merged.length - 1] = { ...last, ...line(startOf(last), endOf(curve)) };
    else merged.push(curve);
  }
  return merged;
}

function areFacets(a: Curve, b: Curve): boolean {
  const ratio = norm(chordOf(a)) / norm(chordOf(b));
  return Math.abs(turnBetween(a, b)) <= FACET.turn && Math.max(ratio, 1 / ratio) <= FACET.ratio;
}

/** How many joints of a loop look like those between the facets of a curve. */
export function countFacets(loop: readonly Curve[]): number {
  return loop.filter((curve, k) => areFacets(loop.at(k - 1) as Curve, curve)).length;
}

/** Each longest run of facets whose vertices lie on a circle becomes an arc of it. */
export function withArcsFitted(whole: readonly NamedCurve[]): NamedCurve[] {
  const loop = fromBreak(whole, areFacets);
  const fitted: NamedCurve[] = [];
  for (let first = 0; first < loop.length;) {
    let best = { count: 1, curves: [loop[first]] as Curve[] };
    for (let count = 2; count <= MOST_FACETS && first + count <= loop.length; count++) {
      if (!areFacets(loop[first + count - 2], loop[first + count - 1])) break;
      const curves =
        count < FEWEST_FACETS
          ? undefined
          : arcThrough([startOf(loop[first]), ...loop.slice(first, first + count).map(endOf)]);
      if (curves) best = { count, curves };
      else if (count >= FEWEST_FACETS) break;
    }
    fitted.push(...best.curves.map((curve) => ({ ...curve, names: loop[first].names })));
    first += best.count;
  }
  return fitted;
}

/** None unless the points lie far nearer to one circle than the middles of their facets do. */
function arcThrough(points: readonly Point[]): Curve[] | undefined {
  const count = points.length - 1;
  const isClosed = distance(points[0], points[count]) < distance(points[0], points[1]) / 2;
  const stops = [0, Math.floor(count / (isClosed ? 3 : 2)), isClosed ? Math.floor((2 * count) / 3) : count];
  const [[ax, ay], [bx, by]] = stops.slice(1).map((stop) => difference(points[stop], points[0]));
  const centre = moved(points[0], 1, circumcentre(ax, ay, bx, by));
  const radius = distance(centre, points[0]);
  const sweeps = points
    .slice(1)
    .map((point, k) => angleFrom(difference(points[k], centre), difference(point, centre)));
  const sagitta = (radius * Math.max(...sweeps.map(Math.abs)) ** 2) / 8;
  if (!points.every((point) => Math.abs(distance(point, centre) - radius) <= sagitta / 4)) return undefined;
  const sweepOf = (from: number, to: number): number =>
    sweeps.slice(from, to).reduce((sum, sweep) => sum + sweep, 0);
  if (!isClosed) return arcBetween(points[0], points[count], sweepOf(0, count));
  const half = count >> 1;
  return [
    ...arcBetween(points[0], points[half], sweepOf(0, half)),
    ...arcBetween(points[half], points[count], sweepOf(half, count)),
  ];
}
