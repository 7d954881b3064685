import type { UnknownLayout } from '../matrix.ts';
import { Bisector } from './bisector.ts';
import { type Graph, range, totalWeight } from './graph.ts';

/** Vertices that are eliminated together, after those of the children. */
export interface Supernode {
  vertices: Int32Array;
  children: number[];
}

/** A part with no more unknowns than this is one dense block. */
const LEAF_UNKNOWNS = 32;
/** A vertex with this many times the mean number of neighbours, such as a mean-value constraint, goes last. */
const DENSE_FACTOR = 20;

/** Nested dissection. Children come before their parent, and each subtree is contiguous. */
export function dissect(graph: Graph, layout: UnknownLayout): Supernode[] {
  const bisector = new Bisector(graph, layout);
  const supernodes: Supernode[] = [];

  function join(vertices: Int32Array, children: number[]): number[] {
    return vertices.length === 0 ? children : [supernodes.push({ vertices, children }) - 1];
  }

  /** Returns the roots of the part's trees. */
  function order(part: Int32Array): number[] {
    const halves = totalWeight(graph, part) > LEAF_UNKNOWNS ? bisector.bisect(part) : undefined;
    if (!halves) return join(part, []);
    return join(halves.separator, order(halves.left).concat(order(halves.right)));
  }

  const { starts, items } = graph.neighbours;
  const denseDegree = (DENSE_FACTOR * items.length) / graph.size + LEAF_UNKNOWNS;
  const isDense = (vertex: number): boolean => starts[vertex + 1] - starts[vertex] > denseDegree;
  const all = range(graph.size);
  join(all.filter(isDense), order(all.filter((vertex) => !isDense(vertex))));
  return supernodes;
}
