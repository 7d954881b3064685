import { range } from '../../../splines/tensor.ts';
import { nextOf, previousOf } from '../../shapes/triangulation/triangles.ts';
import { difference, distance, mean, moved, norm } from '../../vectors.ts';
import { areApart, nearPairs } from '../crossings.ts';
import { angleFrom, between, bulgeOf, type Point } from '../curve.ts';
import { innerAngle, SHARPEST } from './corners.ts';
import { DEGREE, leavesOf, type Piece } from './piece.ts';
import { TriangulatedFace } from './triangulated-face.ts';

/** A wider corner of a triangle would leave a patch with a nearly straight one. */
const BLUNTEST = 155 * DEGREE;
/** Stress gathers where the boundary is concave, so triangles there may be no sharper than this. */
const AT_NOTCH = 18 * DEGREE;
/** A new point sees the short edge that it is placed for under this many times the least angle. */
const APEX = 1.7;
/** A new point that would see a piece under a wider angle is too near, and the piece is halved instead. */
const ENCROACHING = 120 * DEGREE;

/** Knots are graded within a patch. So a triangle is too coarse only if the size changes this much over it, and it would take so many elements. */
const TOO_COARSE = { change: 8, elements: 16 };

/** The longest that an element may be at a point. */
export type SizeAt = (point: Point) => number;

/** Delaunay refinement of what lies within some loops, after Ruppert and Chew, with Üngör's off-centres. */
export class Refinement {
  readonly loops: Piece[][];
  face: TriangulatedFace | undefined;
  private readonly sizeAt: SizeAt | undefined;
  private inner: Point[] = [];
  private isSettled = false;
  /** Pieces that have been compared with one another. */
  private compared = new Set<Piece>();

  constructor(loops: Piece[][], sizeAt?: SizeAt) {
    this.loops = loops;
    this.sizeAt = sizeAt;
  }

  /** A neighbour may have cut a shared piece since the triangles were last found good. */
  get isDone(): boolean {
    return this.isSettled && !this.face?.pieces.some(({ halves }) => halves);
  }

  /** Triangulates anew, and cuts pieces or adds points wherever a triangle is badly shaped. */
  step(tolerance: number): void {
    for (const { start, end, span } of this.face?.pieces.filter(({ halves }) => halves) ?? []) {
      const middle = between(start, end, 0.5);
      this.inner = this.inner.filter((point) => distance(point, middle) > 0.5 * span);
    }
    this.isSettled = false;
    this.face = undefined;
    const loops = this.loops.map(leavesOf);
    const { compared } = this;
    this.compared = new Set(loops.flat());
    if (separate(loops, (piece) => !compared.has(piece), tolerance)) return;
    this.face = TriangulatedFace.of(loops, this.inner);
    if (this.face) this.isSettled = !this.improve(this.face);
    else this.inner = [];
  }

  private improve(face: TriangulatedFace): boolean {
    const claimed = new Set<number>();
    const remedies = range(face.count).flatMap(
      (triangle) =>
        remedyFor(face, triangle) ?? (this.sizeAt && remedyForSize(face, triangle, this.sizeAt)) ?? [],
    );
    for (const remedy of remedies.sort((a, b) => a.size - b.size)) {
      const { triangle, piece, point } = remedy;
      if (claimed.has(triangle)) continue;
      const cavity = point ? [...face.cavityOf(point, triangle)] : [triangle];
      if (cavity.some((each) => claimed.has(each))) continue;
      const halfEdges = cavity.flatMap(halfEdgesOf);
      if (halfEdges.some((halfEdge) => face.pieceOf(halfEdge)?.halves)) continue;
      const nearest =
        point &&
        mostEncroached(
          halfEdges.flatMap((halfEdge) => face.pieceOf(halfEdge) ?? []),
          point,
        );
      (piece ?? nearest)?.cut();
      if (point && !nearest) this.inner.push(point);
      for (const each of cavity) claimed.add(each);
    }
    return remedies.length > 0;
  }
}

/** Halves pieces until their chords bound the same region as they do. False if they do already. */
function separate(loops: readonly Piece[][], isNew: (piece: Piece) => boolean, tolerance: number): boolean {
  const pairs = nearPairs(loops, ({ curve }) => curve, 0, isNew);
  const toCut = pairs.flatMap(({ first, second, areNeighbours }) => {
    if (first.curve.points.length === 2 && second.curve.points.length === 2) return [];
    if (areNeighbours) return misleadingChord(first, second);
    if (areApart(first.curve, second.curve, 0)) return [];
    const rounder = bulgeOf(first.curve) > bulgeOf(second.curve) ? first : second;
    return bulgeOf(rounder.curve) > 1e-6 * tolerance ? [rounder] : [];
  });
  for (const piece of toCut) piece.cut();
  return toCut.length > 0;
}

/** The piece to blame, if the chords at a corner lie on each other or have changed places. */
function misleadingChord(before: Piece, after: Piece): Piece[] {
  const [first, second] = [before.bend.atEnd, after.bend.atStart];
  const angle = innerAngle(before, after) - first - second;
  if (angle < SHARPEST / 2) return [first > second ? before : after];
  return angle > 2 * Math.PI - 1e-6 ? [first < second ? before : after] : [];
}

function halfEdgesOf(triangle: number): number[] {
  return [3 * triangle, 3 * triangle + 1, 3 * triangle + 2];
}

/** A piece to halve, or a point to add. Those for the smallest `size` come first. */
interface Remedy {
  triangle: number;
  size: number;
  piece?: Piece;
  point?: Point;
}

function remedyFor(face: TriangulatedFace, triangle: number): Remedy | undefined {
  const halfEdges = halfEdgesOf(triangle);
  const lengths = halfEdges.map((halfEdge) =>
    distance(face.startOf(nextOf(halfEdge)), face.startOf(halfEdge)),
  );
  const size = Math.min(...lengths);
  const isEar = (halfEdge: number): boolean =>
    !!face.pieceOf(halfEdge) && !!face.pieceOf(previousOf(halfEdge));
  const shortest = halfEdges[lengths.indexOf(size)];
  const tip = previousOf(shortest);
  const least = face.isAtNotch(shortest) || face.isAtNotch(nextOf(shortest)) ? AT_NOTCH : SHARPEST;
  if (face.chordAngle(tip) < least && !isEar(tip))
    return { triangle, size, point: offCentre(face, triangle, shortest, APEX * least) };
  for (const halfEdge of halfEdges) {
    const piece = face.pieceOf(halfEdge) ?? face.pieceOf(previousOf(halfEdge));
    if (!piece) continue;
    const angle = face.angle(halfEdge);
    if (isEar(halfEdge) && angle > BLUNTEST) return { triangle, size, point: pointFacing(face, halfEdge) };
    if (isEar(halfEdge) || (angle >= SHARPEST && angle <= BLUNTEST)) continue;
    if (Math.abs(angle - face.chordAngle(halfEdge)) > DEGREE) return { triangle, size, piece };
  }
  return undefined;
}

function remedyForSize(face: TriangulatedFace, triangle: number, sizeAt: SizeAt): Remedy | undefined {
  const halfEdges = halfEdgesOf(triangle);
  const corners = halfEdges.map((halfEdge) => face.startOf(halfEdge));
  const sizes = [...corners, mean(corners)].map(sizeAt);
  const lengths = halfEdges.map((halfEdge) => norm(face.chordOf(halfEdge)));
  const [least, size] = [Math.min(...sizes), Math.max(...lengths)];
  if (!(Math.max(...sizes) > TOO_COARSE.change * least && size > TOO_COARSE.elements * least))
    return undefined;
  const piece = face.pieceOf(halfEdges[lengths.indexOf(size)]);
  return piece ? { triangle, size, piece } : { triangle, size, point: face.circumcentre(triangle) };
}

/** The circumcentre, or a point short of it on the same bisector. */
function offCentre(face: TriangulatedFace, triangle: number, shortest: number, apex: number): Point {
  const middle = between(face.startOf(shortest), face.startOf(nextOf(shortest)), 0.5);
  const centre = face.circumcentre(triangle);
  const reach = norm(face.chordOf(shortest)) / 2 / Math.tan(apex / 2);
  return between(middle, centre, Math.min(1, reach / distance(middle, centre)));
}

/** A point inside the circumcircle of a blunt corner, which gives that corner an inner edge. */
function pointFacing(face: TriangulatedFace, halfEdge: number): Point {
  const corner = face.startOf(halfEdge);
  const inwards = difference(face.circumcentre(Math.floor(halfEdge / 3)), corner);
  const reach = (norm(face.chordOf(halfEdge)) + norm(face.chordOf(previousOf(halfEdge)))) / 2;
  return moved(corner, Math.min(1, reach / norm(inwards)), inwards);
}

/** Of the pieces that a point lies too near to or behind, the one that it sees under the widest angle. */
function mostEncroached(pieces: readonly Piece[], point: Point): Piece | undefined {
  const angles = pieces.map(({ start, end }) => {
    const angle = angleFrom(difference(start, point), difference(end, point));
    return angle > 0 ? angle : Math.PI - angle;
  });
  const widest = Math.max(...angles);
  return widest > ENCROACHING ? pieces[angles.indexOf(widest)] : undefined;
}
