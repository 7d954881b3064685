import { add, divide, dot, field, multiply, ONE, variable } from '../expression/build.ts';
import { derive, fieldDerivative } from '../expression/differentiate.ts';
import { COORDINATES, type Expr } from '../expression/expression.ts';
import { cofactor, tensor, type Tensor } from '../expression/tensor.ts';
import type { Nurbs } from '../splines/nurbs.ts';

// On a patch, everything is written in jets: derivatives of polynomial splines by the parameters. A jet is
// a field whose `by` holds the letters u, v and w. Weights, Piola maps and curls are then plain algebra.

export const PARAMETERS: readonly string[] = ['u', 'v', 'w'];

/** The geometry's splines: each weighted coordinate, measured from the patch's origin, and the weight. */
export const MAP_SPLINES: readonly string[] = COORDINATES.map((name) => `map ${name}`);
export const WEIGHT_SPLINE = 'map weight';

/** Variables that are constant on a patch. */
export const ORIGIN: readonly string[] = COORDINATES.map((name) => `origin ${name}`);
export const ORIENTATION = 'patch orientation';

/** The map from parameters to position, in jets. */
export interface PatchMap {
  dimension: number;
  position: Expr[];
  /** The NURBS denominator. */
  weight: Expr;
  /** dx_i / dxi_k. */
  jacobian: Tensor;
  cofactor: Tensor;
  /** Signed. */
  determinant: Expr;
  /** The derivative of an expression in jets by x, y or z. */
  byCoordinate(expr: Expr, axis: number): Expr;
}

/** Weights that differ by rounding alone are not worth the cost of dividing by them. */
export function isRational({ weights }: Nurbs): boolean {
  return weights.some((weight) => Math.abs(weight - weights[0]) > 1e-14 * weights[0]);
}

export function byParameter(expr: Expr, direction: number): Expr {
  const letter = PARAMETERS[direction];
  return derive([expr], (leaf) => (leaf.kind === 'field' ? fieldDerivative(leaf, letter) : undefined))[0];
}

export function patchMap(dimension: number, rational: boolean): PatchMap {
  const weight = rational ? field(WEIGHT_SPLINE) : ONE;
  const reciprocal = divide(1, weight);
  const offsets = MAP_SPLINES.slice(0, dimension).map((name) => multiply(field(name), reciprocal));
  const jacobian = tensor(dimension, (i, k) => byParameter(offsets[i], k));
  const cofactors = cofactor(jacobian);
  const determinant = dot(jacobian[0], cofactors[0]);
  const perDeterminant = divide(1, determinant);
  // Row i holds dxi_k / dx_i.
  const inverse = tensor(dimension, (i, k) => multiply(cofactors[i][k], perDeterminant));
  return {
    dimension,
    position: offsets.map((offset, axis) => add(variable(ORIGIN[axis]), offset)),
    weight,
    jacobian,
    cofactor: cofactors,
    determinant,
    byCoordinate(expr, axis) {
      const slopes = offsets.map((_, direction) => byParameter(expr, direction));
      return dot(slopes, inverse[axis]);
    },
  };
}
