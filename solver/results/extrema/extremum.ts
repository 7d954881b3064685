import { cached } from '../../cache.ts';
import type { Diagnostic } from '../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../diagnostics/wording.ts';
import { negate } from '../../expression/build.ts';
import { fieldsOf, NORMALS, usesVariable } from '../../expression/expression.ts';
import type { Expr, Query, Variables } from '../../expression/expression.ts';
import type { Location } from '../../geometry/geometry.ts';
import type { Part } from '../../model/model.ts';
import { notFinite } from '../../problem/not-finite.ts';
import type { Setup, Solution, View } from '../../problem/problem.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { codes } from '../codes.ts';
import { resolveFields } from '../field-expression.ts';
import { PeakSearch } from './peak-search.ts';
import { sampledOf } from './sample-grid.ts';
import { SingularPeaks } from './singular-peaks.ts';
import type { Singularity } from './singular-points.ts';

export type ExtremumQuery = Query & { asks: 'maximum' | 'minimum' };

/** `maximum` and `minimum` on one problem. */
export class Extrema {
  /** Where each query found its last answer, in the undeformed body. */
  readonly places = new Map<Query, number[]>();
  readonly peaks: SingularPeaks;
  private readonly setup: Setup;
  private readonly view: View;
  private readonly searches = new Map<string, PeakSearch>();

  constructor(setup: Setup, view: View) {
    this.setup = setup;
    this.view = view;
    this.peaks = new SingularPeaks(setup, view);
  }

  /** `of` is the query's expression without queries in it. Throws a ModelError if the solution lacks a field. */
  evaluatorOf(
    query: ExtremumQuery,
    of: Expr,
    parts: readonly Part[],
  ): (solution: Solution, variables: Variables) => number {
    const { setup, view } = this;
    const isMaximum = query.asks === 'maximum';
    const expression = resolveFields([isMaximum ? of : negate(of)], view, query.source);
    const needsNormals = usesVariable([of], NORMALS);
    const newSearch = (): PeakSearch => new PeakSearch(setup.mesh, view, parts, needsNormals);
    const fields = fieldsOf([of]);
    let hasWarned = false;
    return (solution, variables) => {
      const search = cached(this.searches, `${query.boundary} ${needsNormals}`, newSearch);
      const sampled = sampledOf(expression, solution, variables);
      const peak = search.highest(sampled);
      const point = this.positionOf(peak);
      if (!Number.isFinite(peak.value))
        throw notFinite('This expression', query.source, { point, t: variables.t });
      this.places.set(query, point);
      const found = hasWarned
        ? undefined
        : this.peaks.singularityNear(peak, sampled, fields, solution, variables);
      if (found)
        setup.report(singularWarning(query, found.singularity, this.positionOf(found.corner), variables));
      hasWarned ||= found !== undefined;
      return isMaximum ? peak.value : 0 - peak.value;
    };
  }

  private positionOf({ patch, parameters }: Location): number[] {
    const { patches, size } = this.setup.mesh.geometry;
    const { position } = evaluateNurbs(patches[patch].nurbs, parameters);
    return position.map((each) => (Math.abs(each) < 1e-14 * size ? 0 : each));
  }
}

function singularWarning(
  { asks, source }: ExtremumQuery,
  { cause, remedy, affectsMotion }: Singularity,
  point: number[],
  { t }: Variables,
): Diagnostic {
  const message =
    `${t === 1 ? 'This' : `At t = ${formatNumber(t)}, this`} ${asks} lies at or beside ${formatPoint(point)}, ${cause}. The ${affectsMotion ? 'solution' : 'stress'} has no bound ` +
    `there, so the value depends on the mesh and does not converge. ${remedy}, or take the ${asks} over a boundary away from it.`;
  return codes.warning('singular-extremum', source, message, { point });
}
