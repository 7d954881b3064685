import type { Term } from '../../assembly/assembler.ts';
import { positionsOf } from '../../assembly/evaluator.ts';
import { testOf, testsOf } from '../../assembly/form.ts';
import { ListedPoints, listPoints, type Shape } from '../../assembly/listed-points.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { cached } from '../../cache.ts';
import { add, dot, field, multiply, negate } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import { keyOf, type Field } from '../../expression/expression.ts';
import { partName } from '../../geometry/parts.ts';
import { dotProduct } from '../../geometry/vectors.ts';
import { motionField } from '../../problem/fields.ts';
import { codes } from '../codes.ts';
import type { Support } from '../conditions.ts';
import { extendBasis } from '../subspaces.ts';
import { normalsAt, type Trace } from './trace.ts';

/** `un` on a curved side: the residual of `term` and `load` holds integral(m (u . n - un)) = 0 for each multiplier m. */
export interface CurvedSupport {
  support: Support;
  term: Term;
  load: Term;
}

/** Normals that differ by less than this, in radians, are one direction. */
const SAME_DIRECTION = 0.05;

const REACTION = field('normal reaction');

/**
 * No equation among one node's coefficients holds u . n along a curve to the order of the space, so curved
 * sides get mortar multipliers in the side's own basis. They also keep the flux through the side exact.
 */
export class CurvedSupports {
  readonly supports: CurvedSupport[] = [];
  /** For each multiplier, a dof at its place. The multipliers follow the space's coefficients. */
  readonly places: number[] = [];
  private readonly domain: SplineDomain;
  private readonly heldAt: (node: number) => number[][];
  private readonly multipliers = new Map<number, { normal: number[]; dof: number }[]>();

  /** `heldAt` gives the directions that other supports prescribe at a node. */
  constructor(domain: SplineDomain, heldAt: (node: number) => number[][]) {
    this.domain = domain;
    this.heldAt = heldAt;
  }

  add(support: Support, trace: Trace): void {
    const { geometry } = this.domain.space.mesh;
    const { dimension } = geometry;
    const dofs = this.multipliersOf(trace);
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
    const integrand = add(multiply(REACTION, dot(testsOf(u), n)), multiply(testOf(REACTION), dot(u, n)));
    const load = negate(multiply(testOf(REACTION), support.exprs[0]));
    this.supports.push({
      support,
      term: { points, form: { integrand } },
      load: { points, form: { integrand: load } },
    });
  }

  /** Each node's multiplier. A node whose normal is held already borrows the nearest one, lest it be held twice. */
  private multipliersOf({ nodes, points, innerPoints }: Trace): Map<number, number> | undefined {
    const { size, mesh } = this.domain.space;
    const { dimension } = mesh.geometry;
    const dofs = new Map<number, number>();
    normalsAt(innerPoints, dimension).forEach((normal, index) => {
      const node = nodes[index];
      const present = cached(this.multipliers, node, () => []);
      const twin = present.find((each) => dotProduct(each.normal, normal) > Math.cos(SAME_DIRECTION));
      const held = extendBasis([...this.heldAt(node), ...present.map((each) => each.normal)], [], 1e-4);
      if (twin) {
        dofs.set(node, twin.dof);
      } else if (!dofs.has(node) && extendBasis([normal], held, SAME_DIRECTION).length > 0) {
        dofs.set(node, size + this.places.length);
        present.push({ normal, dof: size + this.places.length });
        this.places.push(node * dimension);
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

/** Round-off can leave a trace of a function that belongs to the layer behind the side. */
function withoutStrangers({ dofs, values }: Shape): Shape {
  const kept = Array.from(dofs, (_, index) => index).filter((index) => dofs[index] >= 0);
  return { dofs: kept.map((index) => dofs[index]), values: kept.map((index) => values[index]) };
}
