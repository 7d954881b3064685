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
import { angleFrom, boxOfCurve, type Point } from '../curve.ts';
import type { Piece } from './piece.ts';

/** The constrained Delaunay triangulation of the chords of some loops, and of points inside them. */
export class TriangulatedFace {
  /** Node k is the start of piece k. The inner points follow. */
  readonly pieces: Piece[];
  readonly points: Point[];
  readonly triangles: Triangles;
  private readonly notches = new Set<number>();

  private constructor(pieces: Piece[], points: Point[], triangles: Triangles) {
    this.pieces = pieces;
    this.points = points;
    this.triangles = triangles;
    triangles.corners.forEach((node, halfEdge) => {
      if (this.pieceOf(halfEdge)?.bend.isConcave)
        this.notches.add(node).add(triangles.corners[nextOf(halfEdge)]);
    });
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
    const places = new Float64Array(2 * points.length);
    points.forEach((point, node) => {
      for (let axis = 0; axis < 2; axis++) places[2 * node + axis] = (point[axis] - centre[axis]) / size;
    });
    const triangles = triangulateWithin(edges, range(points.length).slice(pieces.length), (node) => [
      places[2 * node],
      places[2 * node + 1],
    ]);
    if (triangles) flipToDelaunay(triangles, places);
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

  /** The angle between the tangents. */
  angle(halfEdge: number): number {
    const before = this.pieceOf(previousOf(halfEdge))?.bend.atEnd ?? 0;
    const after = this.pieceOf(halfEdge)?.bend.atStart ?? 0;
    return this.chordAngle(halfEdge) + before + after;
  }

  circumcentre(triangle: number): Point {
    const first = this.chordOf(3 * triangle);
    const last = this.chordOf(3 * triangle + 2);
    return moved(this.startOf(3 * triangle), 1, circumcentre(first[0], first[1], -last[0], -last[1]));
  }

  /** The triangles that a new point would replace, from one of them on. */
  cavityOf(point: Point, first: number): Set<number> {
    const cavity = new Set([first]);
    for (const triangle of cavity) {
      for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) {
        const twin = this.triangles.opposite[halfEdge];
        if (twin === WALL || cavity.has(triangleOf(twin))) continue;
        const centre = this.circumcentre(triangleOf(twin));
        if (distance(centre, point) < distance(centre, this.startOf(twin))) cavity.add(triangleOf(twin));
      }
    }
    return cavity;
  }
}
