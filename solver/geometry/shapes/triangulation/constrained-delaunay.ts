import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { range } from '../../../splines/tensor.ts';
import { triangleOf, WALL, type Triangles } from './triangles.ts';

/** Far around a body of size 1. With these as the hull, straight sides leave no triangles without area. */
const FRAME = [-7, -6, 8, -7, 6, 9, -9, 8];

/**
 * The constrained Delaunay triangulation inside an outline, whose edges become walls. There is none if they
 * cross, or leave a node outside. `placeOf` gives positions in a body of size 1 about the origin.
 */
export function triangulateWithin(
  outline: readonly { from: number; to: number }[],
  inner: readonly number[],
  placeOf: (node: number) => number[],
): Triangles | undefined {
  const nodes = [...new Set([...outline.map(({ from }) => from), ...inner])];
  const pointOf = new Map(nodes.map((node, point) => [node, point]));
  const edges = outline.map(({ from, to }) => [pointOf.get(from), pointOf.get(to)] as [number, number]);
  // Delaunator's y points down.
  const places = new Float64Array(nodes.flatMap(placeOf).concat(FRAME));
  for (let at = 1; at < places.length; at += 2) places[at] *= -1;
  const delaunay = new Delaunator(places);
  const constrained = constrain(delaunay, edges);
  if (!constrained) return undefined;

  const { triangles, halfedges } = delaunay;
  const inside = new Set(edges.map(([from, to]) => triangleOf(constrained.findEdge(from, to))));
  for (const triangle of inside) {
    for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) {
      if (triangles[halfEdge] >= nodes.length) return undefined;
      if (!constrained.isConstrained(halfEdge)) inside.add(triangleOf(halfedges[halfEdge]));
    }
  }

  const kept = range(triangles.length).filter((halfEdge) => inside.has(triangleOf(halfEdge)));
  const renumbered = new Int32Array(triangles.length);
  kept.forEach((halfEdge, index) => (renumbered[halfEdge] = index));
  const corners = new Int32Array(kept.map((halfEdge) => nodes[triangles[halfEdge]]));
  const opposite = new Int32Array(
    kept.map((halfEdge) => (constrained.isConstrained(halfEdge) ? WALL : renumbered[halfedges[halfEdge]])),
  );
  const walls = opposite.filter((twin) => twin === WALL).length;
  const isWhole = kept.length > 0 && walls === outline.length && new Set(corners).size === nodes.length;
  return isWhole ? { corners, opposite } : undefined;
}

/** The library throws for edges that cross, and for points that coincide. */
function constrain(
  delaunay: Delaunator<Float64Array>,
  edges: [number, number][],
): Constrainautor | undefined {
  try {
    return new Constrainautor(delaunay, edges);
  } catch {
    return undefined;
  }
}
