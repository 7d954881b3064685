import { cached } from '../cache.ts';
import type { Source } from '../diagnostics/diagnostic.ts';
import { substitute, variable } from '../expression/build.ts';
import { evaluate } from '../expression/compile.ts';
import { insideOf, leavesOf, type Expr, type Query, type Variables } from '../expression/expression.ts';
import type { Problem, Setup, Solution, View } from '../problem/problem.ts';
import { resolveFields } from './field-expression.ts';
import { QueryEvaluators } from './query-evaluators.ts';

/** Evaluates expressions with queries in them, which may hold queries in turn. Each answer becomes a variable. */
export class Queries {
  readonly evaluators: QueryEvaluators;
  readonly view: View;
  private readonly names = new Map<Query, string>();

  constructor(setup: Setup, problem: Problem) {
    this.evaluators = new QueryEvaluators(setup, problem, (exprs) => this.withNames(exprs));
    this.view = this.evaluators.view;
  }

  /** Throws a ModelError if a query in the expressions cannot be answered. */
  check(exprs: readonly Expr[]): void {
    for (const query of queriesIn(exprs)) {
      this.check(insideOf(query));
      this.evaluators.of(query);
    }
  }

  /**
   * Evaluates expressions in the results of one solution, and answers each query once. The queries are answered
   * as of these variables, whichever the rest of an expression sees.
   */
  evaluatorFor(solution: Solution, variables: Variables): (expr: Expr, current?: Variables) => number {
    const known: Record<string, number> = {};
    return (expr, current = variables) => {
      this.answer([expr], solution, variables, known);
      return this.valueOf(expr, this.withAnswers([expr], current, known));
    };
  }

  /** Expressions of fields at each point, or undefined at one outside the body. */
  valuesAt(
    exprs: readonly Expr[],
    points: readonly number[][],
    solution: Solution,
    variables: Variables,
    source: Source,
  ): (number[] | undefined)[] {
    const expression = resolveFields(this.withNames(exprs), this.view, source);
    const known = this.variablesFor(exprs, solution, variables);
    return points.map((point) => {
      const site = this.evaluators.pointValues.siteOf(point);
      return site && this.evaluators.pointValues.at(site, expression, solution, known, source);
    });
  }

  /** The variables, with the answers to the queries in the expressions under the names that `withNames` gives. */
  variablesFor(exprs: readonly Expr[], solution: Solution, variables: Variables): Variables {
    const known = { ...variables };
    this.answer(exprs, solution, variables, known);
    return known;
  }

  /** For a value that rests on one `maximum` or `minimum`, where that was last found. */
  placeOf(exprs: readonly Expr[]): number[] | undefined {
    const places = queriesIn(exprs).map((query) => this.evaluators.extrema.places.get(query));
    const found = places.filter((place) => place !== undefined);
    return found.length === 1 ? found[0] : undefined;
  }

  /** The value of an expression that asks for inf-sup constants and nothing else, which takes no solution. */
  valueOfSpaces(expr: Expr, variables: Variables): number | undefined {
    const queries = queriesIn([expr]);
    if (queries.length === 0 || !queries.every((query) => query.asks === 'infsup')) return undefined;
    const answers = queries.map((query) => [this.nameOf(query), this.evaluators.infSup(query)()]);
    return this.valueOf(expr, { ...variables, ...Object.fromEntries(answers) });
  }

  /** Adds the answers to the queries in the expressions to those that this solution has given. */
  private answer(
    exprs: readonly Expr[],
    solution: Solution,
    variables: Variables,
    known: Record<string, number>,
  ): void {
    for (const query of queriesIn(exprs)) {
      const name = this.nameOf(query);
      if (name in known) continue;
      this.answer(insideOf(query), solution, variables, known);
      known[name] = this.evaluators.of(query)(solution, this.withAnswers(insideOf(query), variables, known));
    }
  }

  /** The variables with those answers alone that the expressions use, as a model may have thousands. */
  private withAnswers(exprs: readonly Expr[], variables: Variables, known: Variables): Variables {
    const names = queriesIn(exprs).map((query) => this.nameOf(query));
    return { ...variables, ...Object.fromEntries(names.map((name) => [name, known[name]])) };
  }

  /** An expression's value, where the variables include the answers to its queries. */
  private valueOf(expr: Expr, variables: Variables): number {
    return evaluate(this.withNames([expr])[0], variables);
  }

  private nameOf(query: Query): string {
    return cached(this.names, query, () => `query ${this.names.size}`);
  }

  withNames(exprs: readonly Expr[]): Expr[] {
    return substitute(exprs, (leaf) => (leaf.kind === 'query' ? variable(this.nameOf(leaf)) : undefined));
  }
}

function queriesIn(exprs: readonly Expr[]): Query[] {
  return leavesOf(exprs).filter((leaf) => leaf.kind === 'query');
}
