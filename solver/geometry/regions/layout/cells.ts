import { range } from '../../../splines/tensor.ts';
import { nextOf, previousOf, triangleOf, WALL } from '../../shapes/triangulation/triangles.ts';
import { DEGREE, link, straight, type Piece } from './piece.ts';
import type { TriangulatedFace } from './triangulated-face.ts';

/** A triangle, or two that make a quadrilateral. Side k runs from corner k to the next. */
export interface Cell {
  corners: number[];
  sides: Piece[];
}

/** How far from square a corner of a quadrilateral may be. */
const MOST_SKEW = 58 * DEGREE;

/**
 * Pairs triangles where they make a good quadrilateral. Neighbouring and opposite sides become partners, so
 * halving the sides of a triangle halves the strips of quadrilaterals that end in it, and no others.
 */
export function cellsOf(face: TriangulatedFace): Cell[] {
  const { corners, opposite } = face.triangles;
  const diagonals = matching(face);
  const sides = new Map<number, Piece>();
  const sideOf = (halfEdge: number): Piece => {
    const side =
      face.pieceOf(halfEdge) ??
      sides.get(opposite[halfEdge])?.twin() ??
      straight(face.startOf(halfEdge), face.startOf(nextOf(halfEdge)));
    sides.set(halfEdge, side);
    return side;
  };
  return range(face.count).flatMap((triangle): Cell[] => {
    const diagonal = diagonals.get(triangle);
    if (diagonal !== undefined && opposite[diagonal] < diagonal) return [];
    const halfEdges =
      diagonal === undefined
        ? range(3).map((k) => 3 * triangle + k)
        : [diagonal, opposite[diagonal]].flatMap((each) => [nextOf(each), previousOf(each)]);
    const cell = { corners: halfEdges.map((halfEdge) => corners[halfEdge]), sides: halfEdges.map(sideOf) };
    if (diagonal !== undefined) for (const k of [0, 1]) link(cell.sides[k], cell.sides[k + 2]);
    return [cell];
  });
}

/** Each paired triangle's half-edge on the diagonal. As by Karp and Sipser, one with a single choice goes first. */
function matching(face: TriangulatedFace): Map<number, number> {
  const { opposite } = face.triangles;
  const angles = range(opposite.length).map((halfEdge) => face.angle(halfEdge));
  // Of the quadrilateral's corners at the start of a diagonal, and on its left.
  const skewAt = (diagonal: number, twin: number): number =>
    Math.max(
      Math.abs(angles[diagonal] + angles[nextOf(twin)] - Math.PI / 2),
      Math.abs(angles[previousOf(diagonal)] - Math.PI / 2),
    );
  const skews = range(opposite.length).map((halfEdge) => {
    const twin = opposite[halfEdge];
    if (twin === WALL) return Infinity;
    return Math.max(skewAt(halfEdge, twin), skewAt(twin, halfEdge));
  });
  const diagonals = new Map<number, number>();
  const isOpen = (halfEdge: number): boolean =>
    skews[halfEdge] <= MOST_SKEW &&
    !diagonals.has(triangleOf(halfEdge)) &&
    !diagonals.has(triangleOf(opposite[halfEdge]));
  const pending = range(face.count);
  const pair = (diagonal: number): void => {
    for (const halfEdge of [diagonal, opposite[diagonal]]) {
      diagonals.set(triangleOf(halfEdge), halfEdge);
      const beyond = [opposite[nextOf(halfEdge)], opposite[previousOf(halfEdge)]];
      pending.push(...beyond.filter((twin) => twin !== WALL).map(triangleOf));
    }
  };
  for (const best of range(opposite.length)
    .filter(isOpen)
    .sort((a, b) => skews[a] - skews[b])) {
    for (let triangle = pending.pop(); triangle !== undefined; triangle = pending.pop()) {
      const choices = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2].filter(isOpen);
      if (choices.length === 1) pair(choices[0]);
    }
    if (isOpen(best)) pair(best);
  }
  return diagonals;
}
