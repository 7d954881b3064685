// Springs and rigid boundaries: what is attached to the nodes of some sides, and does not prescribe them.
import { sum } from 'd3-array';
import { assembleSparse, assembleVector, type Term } from '../../assembly/assembler.ts';
import { testsOf } from '../../assembly/form.ts';
import type { Domain } from '../../assembly/points.ts';
import type { Report } from '../../diagnostics/diagnostic.ts';
import { add, dot, multiply, ZERO } from '../../expression/build.ts';
import { normalVector, offsetFrom } from '../../expression/calculus.ts';
import { evaluate } from '../../expression/compile.ts';
import type { Variables } from '../../expression/expression.ts';
import { trueMeasure } from '../../geometry/axis.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { bodiesOf } from '../../geometry/mesh/numbering.ts';
import { unitVector } from '../../geometry/vectors.ts';
import { norm } from '../../linear/vectors.ts';
import type { Part } from '../../model/model.ts';
import { motionField } from '../../problem/fields.ts';
import { notFinite } from '../../problem/not-finite.ts';
import type { Equilibrium, Setup } from '../../problem/problem.ts';
import { addScaled, type Constraints, type Equation } from '../../spaces/constraints.ts';
import type { ExtraDofs } from '../../spaces/extra-dofs.ts';
import { codes } from '../codes.ts';
import type { Conditions, Support } from '../conditions.ts';
import { finiteValues } from '../data.ts';
import { quadratureFor } from '../loads/cut-quadrature.ts';
import type { HeldNode } from './nodal-supports.ts';
import { asClamp } from './rigid-boundary.ts';
import { RigidFrame } from './rigid-frame.ts';
import { turnedBy } from './turn.ts';

/** The undeformed position of each node of a part. */
type NodesOn = (part: Part) => Map<number, number[]>;

export class Attachments {
  readonly terms: Term[];
  readonly loads: Term[];
  /** Those with values come first. */
  readonly equations: Equation[];
  readonly rigidNodes = new Set<number>();
  private readonly geometry: Geometry;
  private readonly domain: Domain;
  private readonly nodesOn: NodesOn;
  private readonly springs: { support: Support; term: Term }[];
  private readonly frames: RigidFrame[];

  constructor(
    { mesh, materials }: Setup,
    { springs, rigid }: Conditions,
    domain: Domain,
    nodesOn: NodesOn,
    extra: ExtraDofs,
  ) {
    this.geometry = mesh.geometry;
    this.domain = domain;
    this.nodesOn = nodesOn;
    this.springs = springs.map((support) => ({ support, term: springTerm(support, domain) }));
    this.frames = rigid.map((each) => {
      const nodes = new Map(each.parts.flatMap((part) => [...nodesOn(part)]));
      for (const node of nodes.keys()) this.rigidNodes.add(node);
      const stiffness = sum(
        each.parts,
        (part) => materials[part.patch]!.constants.mu * trueMeasure(mesh, part),
      );
      return new RigidFrame(each, nodes, extra, stiffness / mesh.geometry.size);
    });
    this.terms = [...this.springs.map(({ term }) => term), ...this.frames.flatMap(({ terms }) => terms)];
    this.loads = this.frames.flatMap(({ loads }) => loads);
    this.equations = [
      ...this.frames.flatMap(({ prescribed }) => prescribed.map(({ equation }) => equation)),
      ...this.frames.flatMap(({ equations }) => equations),
    ];
  }

  /** Half of a plate does not know of the other half. `slidesAt` tells the nodes that a sliding side holds. */
  reportTilts(slidesAt: (node: number) => boolean, report: Report): void {
    for (const { rigid } of this.frames) {
      if (rigid.turn || !rigid.parts.some((part) => [...this.nodesOn(part).keys()].some(slidesAt))) continue;
      const message =
        'This rigid boundary meets a sliding side, which does not keep it from tilting. ' +
        `If that side is a plane of symmetry, add \`turn: ${rigid.centre.length === 2 ? '0' : '(0, 0, 0)'}\`.`;
      report(codes.warning('rigid-may-tilt', rigid.source, message));
    }
  }

  /** One for each equation. Throws a ModelError if one is not finite. */
  values(variables: Variables): number[] {
    const values = this.frames.flatMap(({ prescribed, rigid: { source, force = [], torque = [] } }) => {
      const all = [...prescribed.map(({ value }) => value), ...force, ...torque].map((each) =>
        evaluate(each, variables),
      );
      if (!all.every(Number.isFinite))
        throw notFinite('A setting of this rigid boundary', source, { t: variables.t });
      return all.slice(0, prescribed.length);
    });
    return this.equations.map((_, index) => values[index] ?? 0);
  }

  /** The error for an equation that others contradict. */
  conflictAt(index: number): Error {
    const equation = this.equations[index];
    const { rigid } = this.frames.find((frame) => frame.equations.includes(equation)) ?? this.frames[0];
    const message =
      'Other supports hold these sides so that they cannot make this rigid motion. Remove one of the two.';
    return codes.fault('conflicting-values', rigid.source, message);
  }

  /** The forces that load the frames, along each axis. */
  frameLoads(loads: Float64Array): number[] {
    return this.frames.flatMap(({ dofs }) => dofs.flat().map((dof) => loads[dof]));
  }

  /** What they exert on the body. `reactions` has the force of each equation. */
  heldNodes({ coefficients, variables }: Equilibrium, reactions: Float64Array): HeldNode[] {
    const { dimension } = this.domain;
    const heldAt = (
      support: Support,
      position: number[],
      dofs: number[],
      forces: ReadonlyMap<number, number>,
    ): HeldNode => ({
      node: -1,
      position,
      motion: dofs.map((dof) => coefficients[dof]),
      force: dofs.map((dof) => forces.get(dof) ?? 0),
      claims: [{ support, direction: unitVector(dimension, 0), tier: 1 }],
    });
    const sprung = this.springs.flatMap(({ support, term }) => {
      const forces = new Map(
        [...assembleSparse([term], variables, coefficients)].map(([dof, value]) => [dof, -value]),
      );
      return [...this.nodesOn(support.part)].map(([node, position]) =>
        heldAt(
          support,
          position,
          position.map((_, axis) => node * dimension + axis),
          forces,
        ),
      );
    });
    let next = 0;
    const framed = this.frames.flatMap(({ prescribed, positions, dofs, rigid }) => {
      const forces = new Map<number, number>();
      for (const { equation } of prescribed)
        addScaled(
          forces,
          reactions[next++],
          new Map(equation.dofs.map((dof, k) => [dof, equation.factors[k]])),
        );
      return positions.map((position, node) => heldAt(asClamp(rigid)[0], position, dofs[node], forces));
    });
    return [...sprung, ...framed];
  }

  /** The rigid sides that no motion left to them can change the volume behind, and pistons, as supports of their normal motion. */
  walls(constraints: Constraints): Support[] {
    const { dimension } = this.domain;
    const normal = normalVector(dimension);
    const form = { integrand: dot(testsOf(motionField(dimension)), normal) };
    const mayPump = (parts: readonly Part[]): boolean => {
      const terms = parts.map((part) => ({ points: this.domain.quadrature(part), form }));
      const flux = assembleVector(terms, constraints.size);
      return norm(constraints.reduce(flux)) > 1e-4 * norm(flux);
    };
    return this.frames.flatMap(({ rigid }) => {
      const { boundary, parts, source, translation, turn, centre } = rigid;
      const pumped = bodiesOf(this.geometry).filter((body) =>
        mayPump(parts.filter(({ patch }) => body.includes(patch))),
      );
      if (pumped.length === 1) return [];
      const piston = pumped.length === 0 ? undefined : mayPump(parts) ? 'uneven' : 'even';
      const rotation = turnedBy(turn ?? [ZERO], offsetFrom(centre), false);
      const exprs = [
        dot(
          rotation.map((each, axis) => add(each, translation[axis] ?? 0)),
          normal,
        ),
      ];
      return parts.map((part): Support => ({
        setting: 'rigid',
        source,
        exprs,
        boundary,
        part,
        direction: 'normal',
        piston,
      }));
    });
  }
}

/** k u . v. Throws a ModelError unless k is finite and nowhere negative. */
function springTerm(spring: Support, domain: Domain): Term {
  const points = quadratureFor(domain, spring.part, spring.exprs);
  if (finiteValues(spring, points, domain.dimension, {})[0].some((stiffness) => stiffness < 0))
    throw codes.fault(
      'misplaced-condition',
      spring.source,
      '`spring` is negative on a part of this boundary. Use max(STIFFNESS, 0).',
    );
  const u = motionField(domain.dimension);
  return { points, form: { integrand: multiply(spring.exprs[0], dot(u, testsOf(u))) } };
}
