import { BoxTree } from '../boxes.ts';
import { difference, dotProduct, norm } from '../vectors.ts';
import {
  between,
  boxOfCurve,
  bulgeOf,
  chordOf,
  cross,
  endDirection,
  endOf,
  line,
  nearestOn,
  split,
  startDirection,
  startOf,
  type Curve,
  type Point,
} from './curve.ts';

/** A place where two loops, or two parts of one, cross or touch. */
export interface Crossing {
  loops: [number, number];
  point: Point;
}

/** How often neighbours are halved in search of a crossing next to the point that they share. */
const NEIGHBOUR_DEPTH = 8;

export interface CurvePair<Item> {
  first: Item;
  second: Item;
  loops: [number, number];
  /** The second starts where the first ends. */
  areNeighbours: boolean;
}

/** The pairs of curves of some loops whose boxes come within a margin, but for those of which neither is new. */
export function nearPairs<Item>(
  loops: readonly Item[][],
  curveOf: (item: Item) => Curve,
  margin: number,
  isNew: (item: Item) => boolean = () => true,
): CurvePair<Item>[] {
  let count = 0;
  const entries = loops.flatMap((items, loop) =>
    items.map((item, k) => {
      const next = items[(k + 1) % items.length];
      return { item, loop, next, index: count++, box: boxOfCurve(curveOf(item), margin) };
    }),
  );
  const pairs: CurvePair<Item>[] = [];
  const offer = (a: (typeof entries)[number], b: typeof a): void => {
    const areNeighbours = a.next === b.item;
    if (areNeighbours || (b.index > a.index && b.next !== a.item))
      pairs.push({ first: a.item, second: b.item, loops: [a.loop, b.loop], areNeighbours });
  };
  const tree = new BoxTree(entries.filter(({ item }) => isNew(item)));
  for (const a of entries) {
    for (const b of tree.search(a.box)) {
      offer(a, b);
      if (!isNew(a.item)) offer(b, a);
    }
  }
  return pairs;
}

/** The curves must each turn less than half a turn, so that none crosses itself. */
export function findCrossing(
  loops: readonly Curve[][],
  tolerance: number,
  matters: (loops: number[]) => boolean = () => true,
): Crossing | undefined {
  for (const { first, second, areNeighbours, loops: pair } of nearPairs(loops, (curve) => curve, tolerance)) {
    if (!matters(pair)) continue;
    const point = areNeighbours
      ? neighboursMeet(first, second, tolerance)
      : meetingOf(first, second, tolerance);
    if (point) return { loops: pair, point };
  }
  return undefined;
}

/** Whether a line along or across one of the chords has the control points of a and b on its two sides. */
export function areApart(a: Curve, b: Curve, gap: number): boolean {
  return [chordOf(a), chordOf(b)].some(([x, y]) =>
    [
      [x, y],
      [-y, x],
    ].some((axis) => gapAlong(axis, a, b) > gap),
  );
}

function gapAlong(axis: Point, a: Curve, b: Curve): number {
  const [first, second] = [a, b].map(({ points }) =>
    points.map((point) => dotProduct(difference(point, endOf(a)), axis)),
  );
  const gap = Math.max(Math.min(...first) - Math.max(...second), Math.min(...second) - Math.max(...first));
  return gap / norm(axis);
}

/** A point at which two curves come within `gap`. With a gap of 0, chords of a bulge below `flat` must cross. */
function meetingOf(a: Curve, b: Curve, gap: number, flat = gap / 4): Point | undefined {
  if (areApart(a, b, gap)) return undefined;
  const [bulgeA, bulgeB] = [bulgeOf(a), bulgeOf(b)];
  if (bulgeB > bulgeA) return meetingOf(b, a, gap, flat);
  if (bulgeA <= flat) return chordsMeet(a, b, gap);
  const [before, after] = split(a);
  return meetingOf(before, b, gap, flat) ?? meetingOf(after, b, gap, flat);
}

function chordsMeet(a: Curve, b: Curve, gap: number): Point | undefined {
  const offset = difference(startOf(b), startOf(a));
  const [s, t] = [chordOf(b), chordOf(a)].map(
    (chord) => cross(offset, chord) / cross(chordOf(a), chordOf(b)),
  );
  if (s >= 0 && s <= 1 && t >= 0 && t <= 1) return between(startOf(a), endOf(a), s);
  const endNear = (own: Curve, other: Curve): Point | undefined =>
    [startOf(own), endOf(own)].find(
      (end) => nearestOn(line(startOf(other), endOf(other)), end).distance <= gap,
    );
  return endNear(a, b) ?? endNear(b, a);
}

/** At a cusp neighbours come arbitrarily close, so only a true crossing counts, or a line that doubles back. */
function neighboursMeet(a: Curve, b: Curve, tolerance: number, depth = 0): Point | undefined {
  const [into, out] = [endDirection(a), startDirection(b)].map((each) =>
    each.map((value) => value / norm(each)),
  );
  const onwards = [into[0] + out[0], into[1] + out[1]];
  const doublesBack = norm(onwards) < 1e-7;
  if (doublesBack && depth === 0 && bulgeOf(a) + bulgeOf(b) <= tolerance) return endOf(a);
  if (depth === NEIGHBOUR_DEPTH || (!doublesBack && gapAlong(onwards, a, b) >= 0)) return undefined;
  const [[farA, nearA], [nearB, farB]] = [split(a), split(b)];
  // In a loop of two curves the far ends meet too, which is the other pair's to look at.
  const isLoop = depth === 0 && norm(difference(startOf(a), endOf(b))) <= tolerance;
  const flat = 1e-6 * tolerance;
  return (
    meetingOf(farA, isLoop ? nearB : b, 0, flat) ??
    meetingOf(nearA, farB, 0, flat) ??
    neighboursMeet(nearA, nearB, tolerance, depth + 1)
  );
}
