import { range } from '../../../splines/tensor.ts';
import { centreOf, diagonalOf, enclosing } from '../../boxes.ts';
import { triangulateWithin } from '../../shapes/triangulation/constrained-delaunay.ts';
import {
  circumcentre,
  flipToDelaunay,
  nextOf,
  previousOf,
  triangleOf,
  WALL,
  type Triangles,
} from '../../shapes/triangulation/triangles.ts';
import { difference, distance, moved } from '../../vectors.ts';
import { angleFrom, boxOfCurve, chordOf, endDirection, startDirection, type Point } from '../curve.ts';
import type { Piece } from './piece.ts';

/** The constrained Delaunay triangulation of the chords of some loops, and of points inside them. */
export class TriangulatedFace {
  /** Node k is the start of piece k. The inner points follow. */
  readonly pieces: Piece[];
  readonly points: Point[];
  readonly triangles: Triangles;
  private readonly notches: Set<number>;

  private constructor(pieces: Piece[], points: Point[], triangles: Triangles) {
    this.pieces = pieces;
    this.points = points;
    this.triangles = triangles;
    const concave = range(triangles.corners.length).filter((halfEdge) => this.pieceOf(halfEdge)?.isConcave);
    this.notches = new Set(
      concave.flatMap((halfEdge) => [halfEdge, nextOf(halfEdge)].map((each) => triangles.corners[each])),
    );
  }

  /** There is none if chords cross, or leave a point outside. */
  static of(loops: readonly Piece[][], inner: readonly Point[]): TriangulatedFace | undefined {
    const pieces = loops.flat();
    const points = [...pieces.map(({ start }) => start), ...inner];
    const edges: { from: number; to: number }[] = [];
    for (const { length } of loops) {
      const first = edges.length;
      for (const k of range(length)) edges.push({ from: first + k, to: first + ((k + 1) % length) });
    }
    const box = enclosing(pieces.map(({ curve }) => boxOfCurve(curve)));
    const [centre, size] = [centreOf(box), diagonalOf(box)];
    const places = points.map((point) => difference(point, centre).map((value) => value / size));
    const triangles = triangulateWithin(
      edges,
      range(points.length).slice(pieces.length),
      (node) => places[node],
    );
    if (triangles) flipToDelaunay(triangles, places.flat());
    return triangles && new TriangulatedFace(pieces, points, triangles);
  }

  get count(): number {
    return this.triangles.corners.length / 3;
  }

  startOf(halfEdge: number): Point {
    return this.points[this.triangles.corners[halfEdge]];
  }

  chordOf(halfEdge: number): Point {
    return difference(this.startOf(nextOf(halfEdge)), this.startOf(halfEdge));
  }

  /** The piece of the boundary that a half-edge is the chord of, if it is one. */
  pieceOf(halfEdge: number): Piece | undefined {
    const { corners, opposite } = this.triangles;
    return opposite[halfEdge] === WALL ? this.pieces[corners[halfEdge]] : undefined;
  }

  /** Whether a half-edge starts at an end of a concave piece. */
  isAtNotch(halfEdge: number): boolean {
    return this.notches.has(this.triangles.corners[halfEdge]);
  }

  /** The angle between the chords at the start of a half-edge. */
  chordAngle(halfEdge: number): number {
    return Math.PI - angleFrom(this.chordOf(previousOf(halfEdge)), this.chordOf(halfEdge));
  }

  /** What the curves that end and start at the start of a half-edge each add to that angle. */
  widenings(halfEdge: number): number[] {
    const [before, after] = [this.pieceOf(previousOf(halfEdge)), this.pieceOf(halfEdge)];
    return wideningsBy(before, after);
  }

  /** The angle between the tangents. */
  angle(halfEdge: number): number {
    const [before, after] = this.widenings(halfEdge);
    return this.chordAngle(halfEdge) + before + after;
  }

  circumcentre(triangle: number): Point {
    const [[ax, ay], [bx, by]] = [this.chordOf(3 * triangle), this.chordOf(3 * triangle + 2)];
    return moved(this.startOf(3 * triangle), 1, circumcentre(ax, ay, -bx, -by));
  }

  /** The triangles that a new point would replace, from one of them on. */
  cavityOf(point: Point, first: number): Set<number> {
    const cavity = new Set([first]);
    for (const triangle of cavity) {
      for (const twin of this.triangles.opposite.subarray(3 * triangle, 3 * triangle + 3)) {
        if (twin === WALL) continue;
        const centre = this.circumcentre(triangleOf(twin));
        if (distance(centre, point) < distance(centre, this.startOf(twin))) cavity.add(triangleOf(twin));
      }
    }
    return cavity;
  }
}

/** How much wider the angle between two successive pieces is than that between their chords, by each piece. */
export function wideningsBy(before: Piece | undefined, after: Piece | undefined): number[] {
  return [
    before ? angleFrom(chordOf(before.curve), endDirection(before.curve)) : 0,
    after ? angleFrom(startDirection(after.curve), chordOf(after.curve)) : 0,
  ];
}
