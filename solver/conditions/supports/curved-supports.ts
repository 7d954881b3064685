import type { Term } from '../../assembly/assembler.ts';
import { positionsOf } from '../../assembly/evaluator.ts';
import { testOf, testsOf, type Form } from '../../assembly/form.ts';
import { ListedPoints, listPoints, type Shape } from '../../assembly/listed-points.ts';
import type { PointSet } from '../../assembly/points.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { cached } from '../../cache.ts';
import { add, dot, field, multiply, negate, variable } from '../../expression/build.ts';
import { normalVector, offsetFrom } from '../../expression/calculus.ts';
import { keyOf, type Expr, type Field, type Variables } from '../../expression/expression.ts';
import { DisjointSets } from '../../geometry/disjoint-sets.ts';
import { isSamePart, partName } from '../../geometry/parts.ts';
import { dotProduct } from '../../geometry/vectors.ts';
import { largestMagnitude } from '../../linear/vectors.ts';
import type { Part } from '../../model/model.ts';
import { motionField } from '../../problem/fields.ts';
import type { Setup } from '../../problem/problem.ts';
import type { ExtraDofs } from '../../spaces/extra-dofs.ts';
import { codes } from '../codes.ts';
import type { Support } from '../conditions.ts';
import { finiteValues } from '../data.ts';
import { coincide, seenFrom } from '../interfaces.ts';
import { extendBasis } from '../subspaces.ts';
import { conflictOn } from './disagreement.ts';
import { SlidingSurface } from './sliding-surface.ts';
import { normalsAt, type Trace } from './trace.ts';

/** `un` on a curved side: the residual of `term` and `load` holds integral(m (gap - un)) = 0 for each multiplier m. */
export interface CurvedSupport {
  /** The first, and those that repeat it on its side or on the one joined to that. */
  supports: Support[];
  term: Term;
  /** At small strain, where the gap is u . n. */
  linearTerm: Term;
  load: Term;
  /** Throws a ModelError if the values at this time are not finite, or differ. */
  verify: (variables: Variables) => void;
}

interface Nodes {
  traceOf(part: Part): Trace;
  /** The directions that other supports prescribe at a node. */
  heldAt(node: number): number[][];
  extra: ExtraDofs;
}

/** Normals that differ by less than this, in radians, are one direction. */
const SAME_DIRECTION = 0.05;

const REACTION = field('normal reaction');

/** The reaction acts along the normal, and its test function holds the gap. */
function mortarIntegrand(gap: Expr, normal: readonly Expr[]): Expr {
  const tests = testsOf(motionField(normal.length));
  return add(multiply(REACTION, dot(tests, normal)), multiply(testOf(REACTION), gap));
}

/** Under finite strain the gap is the signed distance of the deformed point from the surface, and the normal is its gradient. */
function slidingForm(centre: readonly number[]): Form {
  const u = motionField(centre.length);
  const results = ['gap', ...u.map((_, axis) => `surface normal ${axis}`)];
  const [gap, ...normal] = results.map(variable);
  const position = offsetFrom(centre).map((each, axis) => add(each, u[axis]));
  return { integrand: mortarIntegrand(gap, normal), procedures: [{ arguments: position, results }] };
}

/**
 * No equation among one node's coefficients holds u . n along a curve to the order of the space, so curved
 * sides get mortar multipliers in the side's own basis. They also keep the flux through the side exact.
 */
export class CurvedSupports {
  readonly supports: CurvedSupport[] = [];
  private readonly setup: Setup;
  private readonly domain: SplineDomain;
  private readonly nodes: Nodes;
  private readonly multipliers = new Map<number, { normal: number[]; dof: number }[]>();
  private readonly surfaces = new Map<Support, SlidingSurface>();
  private sliding: Form | undefined;

  constructor(setup: Setup, domain: SplineDomain, nodes: Nodes) {
    this.setup = setup;
    this.domain = domain;
    this.nodes = nodes;
  }

  /**
   * Those `un` that need multipliers: the curved ones, and under finite strain the flat ones that continue them
   * smoothly, since a point may slide from one to the other.
   */
  select(supports: readonly Support[], isCurved: (support: Support) => boolean): Support[] {
    const { mesh, materials } = this.setup;
    const isFinite = ({ part }: Support): boolean => materials[part.patch]?.behaviour === 'finite strain';
    if (!supports.some((each) => isFinite(each) && isCurved(each))) return supports.filter(isCurved);
    for (const group of this.smoothGroups(supports).filter((each) => each.some(isCurved))) {
      const surface = new SlidingSurface(
        mesh.geometry,
        group.map(({ part }) => part),
      );
      for (const support of group.filter(isFinite)) this.surfaces.set(support, surface);
    }
    return supports.filter((each) => isCurved(each) || this.surfaces.has(each));
  }

  add(support: Support): void {
    const { geometry } = this.domain.space.mesh;
    const { dimension } = geometry;
    const earlier = this.supports.find(({ supports }) => coincide(geometry, supports[0].part, support.part));
    if (earlier) {
      earlier.supports.push(support);
      return;
    }
    const dofs = this.multipliersOf(this.nodes.traceOf(support.part));
    if (!dofs) {
      const message = `Other settings already prescribe the normal component on ${partName(geometry, support.part)}. Remove \`un\` or those.`;
      throw codes.fault('conflicting-values', support.source, message);
    }
    const u = motionField(dimension);
    const listed = listPoints(this.domain.quadrature(support.part), u as Field[]);
    for (const { shapes } of listed) {
      const { dofs: own, values } = shapes[keyOf(u[0] as Field)];
      const shape: Shape = { dofs: Array.from(own, (dof) => dofs.get(dof / dimension) ?? -1), values };
      shapes[keyOf(REACTION)] = withoutStrangers(shape);
    }
    const points = new ListedPoints(listed);
    const n = normalVector(dimension);
    const linearTerm = { points, form: { integrand: mortarIntegrand(dot(u, n), n) } };
    const surface = this.surfaces.get(support);
    const load = negate(multiply(testOf(REACTION), support.exprs[0]));
    const supports = [support];
    this.supports.push({
      supports,
      term: surface
        ? { points, form: (this.sliding ??= slidingForm(geometry.centre)), runs: [surface.createRun()] }
        : linearTerm,
      linearTerm,
      load: { points, form: { integrand: load } },
      verify: (variables) => this.requireAgreement(supports, points, variables),
    });
  }

  private requireAgreement(supports: readonly Support[], points: PointSet, variables: Variables): void {
    const { geometry } = this.setup.mesh;
    const [{ part }] = supports;
    const [first, ...others] = supports.map((each) => {
      const datum = isSamePart(each.part, part) ? each : seenFrom(part, each);
      return finiteValues(datum, points, geometry.dimension, variables)[0];
    });
    const tolerance = 1e-5 * largestMagnitude(first) + 1e-13 * geometry.size;
    const rival = others.findIndex((values) =>
      values.some((value, at) => Math.abs(value - first[at]) > tolerance),
    );
    if (rival >= 0) throw conflictOn(this.setup, part, supports[0], supports[rival + 1]);
  }

  /** Sides that share a node, and their normal there, are one surface. */
  private smoothGroups(supports: readonly Support[]): Support[][] {
    const sets = new DisjointSets(supports.length);
    const met = new Map<number, { normal: number[]; index: number }[]>();
    supports.forEach(({ part }, index) => {
      const { nodes, innerPoints } = this.nodes.traceOf(part);
      normalsAt(innerPoints, part.ends.length).forEach((normal, at) => {
        const present = cached(met, nodes[at], () => []);
        for (const other of present)
          if (isSameDirection(other.normal, normal)) sets.merge(other.index, index);
        present.push({ normal, index });
      });
    });
    return [...Map.groupBy(supports, (_, index) => sets.find(index)).values()];
  }

  /** Each node's multiplier. A node whose normal is held already borrows the nearest one, lest it be held twice. */
  private multipliersOf({ nodes, points, innerPoints }: Trace): Map<number, number> | undefined {
    const { dimension } = this.domain;
    const dofs = new Map<number, number>();
    normalsAt(innerPoints, dimension).forEach((normal, index) => {
      const node = nodes[index];
      const present = cached(this.multipliers, node, () => []);
      const twin = present.find((each) => isSameDirection(each.normal, normal));
      const held = extendBasis([...this.nodes.heldAt(node), ...present.map((each) => each.normal)], [], 1e-4);
      if (twin) {
        dofs.set(node, twin.dof);
      } else if (!dofs.has(node) && extendBasis([normal], held, SAME_DIRECTION).length > 0) {
        const dof = this.nodes.extra.addMultiplier(node * dimension);
        dofs.set(node, dof);
        present.push({ normal, dof });
      }
    });

    const owners = [...nodes.keys()].filter((index) => dofs.has(nodes[index]));
    if (owners.length === 0) return undefined;
    const positions = positionsOf(points, dimension);
    nodes.forEach((node, index) => {
      if (dofs.has(node)) return;
      const distanceTo = (other: number): number =>
        Math.hypot(...positions.map((each) => each[other] - each[index]));
      const nearest = owners.reduce((best, other) => (distanceTo(other) < distanceTo(best) ? other : best));
      dofs.set(node, dofs.get(nodes[nearest]) as number);
    });
    return dofs;
  }
}

function isSameDirection(a: readonly number[], b: readonly number[]): boolean {
  return dotProduct(a, b) > Math.cos(SAME_DIRECTION);
}

/** Round-off can leave a trace of a function that belongs to the layer behind the side. */
function withoutStrangers({ dofs, values }: Shape): Shape {
  const kept = Array.from(dofs, (_, index) => index).filter((index) => dofs[index] >= 0);
  return { dofs: kept.map((index) => dofs[index]), values: kept.map((index) => values[index]) };
}
