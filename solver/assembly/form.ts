import type { Lanes } from '../expression/batch.ts';
import { field, substitute } from '../expression/build.ts';
import type { Expr, Field } from '../expression/expression.ts';
import type { Batch } from './points.ts';

/**
 * A weak form, as the integrand of its residual: an expression in the space's fields, and linear in their
 * test functions. The tangent is its symbolic derivative, so the two always agree.
 */
export interface Form {
  integrand: Expr;
  procedures?: Procedure[];
  /** A state is admissible only if this is positive at every point. */
  mustBePositive?: Expr;
  /** Where the integrand is not linear and symmetric: one that is, and in whose energy errors are measured. */
  energy?: Expr;
}

/** What has no closed form, such as a return mapping. The integrand and later procedures read its results as variables. */
export interface Procedure {
  arguments: Expr[];
  results: string[];
}

/** Computes a procedure on a batch. */
export type ProcedureRun = (batch: Batch, call: ProcedureCall) => void;

export interface ProcedureCall {
  arguments: readonly Lanes[];
  results: readonly Lanes[];
  /** d result[a] / d argument[b], at a * arguments.length + b. Absent where no tangent is assembled. */
  slopes?: readonly Lanes[];
}

const TEST_PREFIX = 'test ';

/** The same expressions, in the test functions of their fields. */
export function testsOf(exprs: readonly Expr[]): Expr[] {
  return substitute(exprs, (leaf) =>
    leaf.kind === 'field' ? field(TEST_PREFIX + leaf.name, leaf.by) : undefined,
  );
}

export function testOf(expr: Expr): Expr {
  return testsOf([expr])[0];
}

/** The field that a test function stands for; none for any other field. */
export function testedField({ name, by }: Field): Field | undefined {
  return name.startsWith(TEST_PREFIX) ? field(name.slice(TEST_PREFIX.length), by) : undefined;
}

export function slopeName(result: string, argument: number): string {
  return `${result} by argument ${argument}`;
}
