// The places that matter to refinement: where outputs read a field, and where the solution is singular.
import { bySource } from '../diagnostics/diagnostic.ts';
import { evaluate } from '../expression/compile.ts';
import { fieldsOf, leavesOf, type Expr, type Query } from '../expression/expression.ts';
import type { Location } from '../geometry/geometry.ts';
import { partDimension, partKey, partNurbs } from '../geometry/parts.ts';
import { createLocator } from '../geometry/search/locate.ts';
import { Projector } from '../geometry/search/projection.ts';
import { distance, norm } from '../geometry/vectors.ts';
import type { Output, Part } from '../model/model.ts';
import { isActing } from '../model/values.ts';
import { isRough } from '../problem/fields.ts';
import type { Setup } from '../problem/problem.ts';
import { SingularPoints, type Loading, type Singularity } from '../results/extrema/singular-points.ts';
import type { KeptStep } from '../results/kept-step.ts';
import type { Result } from '../results/result.ts';
import { evaluateNurbs } from '../splines/evaluate.ts';
import { combinations } from '../splines/tensor.ts';
import type { ToInfinity } from './marking.ts';

export interface Probe {
  point: number[];
  /** It reads a stress, a strain or another derivative. */
  isRough: boolean;
  /** The true solution may have no bound there. */
  isSingular: boolean;
}

export class Places {
  private readonly setup: Setup;
  private readonly singular: SingularPoints;
  private readonly locate: (point: number[]) => Location[];
  private readonly loading: Loading;

  /** `setup` is that of the first mesh, whose patches are whole. `step` tells which supports carry a force. */
  constructor(setup: Setup, { solution, variables }: KeptStep) {
    const forces = setup.boundaries.map((_, boundary) => norm(solution.supportLoad(boundary).force));
    const largest = Math.max(...forces, norm(solution.balance()?.loads ?? []));
    this.setup = setup;
    this.singular = new SingularPoints(setup);
    this.locate = createLocator(setup.mesh.geometry);
    this.loading = { variables, carriesForce: (boundary) => forces[boundary] > 1e-6 * largest };
  }

  probesOf({ name, value }: Output, { steps, diagnostics }: Result): Probe[] {
    return queriesIn([value].flat()).flatMap((query) => {
      if (!('of' in query) || query.asks === 'integral') return [];
      const point =
        query.asks === 'at'
          ? query.point.map((each) => evaluate(each, this.loading.variables))
          : steps.at(-1)?.places?.[name];
      if (!point?.every(Number.isFinite)) return [];
      const readsRough = fieldsOf([query.of]).some(isRough);
      const singularity = this.locate(point)
        .map((location) => this.at(location))
        .find((each) => each);
      const isWarned = diagnostics.some(
        (each) => each.code === 'singular-extremum' && bySource(each, query.source) === 0,
      );
      const isSingular =
        isWarned || (singularity !== undefined && (readsRough || singularity.affectsMotion === true));
      return [{ point, isRough: readsRough, isSingular }];
    });
  }

  /** Such places are corners and edges of the parts that are supported or loaded. */
  distanceToInfinity(): ToInfinity | undefined {
    const { model, mesh, boundaries } = this.setup;
    const borders = boundaries
      .filter((_, index) => isActing(model.boundaries[index]))
      .flat()
      .flatMap(({ patch, ends }) =>
        combinations(ends.map((end): Part['ends'] => (end === null ? [null, 0, 1] : [end]))).map((each) => ({
          patch,
          ends: each,
        })),
      )
      .filter((part) => partDimension(part) <= model.dimension - 2);
    const measures = [...new Map(borders.map((part) => [partKey(part), part])).values()].flatMap((part) => {
      const parameters = part.ends.map((end) => end ?? 0.5);
      if (!this.at({ patch: part.patch, parameters })?.hasInfiniteEnergy) return [];
      const { position } = evaluateNurbs(mesh.geometry.patches[part.patch].nurbs, parameters);
      const edge = partDimension(part) > 0 && new Projector(partNurbs(mesh.geometry, part));
      return [(point: number[]) => (edge ? edge.project(point).distance : distance(point, position))];
    });
    return measures.length > 0
      ? (point) => Math.min(...measures.map((measure) => measure(point)))
      : undefined;
  }

  private at(location: Location): Singularity | undefined {
    const around = location.parameters.map((value) => [Math.max(0, value - 1e-3), Math.min(1, value + 1e-3)]);
    return this.singular.at(location, around, this.loading);
  }
}

/** With those inside others. */
export function queriesIn(exprs: readonly Expr[]): Query[] {
  return leavesOf(exprs).flatMap((leaf) =>
    leaf.kind === 'query' ? [leaf, ...queriesIn('of' in leaf ? [leaf.of] : [])] : [],
  );
}
