import { incircle } from 'robust-predicates';

/**
 * Anticlockwise triangles. Half-edge h belongs to triangle floor(h / 3), and runs from corners[h] to the next
 * corner of that triangle.
 */
export interface Triangles {
  corners: Int32Array;
  /** The half-edge that runs the other way, or WALL. */
  opposite: Int32Array;
}

/** An edge that no neighbourhood reaches across. */
export const WALL = -1;

export function triangleOf(halfEdge: number): number {
  return Math.floor(halfEdge / 3);
}

export function nextOf(halfEdge: number): number {
  return halfEdge % 3 === 2 ? halfEdge - 2 : halfEdge + 1;
}

export function previousOf(halfEdge: number): number {
  return halfEdge % 3 === 0 ? halfEdge + 2 : halfEdge - 1;
}

/** Twice the signed area of the triangle of nodes a and b and the point (x, y). */
export function doubleArea(xy: ArrayLike<number>, a: number, b: number, x: number, y: number): number {
  return (xy[2 * a] - x) * (xy[2 * b + 1] - y) - (xy[2 * a + 1] - y) * (xy[2 * b] - x);
}

export function areaOf(xy: ArrayLike<number>, corners: ArrayLike<number>, triangle: number): number {
  const last = corners[3 * triangle + 2];
  return doubleArea(xy, corners[3 * triangle], corners[3 * triangle + 1], xy[2 * last], xy[2 * last + 1]) / 2;
}

export function lengthOf(xy: ArrayLike<number>, corners: ArrayLike<number>, halfEdge: number): number {
  const [a, b] = [2 * corners[halfEdge], 2 * corners[nextOf(halfEdge)]];
  return Math.sqrt((xy[a] - xy[b]) ** 2 + (xy[a + 1] - xy[b + 1]) ** 2);
}

/** The half-edge that faces each corner. */
export function facingEdges(triangle: number): number[] {
  return [3 * triangle + 1, 3 * triangle + 2, 3 * triangle];
}

/** The point with the given barycentric coordinates. */
export function pointIn(
  xy: ArrayLike<number>,
  corners: ArrayLike<number>,
  triangle: number,
  [p, q, r]: readonly number[],
): number[] {
  const [a, b, c] = [2 * corners[3 * triangle], 2 * corners[3 * triangle + 1], 2 * corners[3 * triangle + 2]];
  return [p * xy[a] + q * xy[b] + r * xy[c], p * xy[a + 1] + q * xy[b + 1] + r * xy[c + 1]];
}

/** The centre of the circle through the origin, a and b. */
export function circumcentre(ax: number, ay: number, bx: number, by: number): [number, number] {
  const scale = 0.5 / (ax * by - ay * bx);
  const [a2, b2] = [ax * ax + ay * ay, bx * bx + by * by];
  return [scale * (a2 * by - b2 * ay), scale * (b2 * ax - a2 * bx)];
}

/** Finds the half-edge that runs along a wall from one node to another. */
export function wallFinder({ corners, opposite }: Triangles): (from: number, to: number) => number {
  const walls = new Map<string, number>();
  opposite.forEach((twin, halfEdge) => {
    if (twin === WALL) walls.set(`${corners[halfEdge]} ${corners[nextOf(halfEdge)]}`, halfEdge);
  });
  return (from, to) => walls.get(`${from} ${to}`) as number;
}

export function join({ opposite }: Triangles, halfEdge: number, twin: number): void {
  opposite[halfEdge] = twin;
  if (twin !== WALL) opposite[twin] = halfEdge;
}

/** Lawson's flips, until every edge but the walls is Delaunay. The predicate is exact, so they end. */
export function flipToDelaunay(triangles: Triangles, xy: ArrayLike<number>): void {
  const { corners, opposite } = triangles;
  const pending = [...opposite.keys()].filter((halfEdge) => opposite[halfEdge] > halfEdge);
  for (let near = pending.pop(); near !== undefined; near = pending.pop()) {
    const far = opposite[near];
    if (far === WALL) continue;
    const [beforeNear, beforeFar] = [previousOf(near), previousOf(far)];
    const [a, b, c, d] = [
      2 * corners[near],
      2 * corners[far],
      2 * corners[beforeNear],
      2 * corners[beforeFar],
    ];
    if (incircle(xy[a], xy[a + 1], xy[b], xy[b + 1], xy[c], xy[c + 1], xy[d], xy[d + 1]) <= 0) continue;
    const [beyondNear, beyondFar] = [opposite[beforeNear], opposite[beforeFar]];
    corners[near] = corners[beforeFar];
    corners[far] = corners[beforeNear];
    join(triangles, near, beyondFar);
    join(triangles, far, beyondNear);
    join(triangles, beforeNear, beforeFar);
    pending.push(near, nextOf(near), far, nextOf(far));
  }
}
