import { negate, subtract, sum, variable } from './build.ts';
import { differentiate } from './differentiate.ts';
import { COORDINATES, NORMALS, type Expr } from './expression.ts';

export function gradient(scalar: Expr, dimension: number): Expr[] {
  return COORDINATES.slice(0, dimension).map((name) => differentiate(scalar, name));
}

export function divergence(vector: readonly Expr[]): Expr {
  return sum(vector.map((component, axis) => differentiate(component, COORDINATES[axis])));
}

/** One component (a scalar in 2D) gives two, two give one, and three give three. */
export function curl(components: readonly Expr[]): Expr[] {
  const by = (component: number, axis: number): Expr =>
    differentiate(components[component], COORDINATES[axis]);
  const about = (i: number, j: number): Expr => subtract(by(j, i), by(i, j));
  if (components.length === 1) return [by(0, 1), negate(by(0, 0))];
  return components.length === 2 ? [about(0, 1)] : [about(1, 2), about(2, 0), about(0, 1)];
}

/** The position, measured from a point. */
export function offsetFrom(origin: ArrayLike<number>): Expr[] {
  return Array.from(origin, (value, axis) => subtract(variable(COORDINATES[axis]), value));
}

export function normalVector(dimension: number): Expr[] {
  return NORMALS.slice(0, dimension).map(variable);
}
