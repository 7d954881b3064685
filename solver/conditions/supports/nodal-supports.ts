import { assembleVector, type Term } from '../../assembly/assembler.ts';
import { positionsOf } from '../../assembly/evaluator.ts';
import type { Domain } from '../../assembly/points.ts';
import { SplineDomain } from '../../assembly/spline-domain.ts';
import { cached } from '../../cache.ts';
import type { Variables } from '../../expression/expression.ts';
import { isSamePart, isSide, partDimension, partKey, partName } from '../../geometry/parts.ts';
import { unitVector } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import type { Equilibrium, Setup } from '../../problem/problem.ts';
import { combine, Constraints, type Equation } from '../../spaces/constraints.ts';
import { codes } from '../codes.ts';
import type { Support } from '../conditions.ts';
import { finiteValues } from '../data.ts';
import { shareAlong } from '../subspaces.ts';
import { CurvedSupports, type CurvedSupport } from './curved-supports.ts';
import { describeSupport, reportDisagreement } from './disagreement.ts';
import { atNode, flatNormal, normalsAt, valuesOnTrace, type Trace } from './trace.ts';

/** A space whose first field is a vector with one value for each node. */
export interface NodalSpace {
  domain: Domain;
  /** The number of coefficients of all its fields. */
  size: number;
  trace(part: Part): Trace;
}

/** One equation: a node held in one direction. */
interface Hold {
  support: Support;
  node: number;
  /** The node's place in the support's trace. */
  index: number;
  direction: number[];
}

/** A force that supports exert at a node, and the node's undeformed place. */
export interface NodalForce {
  node: number;
  position: number[];
  force: number[];
}

/** Supports on a nodal vector field, interpolated at the points of its traces. */
export class NodalSupports {
  readonly constraints: Constraints;
  /** What `un` on curved sides adds to the problem: a dof at the place of each multiplier, terms and loads. */
  readonly multiplierPlaces: number[];
  readonly terms: Term[];
  readonly loads: Term[];
  private readonly setup: Setup;
  private readonly space: NodalSpace;
  private readonly traces = new Map<string, Trace>();
  private readonly flatNormals = new Map<string, number[] | null>();
  private readonly nodePositions = new Map<Trace, number[][]>();
  private readonly direct: Support[] = [];
  private readonly holds: Hold[] = [];
  private readonly holdsAt = new Map<number, Hold[]>();
  private readonly curved: CurvedSupport[];

  constructor(setup: Setup, space: NodalSpace, supports: readonly Support[]) {
    this.setup = setup;
    this.space = space;
    const heldAt = (node: number): number[][] => (this.holdsAt.get(node) ?? []).map((each) => each.direction);
    const mortar =
      space.domain instanceof SplineDomain ? new CurvedSupports(space.domain, heldAt) : undefined;
    const isCurved = (support: Support): boolean =>
      support.direction === 'normal' && !this.normalOf(support.part);
    for (const support of supports.toSorted((a, b) => this.rankOf(a) - this.rankOf(b))) {
      if (!mortar || !isCurved(support)) this.hold(support);
    }
    for (const support of supports.filter(isCurved)) mortar?.add(support, this.traceOf(support.part));

    this.curved = mortar?.supports ?? [];
    this.multiplierPlaces = mortar?.places ?? [];
    this.terms = this.curved.map(({ term }) => term);
    this.loads = this.curved.map(({ load }) => load);
    this.constraints = new Constraints(space.size + this.multiplierPlaces.length, this.holds.map(equationOf));
  }

  /** The number of unknowns that are neither prescribed nor multipliers of supports. */
  get unknowns(): number {
    return this.constraints.freeDofs.length - 2 * this.multiplierPlaces.length;
  }

  prescribe(variables: Variables): Float64Array {
    const { dimension } = this.setup.model;
    const values = this.direct.flatMap((support) => [
      ...valuesOnTrace(support, this.traceOf(support.part), variables),
    ]);
    for (const { support, load } of this.curved) finiteValues(support, load.points, dimension, variables);
    this.checkAgreement(values);
    return this.constraints.offset(values);
  }

  /** What the supports of one boundary, or of all, exert on the body. */
  forces({ residual, coefficients, variables }: Equilibrium, boundary?: number): NodalForce[] {
    const { dimension } = this.setup.model;
    const isOwn = (support: Support): boolean => boundary === undefined || support.boundary === boundary;
    const forces: NodalForce[] = [];
    for (const [node, holds] of this.holdsAt) {
      const own = holds.filter(({ support }) => isOwn(support));
      if (own.length === 0) continue;
      const [along, others] = [own, holds].map((list) => list.map(({ direction }) => direction));
      const position = this.positionsOn(own[0].support.part)[own[0].index];
      forces.push({ node, position, force: shareAlong(atNode(residual, node, dimension), along, others) });
    }
    for (const { support, term } of this.curved.filter((each) => isOwn(each.support))) {
      const taken = assembleVector([term], residual.length, variables, coefficients).map((value) => -value);
      const positions = this.positionsOn(support.part);
      const places = new Map(this.traceOf(support.part).nodes.map((node, index) => [node, positions[index]]));
      for (const [node, position] of places)
        forces.push({ node, position, force: atNode(taken, node, dimension) });
    }
    return forces;
  }

  private traceOf(part: Part): Trace {
    return cached(this.traces, partKey(part), () => this.space.trace(part));
  }

  private normalOf(part: Part): number[] | null {
    return cached(this.flatNormals, partKey(part), () => {
      return (isSide(part) && flatNormal(this.space.domain.quadrature(part), part.ends.length)) || null;
    });
  }

  private positionsOn(part: Part): number[][] {
    const trace = this.traceOf(part);
    return cached(this.nodePositions, trace, () => {
      const coordinates = positionsOf(trace.points, part.ends.length).map((values) =>
        trace.interpolate(values),
      );
      return trace.nodes.map((_, index) => coordinates.map((values) => values[index]));
    });
  }

  /** Where data disagree the lowest rank wins: a corner before a side, and a normal component before a tangential. */
  private rankOf({ part, direction }: Support): number {
    const normal = this.normalOf(part);
    const alignment = direction === 'normal' ? 1 : Math.abs(normal?.[direction] ?? 0.5);
    return 2 * partDimension(part) - alignment;
  }

  private hold(support: Support): void {
    const { part, direction } = support;
    const { nodes, innerPoints } = this.traceOf(part);
    const uniform = direction === 'normal' ? this.normalOf(part) : unitVector(part.ends.length, direction);
    const normals = uniform ? [] : normalsAt(innerPoints, part.ends.length);
    this.direct.push(support);
    nodes.forEach((node, index) => {
      const hold = { support, node, index, direction: uniform ?? normals[index] };
      this.holds.push(hold);
      cached(this.holdsAt, node, () => []).push(hold);
    });
  }

  private checkAgreement(values: readonly number[]): void {
    const { model, mesh } = this.setup;
    const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const tolerance = 1e-5 * largest + 1e-13 * mesh.geometry.size;
    const warned = new Set<Support>();
    for (const [index, combination] of this.constraints.redundancies) {
      if (Math.abs(combine(combination, values)) <= tolerance) continue;
      const { support, index: place } = this.holds[index];
      const rivals = [...combination.keys()]
        .filter((each) => each !== index)
        .map((each) => this.holds[each].support);
      const describe = (each: Support): string => describeSupport(this.setup, each);
      if (rivals.every((rival) => rival !== support && isSamePart(rival.part, support.part))) {
        const [first, last] = [rivals[0], support].toSorted(
          (a, b) => a.source.line - b.source.line || a.source.column - b.source.column,
        );
        const message =
          `${describe(first)} and ${describe(last)} prescribe two different values for one component on ` +
          `${partName(mesh.geometry, support.part)}. Keep one of them.`;
        throw codes.fault('conflicting-values', last.source, message);
      }
      if (warned.has(support)) continue;
      warned.add(support);
      const point = positionsOf(this.traceOf(support.part).points, model.dimension).map(
        (each) => each[place],
      );
      reportDisagreement(this.setup, support, rivals[0], point);
    }
  }
}

function equationOf({ node, direction }: Hold): Equation {
  const axes = [...direction.keys()].filter((axis) => direction[axis] !== 0);
  return {
    dofs: axes.map((axis) => node * direction.length + axis),
    factors: axes.map((axis) => direction[axis]),
  };
}
