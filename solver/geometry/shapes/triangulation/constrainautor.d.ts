// The package ships its CommonJS-style source in place of declarations, so tsconfig.json points here instead.
import type Delaunator from 'delaunator';

/** Flips a triangulation's edges in place, until it has the given ones. */
export default class Constrainautor {
  constructor(delaunay: Delaunator<Float64Array>, edges?: readonly [number, number][]);
  isConstrained(halfEdge: number): boolean;
  /** The half-edge from one point to another. */
  findEdge(from: number, to: number): number;
}
