import { circumcentre } from '../../shapes/triangulation/triangles.ts';
import { difference, distance, moved, norm } from '../../vectors.ts';
import {
  angleFrom,
  arcBetween,
  nearestOn,
  pointOn,
  chordOf,
  endOf,
  line,
  startOf,
  type Curve,
  type Point,
} from '../curve.ts';
import { sizeOf, type NamedCurve } from '../loops.ts';

/** Two lines may be facets of a curve if they turn no more than this, and neither is this many times the other. */
const FACET = { turn: (31 * Math.PI) / 180, ratio: 2.5 };
const FEWEST_FACETS = 3;
const MOST_FACETS = 1500;
/**
 * The corners of every isosceles trapezoid lie on a circle. So a run of fewer facets than `count` must have them
 * equally long, within `ratio`, and shorter than `share` of its loop's size.
 */
const FEW_FACETS = { count: 6, ratio: 1.05, share: 1 / 8 };

/** Some lines that became an arc, and where that strays furthest from them. */
export interface Fit {
  lines: number;
  shift: number;
  point: Point;
}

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

function isConvincing(run: readonly Curve[], size: number): boolean {
  if (run.length >= FEW_FACETS.count) return true;
  const lengths = run.map((facet) => norm(chordOf(facet)));
  return Math.max(...lengths) <= Math.min(FEW_FACETS.ratio * Math.min(...lengths), FEW_FACETS.share * size);
}

function fitOf(run: readonly Curve[], arcs: readonly Curve[]): Fit {
  const longest = run.reduce((a, b) => (norm(chordOf(b)) > norm(chordOf(a)) ? b : a));
  const point = pointOn(longest, 0.5);
  return { lines: run.length, shift: Math.min(...arcs.map((arc) => nearestOn(arc, point).distance)), point };
}

/** Each longest run of facets on one layer whose vertices lie on a circle becomes an arc of it. */
export function withArcsFitted(whole: readonly NamedCurve[]): { curves: NamedCurve[]; fits: Fit[] } {
  const carriesOn = (a: NamedCurve, b: NamedCurve): boolean =>
    areFacets(a, b) && a.names.join() === b.names.join();
  const [loop, size] = [fromBreak(whole, carriesOn), sizeOf(whole)];
  const fitted: NamedCurve[] = [];
  const fits: Fit[] = [];
  for (let first = 0; first < loop.length;) {
    let best = { count: 1, curves: [loop[first]] as Curve[] };
    for (let count = 2; count <= MOST_FACETS && first + count <= loop.length; count++) {
      if (!carriesOn(loop[first + count - 2], loop[first + count - 1])) break;
      if (count < FEWEST_FACETS) continue;
      const run = loop.slice(first, first + count);
      const curves = arcThrough([startOf(loop[first]), ...run.map(endOf)]);
      if (!curves) break;
      if (isConvincing(run, size)) best = { count, curves };
    }
    if (best.count > 1) fits.push(fitOf(loop.slice(first, first + best.count), best.curves));
    fitted.push(...best.curves.map((curve) => ({ ...curve, names: loop[first].names })));
    first += best.count;
  }
  return { curves: fitted, fits };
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
