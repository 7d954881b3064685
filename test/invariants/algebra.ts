// Small matrices of numbers, and vectors of expressions in the language.
import { range } from '../../solver/splines/tensor.ts';

export type Matrix = number[][];
export type Term = string | number;

export const matrixOf = <T>(entry: (i: number, j: number) => T): T[][] =>
  range(3).map((i) => range(3).map((j) => entry(i, j)));
export const delta = (i: number, j: number): number => Number(i === j);
export const trace = (a: Matrix): number => a[0][0] + a[1][1] + a[2][2];
export const deviator = (a: Matrix): Matrix => matrixOf((i, j) => a[i][j] - (delta(i, j) * trace(a)) / 3);
export const symmetric = (a: Matrix): Matrix => matrixOf((i, j) => (a[i][j] + a[j][i]) / 2);
export const plusIdentity = (a: Matrix): Matrix => matrixOf((i, j) => a[i][j] + delta(i, j));
export const product = (a: Matrix, b: Matrix): Matrix =>
  matrixOf((i, j) => a[i][0] * b[0][j] + a[i][1] * b[1][j] + a[i][2] * b[2][j]);
export const transposed = (a: Matrix): Matrix => matrixOf((i, j) => a[j][i]);

const next = (i: number, by = 1): number => (i + by) % 3;
export const cofactor = (a: Matrix): Matrix =>
  matrixOf(
    (i, j) =>
      a[next(i)][next(j)] * a[next(i, 2)][next(j, 2)] - a[next(i)][next(j, 2)] * a[next(i, 2)][next(j)],
  );
export const determinant = (a: Matrix): number => trace(product(a, transposed(cofactor(a)))) / 3;

export function sum(...terms: Term[]): Term {
  const kept = terms.filter((term) => term !== 0);
  return kept.length > 1 ? `(${kept.join(' + ')})` : (kept[0] ?? 0);
}

export function times(...factors: Term[]): Term {
  const kept = factors.filter((factor) => factor !== 1);
  return kept.includes(0) ? 0 : kept.length > 1 ? kept.join(' * ') : (kept[0] ?? 1);
}

export const minus = (a: Term, b: Term): Term => sum(a, times(-1, b));
export const dot = (a: Term[], b: Term[]): Term => sum(...a.map((each, k) => times(each, b[k] ?? 0)));
export const cross = (a: Term[], b: Term[]): Term[] =>
  range(3).map((i) =>
    minus(times(a[next(i)] ?? 0, b[next(i, 2)] ?? 0), times(a[next(i, 2)] ?? 0, b[next(i)] ?? 0)),
  );
export const tuple = (terms: Term[]): string => `(${terms.join(', ')})`;

/** The names that a model's text gives to the position, the normal and the motion, in the body's own axes and units. */
export const POSITION = ['X', 'Y', 'Z'];
export const NORMAL = ['NX', 'NY', 'NZ'];
export const MOTION = ['UX', 'UY', 'UZ'];
