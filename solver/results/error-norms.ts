import { wholePatch } from '../assembly/points.ts';
import { START_OF_FILE } from '../diagnostics/diagnostic.ts';
import { dot, field, subtract } from '../expression/build.ts';
import { COORDINATES, type Expr, type Field, type Variables } from '../expression/expression.ts';
import { MOTION } from '../problem/fields.ts';
import type { Solution, View } from '../problem/problem.ts';
import { hasField, resolveFields } from './field-expression.ts';
import { QueryEvaluators } from './query-evaluators.ts';
import type { ErrorNorm } from './result.ts';

/** A quantity that both the solution and the `exact` block have: the squares of its error and of its exact value. */
export interface Comparison {
  name: string;
  squaredError: Expr;
  squaredExact: Expr;
}

export function comparisonsOf(view: View): Comparison[] {
  const axes = COORDINATES.slice(0, view.domain.dimension);
  const motion = MOTION.slice(0, axes.length);
  const quantities: Record<string, Field[]> = {
    u: motion.map((name) => field(name)),
    'grad(u)': motion.flatMap((name) => axes.map((axis) => field(name, axis))),
    p: [field('p')],
    stress: axes.flatMap((i) => axes.map((j) => field(`s${i < j ? i + j : j + i}`))),
  };
  return Object.entries(quantities).flatMap(([name, computed]) => {
    const exact = computed.map((each) => ({ ...each, exact: true }));
    if (![...computed, ...exact].every((each) => hasField(each, view))) return [];
    const errors = computed.map((each, index) => subtract(each, exact[index]));
    return [{ name, squaredError: dot(errors, errors), squaredExact: dot(exact, exact) }];
  });
}

/** The L2 norms, without those that a singular exact solution makes infinite. */
export function errorNorms(
  view: View,
  rules: Pick<QueryEvaluators, 'quadrature'>,
  solution: Solution,
  variables: Variables,
): Record<string, ErrorNorm> | undefined {
  const comparisons = comparisonsOf(view);
  if (comparisons.length === 0) return undefined;
  const squares = comparisons.flatMap(({ squaredError, squaredExact }) => [squaredError, squaredExact]);
  const { evaluators, fields, variablesFor } = resolveFields(squares, view, START_OF_FILE);
  const coefficients = solution.coefficientsFor(fields);
  const known = variablesFor(solution, variables);
  const totals = squares.map(() => 0);
  evaluators.forEach((evaluator, patch) => {
    const points = rules.quadrature(wholePatch(patch, view.domain.dimension));
    evaluator.integrals(points, known, coefficients).forEach((value, index) => (totals[index] += value));
  });
  const norms = comparisons.map(({ name }, index): [string, ErrorNorm] => {
    return [name, { error: Math.sqrt(totals[2 * index]), exact: Math.sqrt(totals[2 * index + 1]) }];
  });
  return Object.fromEntries(norms.filter(([, { error }]) => Number.isFinite(error)));
}
