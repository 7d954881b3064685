import { memoised } from '../../../cache.ts';
import { distance } from '../../vectors.ts';
import {
  angleFrom,
  chordOf,
  endDirection,
  startDirection,
  endOf,
  line,
  parameterWhere,
  pointOn,
  reversed,
  split,
  startOf,
  turnsOf,
  type Curve,
  type Point,
} from '../curve.ts';

export const DEGREE = Math.PI / 180;

/** How a curve departs from its chord. */
interface Bend {
  /** What it adds at each end to the angle between its chord and its neighbour's. */
  atStart: number;
  atEnd: number;
  /** Whether it turns markedly to the right, as round a hole. */
  isConcave: boolean;
}

/** Each round of refinement asks anew, mostly of the same curves. */
const bendOf = memoised((curve: Curve): Bend => ({
  atStart: angleFrom(startDirection(curve), chordOf(curve)),
  atEnd: angleFrom(chordOf(curve), endDirection(curve)),
  isConcave: turnsOf(curve).reduce((sum, turn) => sum + turn, 0) < -20 * DEGREE,
}));

/** A directed stretch of the border of something that lies on its left, which may be cut further. */
export class Piece {
  curve: Curve;
  /** Which of its region's curves it is a part of. */
  readonly origin: number | undefined;
  /** What is cut whenever this is, and runs the other way: the same stretch seen from beyond, or the side opposite. */
  partners: Piece[] = [];
  halves: Piece[] | undefined;

  constructor(curve: Curve, origin?: number) {
    this.curve = curve;
    this.origin = origin;
  }

  get start(): Point {
    return startOf(this.curve);
  }

  get end(): Point {
    return endOf(this.curve);
  }

  get span(): number {
    return distance(this.start, this.end);
  }

  get bend(): Bend {
    return bendOf(this.curve);
  }

  /** Cuts this piece, its partners, and theirs. One that is cut already stays as it is. */
  cut(t = 0.5): Piece[] {
    if (this.halves) return this.halves;
    const places = new Map<Piece, number>([[this, t]]);
    for (const [piece, place] of places) {
      piece.halves = split(piece.curve, place).map((half) => new Piece(half, piece.origin));
      for (const partner of piece.partners) if (!places.has(partner)) places.set(partner, 1 - place);
    }
    for (const { halves = [], partners } of places.keys()) {
      halves.forEach(
        (half, k) => (half.partners = partners.map((partner) => (partner.halves as Piece[])[1 - k])),
      );
    }
    return this.cut();
  }

  /** Cuts it at this distance from its start, or from its end. */
  cutAt(reach: number, from: 'start' | 'end'): Piece[] {
    const isBeyond = (t: number): boolean => distance(pointOn(this.curve, t), this[from]) > reach;
    return this.cut(parameterWhere((t) => isBeyond(t) === (from === 'start')));
  }

  /** A partner for the same stretch, seen from its other side. */
  twin(): Piece {
    const twin = new Piece(reversed(this.curve));
    link(this, twin);
    return twin;
  }
}

export function straight(from: Point, to: Point): Piece {
  return new Piece(line(from, to));
}

/** Neither may have been cut. */
export function link(a: Piece, b: Piece): void {
  a.partners.push(b);
  b.partners.push(a);
}

/** What some pieces have been cut into, in order. */
export function leavesOf(pieces: readonly Piece[]): Piece[] {
  return pieces.flatMap((piece) => (piece.halves ? leavesOf(piece.halves) : piece));
}

/** Halves pieces until none turns left or right by more than so many degrees. Drawings round, so one more is allowed. */
export function limitTurning(pieces: readonly Piece[], left: number, right: number, depth = 0): void {
  for (const piece of leavesOf(pieces)) {
    const used = turnsOf(piece.curve).reduce(
      (sum, turn) => sum + Math.abs(turn) / ((turn > 0 ? left : right) + 1),
      0,
    );
    // A cusp within a curve turns as sharply however short a piece holds it.
    if (used > DEGREE && depth < 10) limitTurning(piece.cut(), left, right, depth + 1);
  }
}
