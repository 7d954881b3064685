import { wholePatch, type PointSet } from '../assembly/points.ts';
import { cached } from '../cache.ts';
import { SUPPORT_SETTINGS } from '../conditions/conditions.ts';
import { mayJump, quadratureFor } from '../conditions/loads/cut-quadrature.ts';
import { formatPoint } from '../diagnostics/wording.ts';
import { evaluate } from '../expression/compile.ts';
import { leavesOf, type Expr, type Query, type Variables } from '../expression/expression.ts';
import { partKey } from '../geometry/parts.ts';
import type { Part } from '../model/model.ts';
import { notFinite } from '../problem/not-finite.ts';
import type { Problem, Setup, Solution, View } from '../problem/problem.ts';
import { product } from '../splines/tensor.ts';
import { codes } from './codes.ts';
import { Extrema } from './extrema/extremum.ts';
import { resolveFields, type FieldExpression } from './field-expression.ts';
import { infSupConstant } from './inf-sup.ts';
import { PointValues, type Site } from './point-values.ts';
import { resultView } from './result-view.ts';

type Asking<Kind> = Query & { asks: Kind };

/** Computes a query. The variables hold `t`, the states, and the answers to the queries inside it. */
type QueryEvaluator = (solution: Solution, variables: Variables) => number;

/** How each sort of query is computed on one problem. Each query is compiled once. */
export class QueryEvaluators {
  readonly pointValues: PointValues;
  readonly extrema: Extrema;
  readonly view: View;
  private readonly setup: Setup;
  private readonly problem: Problem;
  private readonly withNames: (exprs: readonly Expr[]) => Expr[];
  private readonly compiled = new Map<Query, QueryEvaluator>();
  private readonly quadratures = new Map<string, PointSet>();
  private readonly infSups = new Map<string, number>();

  /** `withNames` replaces the queries in some expressions by the variables that hold their answers. */
  constructor(setup: Setup, problem: Problem, withNames: (exprs: readonly Expr[]) => Expr[]) {
    this.setup = setup;
    this.problem = problem;
    this.withNames = withNames;
    this.view = resultView(setup, problem.view);
    this.pointValues = new PointValues(setup, this.view);
    this.extrema = new Extrema(setup, this.view);
  }

  /** Throws a ModelError if the query cannot be answered. */
  of(query: Query): QueryEvaluator {
    return cached(this.compiled, query, () => {
      if (query.asks === 'at') return this.pointValue(query);
      if (query.asks === 'integral') return this.integral(query);
      if (query.asks === 'infsup') return this.infSup(query);
      if ('of' in query)
        return this.extrema.evaluatorOf(query, this.withNames([query.of])[0], this.partsOf(query));
      return this.supportLoad(query);
    });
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

  /** It needs no solution. */
  infSup({ norm, source }: Asking<'infsup'>): () => number {
    const { pair, layout } = this.problem;
    const { block, mesh } = this.setup;
    if (!pair) {
      const subject = block.kind === 'mixed' ? 'Plane stress' : `This \`${block.kind}\` model`;
      const message = `${subject} has no pressure unknown, and so no inf-sup constant. \`infsup\` is for \`stokes\`, for \`mixed\` in plane strain or 3D, and for \`nem\` with a pressure and nu above 0.`;
      throw codes.fault('no-inf-sup', source, message);
    }
    return () => {
      const beta = cached(this.infSups, norm, () => infSupConstant(pair, layout, mesh, norm));
      if (!Number.isNaN(beta)) return beta;
      const message =
        'The search for the inf-sup constant did not converge. Look for extremely thin or distorted elements.';
      throw codes.fault('no-inf-sup', source, message);
    };
  }

  private supportLoad({ asks, boundary, axis, source }: Asking<'reaction' | 'moment'>): QueryEvaluator {
    const { name, settings } = this.setup.model.boundaries[boundary];
    if (asks === 'moment' && this.setup.mesh.kinematics.isAxisymmetric) {
      const message =
        'The forces on a whole ring have no moment. For a bending moment in its section, integrate the stress times its arm.';
      throw codes.fault('missing-field', source, message);
    }
    if (![...SUPPORT_SETTINGS, 'spring', 'while'].some((setting) => settings[setting])) {
      const message = `${name} prescribes no displacement or velocity, so its ${asks} is zero. For the force on it, integrate the stress.`;
      this.setup.report(codes.warning('no-reaction', source, message));
    }
    return (solution) => solution.supportLoad(boundary)[asks === 'moment' ? 'moment' : 'force'][axis];
  }

  private partsOf({ boundary }: { boundary?: number }): Part[] {
    const { model, mesh, boundaries } = this.setup;
    if (boundary !== undefined) return boundaries[boundary];
    return mesh.geometry.patches.map((_, patch) => wholePatch(patch, model.dimension));
  }

  private integral(query: Asking<'integral'>): QueryEvaluator {
    const { model } = this.setup;
    const { evaluators, fields, variablesFor } = this.resolve(query);
    const parts = this.partsOf(query);
    const integrand = [query.of];
    const rules = new Map<Part, PointSet>();
    const ruleOn = (part: Part): PointSet =>
      mayJump(integrand)
        ? quadratureFor(this.problem.view.domain, part, integrand, this.extraPoints(part))
        : this.quadrature(part);
    return (solution, given) => {
      const variables = variablesFor(solution, given);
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

  private pointValue(query: Asking<'at'>): QueryEvaluator {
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
      const known = expression.variablesFor(solution, variables);
      const [value] = this.pointValues.at(site, expression, solution, known, query.source);
      if (!Number.isFinite(value)) throw notFiniteAt(query, site.point, variables);
      return value;
    };
  }

  private resolve(query: Asking<'at' | 'integral'>): FieldExpression {
    return resolveFields(this.withNames([query.of]), this.view, query.source);
  }
}

function notFiniteAt({ source }: Query, point: number[], { t }: Variables): Error {
  return notFinite('This expression', source, { point, t });
}
