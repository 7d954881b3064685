import { add, apply, divide, dot, multiply, negate, ONE, subtract, sum, ZERO } from './build.ts';
import { gradient } from './calculus.ts';
import type { Expr } from './expression.ts';

/** A square matrix of expressions, by rows. */
export type Tensor = Expr[][];

export function tensor(size: number, entry: (i: number, j: number) => Expr): Tensor {
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));
}

export function isotropic(size: number, value: Expr = ONE): Tensor {
  return tensor(size, (i, j) => (i === j ? value : ZERO));
}

/** du_i/dx_j, padded with zeros to 3 x 3. */
export function vectorGradient(vector: readonly Expr[]): Tensor {
  const rows = vector.map((component) => gradient(component, vector.length));
  return tensor(3, (i, j) => rows[i]?.[j] ?? ZERO);
}

export function plus(a: Tensor, b: Tensor): Tensor {
  return tensor(a.length, (i, j) => add(a[i][j], b[i][j]));
}

export function scaled(factor: Expr | number, a: Tensor): Tensor {
  return tensor(a.length, (i, j) => multiply(factor, a[i][j]));
}

export function transposed(a: Tensor): Tensor {
  return tensor(a.length, (i, j) => a[j][i]);
}

export function symmetricPart(a: Tensor): Tensor {
  return tensor(a.length, (i, j) => (i === j ? a[i][i] : multiply(0.5, add(a[i][j], a[j][i]))));
}

export function product(a: Tensor, b: Tensor): Tensor {
  const columns = transposed(b);
  return tensor(a.length, (i, j) => dot(a[i], columns[j]));
}

/** a v, in as many components as v has. */
export function applied(a: Tensor, vector: readonly Expr[]): Expr[] {
  return vector.map((_, i) => dot(vector, a[i]));
}

export function trace(a: Tensor): Expr {
  return sum(a.map((row, i) => row[i]));
}

export function deviator(a: Tensor): Tensor {
  const mean = divide(trace(a), 3);
  return tensor(3, (i, j) => (i === j ? subtract(a[i][i], mean) : a[i][j]));
}

/** a : b. */
export function inner(a: Tensor, b: Tensor): Expr {
  return dot(a.flat(), b.flat());
}

/** det(a) a^-T, for a of size 2 or 3. */
export function cofactor(a: Tensor): Tensor {
  if (a.length === 2) return tensor(2, (i, j) => (i === j ? a[1 - i][1 - j] : negate(a[1 - i][1 - j])));
  const next = (i: number, j: number): Expr => a[i % 3][j % 3];
  return tensor(3, (i, j) =>
    subtract(
      multiply(next(i + 1, j + 1), next(i + 2, j + 2)),
      multiply(next(i + 1, j + 2), next(i + 2, j + 1)),
    ),
  );
}

export function determinant(a: Tensor): Expr {
  return dot(a[0], cofactor(a)[0]);
}

/** a x b, in three components. A plane vector has no z. */
export function cross([ax, ay, az = ZERO]: readonly Expr[], [bx, by, bz = ZERO]: readonly Expr[]): Expr[] {
  return [
    subtract(multiply(ay, bz), multiply(az, by)),
    subtract(multiply(az, bx), multiply(ax, bz)),
    subtract(multiply(ax, by), multiply(ay, bx)),
  ];
}

export function magnitude(vector: readonly Expr[]): Expr {
  return apply('sqrt', dot(vector, vector));
}
