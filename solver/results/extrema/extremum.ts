import { pointAxis } from '../../assembly/axis.ts';
import { wholePatch } from '../../assembly/points.ts';
import { cached, once } from '../../cache.ts';
import { formatPoint } from '../../diagnostics/wording.ts';
import { field, negate } from '../../expression/build.ts';
import { fieldsOf, NORMALS, usesVariable } from '../../expression/expression.ts';
import type { Expr, Field, Query, Variables } from '../../expression/expression.ts';
import { magnitude } from '../../expression/tensor.ts';
import type { Location } from '../../geometry/geometry.ts';
import { norm } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import { isRough } from '../../problem/fields.ts';
import { notFinite } from '../../problem/not-finite.ts';
import type { Setup, Solution, View } from '../../problem/problem.ts';
import { between } from '../../splines/cells.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { codes } from '../codes.ts';
import { hasField, resolveFields, type FieldExpression } from '../field-expression.ts';
import { PeakSearch, type Peak } from './peak-search.ts';
import { SampleGrid, type Sampled } from './sample-grid.ts';
import { SingularPoints } from './singular-points.ts';

export type ExtremumQuery = Query & { asks: 'maximum' | 'minimum' };

/** A peak this near to a border of its element, as a share of the element, belongs to what lies on that border. */
const NEAR_BORDER = 0.25;

/** `maximum` and `minimum` on one problem. */
export class Extrema {
  /** Where each query found its last answer, in the undeformed body. */
  readonly places = new Map<Query, number[]>();
  private readonly setup: Setup;
  private readonly view: View;
  private readonly searches = new Map<string, PeakSearch>();
  private readonly singularPoints = once(() => new SingularPoints(this.setup));
  private readonly sizes = new Map<string, FieldExpression>();

  constructor(setup: Setup, view: View) {
    this.setup = setup;
    this.view = view;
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
    let hasWarned = false;
    return (solution, variables) => {
      const search = cached(this.searches, `${query.boundary} ${needsNormals}`, newSearch);
      const peak = search.highest(sampledOf(expression, solution, variables));
      const point = this.positionOf(peak);
      if (!Number.isFinite(peak.value))
        throw notFinite('This expression', query.source, { point, t: variables.t });
      this.places.set(query, point);
      hasWarned ||= this.warnIfSingular(query, fieldsOf([of]), peak, solution, variables);
      return isMaximum ? peak.value : 0 - peak.value;
    };
  }

  private positionOf({ patch, parameters }: Location): number[] {
    const { patches, size } = this.setup.mesh.geometry;
    const { position } = evaluateNurbs(patches[patch].nurbs, parameters);
    return position.map((each) => (Math.abs(each) < 1e-14 * size ? 0 : each));
  }

  private warnIfSingular(
    { asks, source }: ExtremumQuery,
    fields: readonly Field[],
    peak: Peak,
    solution: Solution,
    variables: Variables,
  ): boolean {
    if (fields.length === 0) return false;
    const { mesh, report } = this.setup;
    const corner = this.cornerNear(peak);
    const point = this.positionOf(corner);
    const warn = (what: string): true => {
      const message = `This ${asks} lies at ${formatPoint(point)}, ${what}, or take the ${asks} over a boundary away from it.`;
      report(codes.warning('singular-extremum', source, message, { point }));
      return true;
    };
    const stressAt = (inset: number, isExact = false): number =>
      this.stressInside(corner, inset, isExact, solution, variables);
    const differ = (a: number, b: number, share: number): boolean => Math.abs(a - b) > share * Math.min(a, b);

    const readsRough = fields.some(isRough);
    if (readsRough && this.isMapSingularAt(corner)) {
      const { singularInset = 1e-4 } = this.view;
      if (stressAt(singularInset) > 1.1 * stressAt(10 * singularInset))
        return warn(
          `where the map of ${mesh.geometry.patches[peak.patch].name} is singular, and the computed stress has no bound. ` +
            'Split the patch there',
        );
    }
    const carriesForce = (boundary: number): boolean =>
      norm(solution.supportLoad(boundary).force) >
      1e-7 * stressAt(1) * mesh.geometry.size ** (point.length - 1);
    const singularity = this.singularPoints().at(corner, peak.element, { variables, carriesForce });
    if (!singularity || !(readsRough || singularity.affectsMotion)) return false;
    // The loads may leave the singular mode at rest: then the stress is uniform, or an exact one says so.
    if (!differ(stressAt(0.01), stressAt(1), 1e-7)) return false;
    if (
      hasField(field('sxy', '', true), this.view) &&
      !differ(stressAt(1e-9, true), stressAt(1e-6, true), 1e-3)
    )
      return false;
    return warn(
      `on ${singularity.cause}. The true ${singularity.affectsMotion ? 'solution' : 'stress'} has no bound there, so ` +
        `the value depends on the mesh and does not converge. ${singularity.remedy}`,
    );
  }

  /** The peak, moved onto each border of its element that it is near. */
  private cornerNear(peak: Peak): Peak {
    // Scattered nodes may be far finer than the mesh.
    const most = this.view.cloud ? 0.02 : Infinity;
    const parameters = peak.parameters.map((value, k) => {
      const [start, end] = peak.element[k];
      const reach = Math.min(most, NEAR_BORDER * (end - start));
      return peak.element[k].find((border) => Math.abs(value - border) <= reach) ?? value;
    });
    return { ...peak, parameters };
  }

  private isMapSingularAt(corner: Peak): boolean {
    return this.gridInside(corner, 0).isSingular;
  }

  /** The one point at a share of the way from a corner to the middle of its element. */
  private gridInside({ patch, parameters, element }: Peak, share: number, isRegular = false): SampleGrid {
    const axes = element.map((span, k) => {
      const middle = between(span, 0.5);
      return pointAxis([between([parameters[k], middle], share)], [middle]);
    });
    return new SampleGrid(this.view, wholePatch(patch, axes.length), axes, isRegular);
  }

  /** The size of the stress there, computed or exact. */
  private stressInside(
    corner: Peak,
    share: number,
    isExact: boolean,
    solution: Solution,
    variables: Variables,
  ): number {
    const expression = cached(this.sizes, String(isExact), () => {
      const components = ['sxx', 'syy', 'szz', 'sxy', 'sxz', 'syz'].map((name) => field(name, '', isExact));
      const known = components.filter((each) => hasField(each, this.view));
      return resolveFields([magnitude(known)], this.view, this.setup.block.source);
    });
    return this.gridInside(corner, share, true).valuesOf(sampledOf(expression, solution, variables))[0];
  }
}

function sampledOf(expression: FieldExpression, solution: Solution, variables: Variables): Sampled {
  const coefficients = solution.coefficientsFor(expression.fields);
  const known = expression.variablesFor(solution, variables);
  return (points, patch) => expression.evaluators[patch].values(points, known, coefficients)[0];
}
