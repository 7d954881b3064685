import { assembleVector, type Term } from '../../assembly/assembler.ts';
import { positionsOf } from '../../assembly/evaluator.ts';
import type { Domain } from '../../assembly/points.ts';
import { SplineDomain } from '../../assembly/spline-domain.ts';
import { cached } from '../../cache.ts';
import type { Variables } from '../../expression/expression.ts';
import { isSide, partDimension, partKey } from '../../geometry/parts.ts';
import { dotProduct, moved, unitVector } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import type { Equilibrium, Setup } from '../../problem/problem.ts';
import { combine, Constraints, type Equation } from '../../spaces/constraints.ts';
import { ExtraDofs } from '../../spaces/extra-dofs.ts';
import { combinations, range } from '../../splines/tensor.ts';
import type { Conditions, Load, Support } from '../conditions.ts';
import { coincide } from '../interfaces.ts';
import { rankOf } from '../subspaces.ts';
import type { NodeSum } from '../ties/side-functions.ts';
import { Ties, type SupportedNodes } from '../ties/ties.ts';
import { Attachments } from './attachments.ts';
import { CurvedSupports, type CurvedSupport } from './curved-supports.ts';
import { conflictOn, reportDisagreement } from './disagreement.ts';
import { periodicConflict, refuseSlidingPeriods } from './periodic-faults.ts';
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

/** A support's part in holding a node. */
export interface Claim {
  support: Support;
  direction: number[];
  /** Who takes what the stress does not account for: a corner or an edge that bears a force of its own (0), a side (1), others (2). */
  tier: number;
}

/** A force that supports exert together at a node, and the node's undeformed place. */
export interface HeldNode {
  node: number;
  position: number[];
  motion: number[];
  force: number[];
  claims: Claim[];
}

/** Supports on a nodal vector field, interpolated at the points of its traces, and the field's ties. */
export class NodalSupports {
  readonly constraints: Constraints;
  /** What ties, attachments, and `un` on curved sides add to the problem: dofs, terms and loads. */
  readonly extra: ExtraDofs;
  readonly attachments: Attachments;
  readonly terms: Term[];
  readonly loads: Term[];
  /** `terms`, as they are at small strain. */
  readonly linearTerms: Term[];
  /** For each node that follows others across a tie, those nodes. */
  readonly mastersOf: ReadonlyMap<number, NodeSum>;
  private readonly setup: Setup;
  private readonly space: NodalSpace;
  private readonly traces = new Map<string, Trace>();
  private readonly flatNormals = new Map<string, number[] | null>();
  private readonly nodePositions = new Map<Trace, number[][]>();
  private readonly direct: Support[] = [];
  private readonly holds: Hold[] = [];
  private readonly holdsAt = new Map<number, Hold[]>();
  private readonly periodicCorners: Equation[];
  private readonly facingCorners: number[][];
  private readonly curved: CurvedSupport[];
  /** Those that have prevailed over a different value. */
  private readonly overruling = new Set<Support>();

  constructor(setup: Setup, space: NodalSpace, conditions: Conditions) {
    const { supports } = conditions;
    const extra = (this.extra = new ExtraDofs(space.size));
    this.setup = setup;
    this.space = space;
    const { dimension } = setup.model;
    const nodesOn = (part: Part): Map<number, number[]> =>
      new Map(this.traceOf(part).nodes.map((node, at) => [node, this.positionsOn(part)[at]]));
    const attached = (this.attachments = new Attachments(setup, conditions, space.domain, nodesOn, extra));
    const splines = space.domain instanceof SplineDomain ? space.domain : undefined;
    const mortar =
      splines &&
      new CurvedSupports(setup, splines, {
        traceOf: (part) => this.traceOf(part),
        heldAt: (node) =>
          ties?.mastersOf.has(node)
            ? range(dimension).map((axis) => unitVector(dimension, axis))
            : this.directionsAt(node),
        extra,
      });
    const normal = supports.filter(({ direction }) => direction === 'normal');
    const weak = mortar?.select(normal, ({ part }) => !this.normalOf(part)) ?? [];
    for (const support of supports.toSorted((a, b) => this.priorityOf(a) - this.priorityOf(b))) {
      if (!weak.includes(support)) this.hold(support);
    }
    const slidesAt = (node: number): boolean => {
      const onSides = (this.holdsAt.get(node) ?? []).filter(({ support }) => isSide(support.part));
      return onSides.length > 0 && rankOf(onSides.map(({ direction }) => direction)) < dimension;
    };
    attached.reportTilts(slidesAt, setup.report);
    refuseSlidingPeriods(this.setup, weak, (part) => this.traceOf(part).nodes);
    const guided = new Set(weak.flatMap(({ part }) => this.traceOf(part).nodes));
    const moduli = setup.materials.map((material) => material!.constants.mu);
    const supported: SupportedNodes = {
      directionsAt: (node) => this.directionsAt(node),
      hasMultiplier: (node) => guided.has(node),
    };
    const ties: Ties | undefined = splines && new Ties(splines.space, extra, moduli, supported, setup.report);
    for (const support of weak) mortar?.add(support);
    this.mastersOf = ties?.mastersOf ?? new Map();
    this.periodicCorners = ties?.periodicCorners ?? [];
    this.facingCorners = ties?.facingCorners ?? [];
    this.curved = mortar?.supports ?? [];
    const linear = [...(ties?.terms ?? []), ...attached.terms];
    this.terms = [...linear, ...this.curved.map(({ term }) => term)];
    this.linearTerms = [...linear, ...this.curved.map(({ linearTerm }) => linearTerm)];
    this.loads = [...this.curved.map(({ load }) => load), ...attached.loads];
    // Where a slave's node and its masters are all held, each keeps its own value, and the tie's equation is dropped.
    const equations = [
      ...this.holds.map(equationOf),
      ...attached.equations,
      ...this.periodicCorners,
      ...(ties?.equations ?? []),
    ];
    this.constraints = new Constraints(extra.size, equations);
  }

  /** The number of unknowns that are neither prescribed nor multipliers of supports and ties. */
  get unknowns(): number {
    return this.constraints.freeDofs.length - 2 * this.extra.multipliers;
  }

  /** `settled` has vectors for some nodes, which replace what their supports say. */
  prescribe(variables: Variables, settled?: ReadonlyMap<number, number[]>): Float64Array {
    const values = this.direct.flatMap((support) => [
      ...valuesOnTrace(support, this.traceOf(support.part), variables),
    ]);
    for (const value of this.attachments.values(variables)) values.push(value);
    values.push(...this.periodicCorners.map(() => 0));
    for (const { verify } of this.curved) verify(variables);
    this.checkAgreement(values);
    this.holds.forEach(({ node, direction }, index) => {
      const vector = settled?.get(node);
      if (vector) values[index] = dotProduct(direction, vector);
    });
    return this.constraints.offset(values);
  }

  /** What the supports exert on the body. A node comes once for those that hold it directly, and once for each curved side. */
  heldNodes(equilibrium: Equilibrium, loads: readonly Load[]): HeldNode[] {
    const { residual, coefficients, variables } = equilibrium;
    const { dimension } = this.setup.model;
    const concentrated = loads.filter(({ part }) => partDimension(part) < dimension - 1);
    const loaded = new Set(concentrated.flatMap(({ part }) => this.traceOf(part).nodes));
    const tiers = new Map(this.direct.map((support) => [support, this.tierOf(support, loaded)]));
    const reactions = this.constraints.reactions(
      residual,
      this.holds.length + this.attachments.equations.length,
    );
    const forces = new Map<number, number[]>();
    this.holds.forEach(({ node, direction }, index) =>
      forces.set(node, moved(forces.get(node) ?? direction.map(() => 0), reactions[index], direction)),
    );
    const held = [...this.holdsAt].map(([node, holds]): HeldNode => {
      return {
        node,
        position: this.positionsOn(holds[0].support.part)[holds[0].index],
        motion: atNode(coefficients, node, dimension),
        force: forces.get(node) as number[],
        claims: holds.map(({ support, direction }) => ({
          support,
          direction,
          tier: tiers.get(support) as number,
        })),
      };
    });
    for (const { supports, term } of this.curved) {
      const taken = assembleVector([term], residual.length, variables, coefficients).map((value) => -value);
      const { nodes, innerPoints } = this.traceOf(supports[0].part);
      const [positions, normals] = [this.positionsOn(supports[0].part), normalsAt(innerPoints, dimension)];
      for (const [node, index] of new Map(nodes.map((each, at) => [each, at]))) {
        const claims = supports.map((support) => ({ support, direction: normals[index], tier: 1 }));
        held.push({
          node,
          position: positions[index],
          motion: atNode(coefficients, node, dimension),
          force: atNode(taken, node, dimension),
          claims,
        });
      }
    }
    return [...held, ...this.attachments.heldNodes(equilibrium, reactions.subarray(this.holds.length))];
  }

  /** A corner or an edge that only repeats what a side prescribes bears nothing. */
  private tierOf(support: Support, loaded: ReadonlySet<number>): number {
    if (isSide(support.part)) return 1;
    const { nodes } = this.traceOf(support.part);
    const own = unitVector(support.part.ends.length, support.direction as number);
    const isRepeated = (node: number): boolean => {
      const onSides = (this.holdsAt.get(node) as Hold[]).filter((hold) => isSide(hold.support.part));
      const directions = onSides.map(({ direction }) => direction);
      return rankOf([...directions, own]) === rankOf(directions);
    };
    const isAlone = nodes.length > 1 && !nodes.every(isRepeated);
    return isAlone || this.overruling.has(support) || nodes.every((node) => loaded.has(node)) ? 0 : 2;
  }

  private directionsAt(node: number): number[][] {
    const { dimension } = this.setup.model;
    if (this.attachments.rigidNodes.has(node))
      return range(dimension).map((axis) => unitVector(dimension, axis));
    return (this.holdsAt.get(node) ?? []).map(({ direction }) => direction);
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

  /** Where data disagree the lowest number wins: a corner before a side, and a normal component before a tangential. */
  private priorityOf({ part, direction }: Support): number {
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
    const warn = ({ support, index }: Hold, rival: Support): void => {
      if (warned.has(support)) return;
      warned.add(support);
      const coordinates = positionsOf(this.traceOf(support.part).points, model.dimension);
      reportDisagreement(
        this.setup,
        support,
        rival,
        coordinates.map((each) => each[index]),
      );
    };
    for (const [index, combination] of this.constraints.redundancies) {
      if (index >= values.length || Math.abs(combine(combination, values)) <= tolerance) continue;
      if (index >= values.length - this.periodicCorners.length) throw periodicConflict(this.setup);
      if (index >= this.holds.length) throw this.attachments.conflictAt(index - this.holds.length);
      const { support } = this.holds[index];
      const rivals = [...combination.keys()]
        .filter((each) => each !== index)
        .map((each) => this.holds[each].support);
      if (rivals.every((rival) => rival !== support && coincide(mesh.geometry, rival.part, support.part)))
        throw conflictOn(this.setup, support.part, rivals[0], support);
      for (const rival of rivals) this.overruling.add(rival);
      warn(this.holds[index], rivals[0]);
    }
    for (const nodes of this.facingCorners) {
      for (const [own, other] of combinations(nodes.map((node) => this.holdsAt.get(node) ?? []))) {
        const sense = dotProduct(own.direction, other.direction);
        const miss = values[this.holds.indexOf(own)] - sense * values[this.holds.indexOf(other)];
        if (Math.abs(sense) > 1 - 1e-9 && Math.abs(miss) > tolerance) warn(own, other.support);
      }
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
