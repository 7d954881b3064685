import { infSupConstant } from './inf-sup.ts';
import { cached } from '../assembly/evaluator.ts';
import { wholePatch, type PointSet } from '../assembly/points.ts';
import type { Source } from '../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../diagnostics/wording.ts';
import { substitute, variable } from '../expression/build.ts';
import { evaluate } from '../expression/compile.ts';
import { leavesOf, type Expr, type Query, type Variables } from '../expression/expression.ts';
import { mayJump, quadratureFor } from '../formulations/conditions/jumps.ts';
import { MOTION } from '../formulations/fields.ts';
import type { Problem, Setup, Solution } from '../formulations/problem.ts';
import { partKey } from '../geometry/parts.ts';
import type { Part } from '../model/model.ts';
import { product } from '../splines/tensor.ts';
import { codes } from './codes.ts';
import { resolveFields, type FieldExpression } from './field-expression.ts';
import { PointValues, type Site } from './point-values.ts';

type Asking<Kind> = Query & { asks: Kind };

/** Computes a query. The variables hold `t`, the states, and the answers to the queries inside it. */
type Answerer = (solution: Solution, variables: Variables) => number;

/** The queries of a model, made ready for one problem. Each is compiled once, and answered at every step. */
export class Queries {
  private readonly setup: Setup;
  private readonly problem: Problem;
  private readonly names = new Map<Query, string>();
  private readonly answerers = new Map<Query, Answerer>();
  private readonly quadratures = new Map<string, PointSet>();
  private readonly infSups = new Map<string, number>();
  private readonly pointValues: PointValues;

  constructor(setup: Setup, problem: Problem) {
    this.setup = setup;
    this.problem = problem;
    this.pointValues = new PointValues(setup, problem.view);
  }

  /** Throws a ModelError if a query in the expressions cannot be answered. */
  check(exprs: readonly Expr[]): void {
    for (const query of queriesIn(exprs)) {
      this.check(insideOf(query));
      this.answererOf(query);
    }
  }

  /** Adds the answers to the queries in the expressions to those that this solution has given. */
  answer(
    exprs: readonly Expr[],
    solution: Solution,
    variables: Variables,
    known: Record<string, number>,
  ): void {
    for (const query of queriesIn(exprs)) {
      const name = this.nameOf(query);
      if (name in known) continue;
      this.answer(insideOf(query), solution, variables, known);
      known[name] = this.answererOf(query)(solution, this.withAnswers(insideOf(query), variables, known));
    }
  }

  /** The variables with those answers alone that the expressions use, as a model may have thousands. */
  withAnswers(exprs: readonly Expr[], variables: Variables, known: Variables): Variables {
    const names = queriesIn(exprs).map((query) => this.nameOf(query));
    return { ...variables, ...Object.fromEntries(names.map((name) => [name, known[name]])) };
  }

  /** An expression's value, where the variables include the answers to its queries. */
  valueOf(expr: Expr, variables: Variables): number {
    return evaluate(this.withNames([expr])[0], variables);
  }

  /** Expressions of fields at each point, or undefined at one outside the body. */
  valuesAt(
    exprs: readonly Expr[],
    points: readonly number[][],
    solution: Solution,
    variables: Variables,
    source: Source,
  ): (number[] | undefined)[] {
    const expression = resolveFields(this.withNames(exprs), this.problem.view, source);
    const known = { ...variables };
    this.answer(exprs, solution, variables, known);
    return points.map((point) => {
      const site = this.pointValues.siteOf(point);
      return site && this.pointValues.at(site, expression, solution, known, source);
    });
  }

  /** The value of an expression that asks for inf-sup constants and nothing else, which takes no solution. */
  valueOfSpaces(expr: Expr, variables: Variables): number | undefined {
    const queries = queriesIn([expr]);
    if (queries.length === 0 || !queries.every((query) => query.asks === 'infsup')) return undefined;
    const answers = queries.map((query) => [this.nameOf(query), this.infSup(query)()]);
    return this.valueOf(expr, { ...variables, ...Object.fromEntries(answers) });
  }

  quadrature(part: Part): PointSet {
    return cached(this.quadratures, partKey(part), () =>
      this.problem.view.domain.quadrature(part, this.extraPoints(part)),
    );
  }

  /** Errors are smaller than what the assembly's rule resolves, so this one is finer; much finer while that is cheap. */
  private extraPoints({ patch }: Part): number {
    const { divisions } = this.setup.mesh;
    const elements = divisions.length * product(divisions[patch].map(({ breaks }) => breaks.length - 1));
    return elements <= 64 ? 5 : 2;
  }

  private nameOf(query: Query): string {
    return cached(this.names, query, () => `query ${this.names.size}`);
  }

  private withNames(exprs: readonly Expr[]): Expr[] {
    return substitute(exprs, (leaf) => (leaf.kind === 'query' ? variable(this.nameOf(leaf)) : undefined));
  }

  private answererOf(query: Query): Answerer {
    return cached(this.answerers, query, () => {
      if (query.asks === 'at') return this.pointValue(query);
      if (query.asks === 'integral') return this.integral(query);
      if (query.asks === 'infsup') return this.infSup(query);
      return this.supportLoad(query);
    });
  }

  private resolve(query: Asking<'at' | 'integral'>): FieldExpression {
    return resolveFields(this.withNames([query.of]), this.problem.view, query.source);
  }

  private supportLoad({ asks, boundary, axis, source }: Asking<'reaction' | 'moment'>): Answerer {
    const { name, settings } = this.setup.model.boundaries[boundary];
    if (!['u', 'un', ...MOTION].some((setting) => settings[setting])) {
      const message = `${name} prescribes no displacement or velocity, so its ${asks} is zero. For the force on it, integrate the stress.`;
      this.setup.report(codes.warning('no-reaction', source, message));
    }
    return (solution) => solution.supportLoad(boundary)[asks === 'moment' ? 'moment' : 'force'][axis];
  }

  private infSup({ norm, source }: Asking<'infsup'>): () => number {
    const { pair, layout } = this.problem;
    const { block, mesh } = this.setup;
    if (!pair) {
      const subject = block.kind === 'mixed' ? 'Plane stress' : `This \`${block.kind}\` model`;
      const message = `${subject} has no pressure unknown, and so no inf-sup constant. \`infsup\` is for \`stokes\`, for \`mixed\` in plane strain or 3D, and for \`nem\` with a pressure and nu above 0.`;
      throw codes.fault('no-inf-sup', source, message);
    }
    return () => {
      const beta = cached(this.infSups, norm, () => infSupConstant(pair, layout, mesh.geometry, norm));
      if (!Number.isNaN(beta)) return beta;
      const message =
        'The search for the inf-sup constant did not converge. Look for extremely thin or distorted elements.';
      throw codes.fault('no-inf-sup', source, message);
    };
  }

  private integral(query: Asking<'integral'>): Answerer {
    const { model, boundaries } = this.setup;
    const { evaluators, fields } = this.resolve(query);
    const patches = model.patches.map((_, patch) => wholePatch(patch, model.dimension));
    const parts = query.boundary === undefined ? patches : boundaries[query.boundary];
    const integrand = [query.of];
    const rules = new Map<Part, PointSet>();
    const ruleOn = (part: Part): PointSet =>
      mayJump(integrand)
        ? quadratureFor(this.problem.view.domain, part, integrand, this.extraPoints(part))
        : this.quadrature(part);
    return (solution, variables) => {
      const coefficients = solution.coefficientsFor(fields);
      let total = 0;
      for (const part of parts) {
        const evaluator = evaluators[part.patch];
        const points = cached(rules, part, () => ruleOn(part));
        total += evaluator.integrals(points, variables, coefficients)[0];
        const point = Number.isFinite(total)
          ? undefined
          : evaluator.firstSingularPoint(points, model.dimension, variables, coefficients);
        if (point) throw notFiniteAt(query, point, variables);
      }
      return total;
    };
  }

  private pointValue(query: Asking<'at'>): Answerer {
    const expression = this.resolve(query);
    const coordinates = this.withNames(query.point);
    const siteAt = (variables: Variables): Site => {
      const point = coordinates.map((each) => evaluate(each, variables));
      const site = this.pointValues.siteOf(point);
      if (site) return site;
      const message = `The point ${formatPoint(point, 10)} is outside the body. \`at\` takes a point of the undeformed geometry.`;
      throw codes.fault('point-outside', query.source, message, { point });
    };
    const fixed = leavesOf(coordinates).length === 0 ? siteAt({}) : undefined;
    return (solution, variables) => {
      const site = fixed ?? siteAt(variables);
      const [value] = this.pointValues.at(site, expression, solution, variables, query.source);
      if (!Number.isFinite(value)) throw notFiniteAt(query, site.point, variables);
      return value;
    };
  }
}

function queriesIn(exprs: readonly Expr[]): Query[] {
  return leavesOf(exprs).filter((leaf) => leaf.kind === 'query');
}

function insideOf(query: Query): Expr[] {
  if (query.asks === 'at') return [query.of, ...query.point];
  return query.asks === 'integral' ? [query.of] : [];
}

function notFiniteAt({ source }: Query, point: number[], { t }: Variables): Error {
  const message =
    `This expression is not finite at ${formatPoint(point)}${t === 1 ? '' : `, t = ${formatNumber(t)}`}. ` +
    'Look for a division by zero, or the root or logarithm of a negative number.';
  return codes.fault('output-not-finite', source, message, { point });
}
