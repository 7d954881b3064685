import type { Basis } from './basis.ts';

/** A NURBS map with as many coordinates as directions. Control points are listed with u running fastest. */
export interface Nurbs {
  bases: Basis[];
  /** Cartesian coordinates, point after point. */
  points: Float64Array;
  weights: Float64Array;
}
