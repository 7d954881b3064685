import type { Report, Source } from '../diagnostics/diagnostic.ts';
import type { Expr, Variables } from '../expression/expression.ts';
import type { Problem, Setup, Solution } from '../problem/problem.ts';
import { Queries } from './queries.ts';

/** A step's solution that stays valid while the solve goes on, and after it. */
export interface KeptStep {
  setup: Setup;
  problem: Problem;
  solution: Solution;
  variables: Variables;
}

/** The expressions at each point, or undefined at one outside the body. Throws a ModelError. */
export function evaluateKept(
  { setup, problem, solution, variables }: KeptStep,
  exprs: readonly Expr[],
  points: readonly number[][],
  { source, report }: { source: Source; report: Report },
): (number[] | undefined)[] {
  try {
    return new Queries({ ...setup, report }, problem).valuesAt(exprs, points, solution, variables, source);
  } finally {
    problem.dispose?.();
  }
}
