import {
  doubleArea,
  nextOf,
  pointIn,
  triangleOf,
  WALL,
} from '../../geometry/shapes/triangulation/triangles.ts';
import { range } from '../../splines/tensor.ts';
import type { Triangulation } from './triangulation.ts';

/** Pictures draw what is on a wall this share of an edge inside it, so that it moves with its own face of a slit. */
const INSET = 1e-3;

/** The nodes, as pictures draw them. */
export function drawnNodes({ coordinates, corners, opposite }: Triangulation): number[][] {
  const nodes = range(coordinates.length / 2).map((node) => [
    ...coordinates.subarray(2 * node, 2 * node + 2),
  ]);
  opposite.forEach((twin, halfEdge) => {
    if (twin !== WALL) return;
    const place = range(3).map((corner) => (corner === halfEdge % 3 ? 1 - 2 * INSET : INSET));
    nodes[corners[halfEdge]] = pointIn(coordinates, corners, triangleOf(halfEdge), place);
  });
  return nodes;
}

/** The edges of the Voronoi cells inside the body, each as its two ends. */
export function cellEdgesOf(triangulation: Triangulation): number[][][] {
  const { coordinates: xy, corners, opposite, centres } = triangulation;
  const edges: number[][][] = [];
  opposite.forEach((twin, halfEdge) => {
    if (twin > halfEdge) return;
    // The bisector of a Delaunay edge is middle + s inwards.
    const [a, b] = [2 * corners[halfEdge], 2 * corners[nextOf(halfEdge)]];
    const middle = [(xy[a] + xy[b]) / 2, (xy[a + 1] + xy[b + 1]) / 2];
    const inwards = [xy[a + 1] - xy[b + 1], xy[b] - xy[a]];
    const centreOf = (triangle: number): number =>
      ((centres[2 * triangle] - middle[0]) * inwards[0] +
        (centres[2 * triangle + 1] - middle[1]) * inwards[1]) /
      (inwards[0] ** 2 + inwards[1] ** 2);
    const outwards = inwards.map((value) => -value);
    const high = unobstructed(triangulation, halfEdge, middle, inwards, centreOf(triangleOf(halfEdge)));
    const low =
      twin === WALL
        ? INSET
        : -unobstructed(triangulation, twin, middle, outwards, -centreOf(triangleOf(twin)));
    if (high - low > 1e-6)
      edges.push([low, high].map((s) => middle.map((value, axis) => value + s * inwards[axis])));
  });
  return edges;
}

/** How far, up to `wanted`, the ray start + s direction goes before it meets a wall. It starts on `entry`. */
function unobstructed(
  { coordinates: xy, corners, opposite }: Triangulation,
  entry: number,
  [x, y]: readonly number[],
  [dx, dy]: readonly number[],
  wanted: number,
): number {
  for (let halfEdge = entry; ;) {
    const apex = 2 * corners[nextOf(nextOf(halfEdge))];
    const isApexLeft = dx * (xy[apex + 1] - y) - dy * (xy[apex] - x) > 0;
    const exit = isApexLeft ? nextOf(halfEdge) : nextOf(nextOf(halfEdge));
    const [a, b] = [corners[exit], corners[nextOf(exit)]];
    const atStart = doubleArea(xy, a, b, x, y);
    const reached = atStart / (atStart - doubleArea(xy, a, b, x + dx, y + dy));
    if (!(reached < wanted)) return wanted;
    if (opposite[exit] === WALL) return reached;
    halfEdge = opposite[exit];
  }
}
