import { sum } from 'd3-array';
import type { Term } from '../../assembly/assembler.ts';
import { testOf, type Form } from '../../assembly/form.ts';
import { ListedPoints, type ListedPoint } from '../../assembly/listed-points.ts';
import { cached, memoised } from '../../cache.ts';
import { ignore, type Report } from '../../diagnostics/diagnostic.ts';
import { add, dot, field, multiply, variable, sum as sumOfExprs } from '../../expression/build.ts';
import { keyOf, type Field } from '../../expression/expression.ts';
import type { Tie } from '../../geometry/geometry.ts';
import { isOuterSide, partKey } from '../../geometry/parts.ts';
import { SideSearch } from '../../geometry/search/side-search.ts';
import { difference } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import { POINT_WEIGHT } from '../../spaces/chart.ts';
import type { Equation } from '../../spaces/constraints.ts';
import type { ExtraDofs } from '../../spaces/extra-dofs.ts';
import type { SplineSpace } from '../../spaces/spline-space.ts';
import { range } from '../../splines/tensor.ts';
import { rankOf } from '../subspaces.ts';
import { checkFootprint } from './footprint.ts';
import { mortarPoints, type Masters, type MortarPoint } from './mortar-points.ts';
import { facingCorners, pointJumps } from './point-jumps.ts';
import { meanJumps, type Jump, type MeanJump } from './mortar.ts';
import { findEmbedding, nestedNodes } from './nested.ts';
import { SideFunctions, type NodeSum } from './side-functions.ts';
import { slaveEquations, type SlaveNode } from './slave-equations.ts';

/** What the supports do with the nodes. */
export interface SupportedNodes {
  /** Those in which it is held directly. */
  directionsAt(node: number): number[][];
  hasMultiplier(node: number): boolean;
}

/** A bank that is finer by one factor is the slave. Else it is one that is softer by the other: a stiff slave hides its gaps. */
const CONTRAST = { nodes: 1.5, modulus: 10 };
const STIFFNESS = 'tie stiffness';
const jumpAlong = (axis: number): Field => field(`tie jump ${axis}`);
const forceAlong = (axis: number): Field => field(`tie force ${axis}`);

/**
 * The force holds the mean jump at zero. So the spring on that jump changes no solution: it only keeps the pivots of
 * a part that nothing but its ties holds from being zero.
 */
const tieForm = memoised((components: number): Form => {
  const terms = range(components).map((axis) => {
    const [jump, force] = [jumpAlong(axis), forceAlong(axis)];
    const total = add(force, multiply(variable(STIFFNESS), jump));
    return add(multiply(total, testOf(jump)), multiply(jump, testOf(force)));
  });
  return { integrand: sumOfExprs(terms) };
});

/** The true jump is zero, so this is consistent. It holds what the slave's multipliers are too coarse to see. */
const springForm = memoised((components: number): Form => {
  const jumps = range(components).map(jumpAlong);
  return { integrand: multiply(variable(STIFFNESS), dot(jumps, jumps.map(testOf))) };
});

/** Joins a space's first field, which is nodal, across the ties: exactly where the functions nest, and else by mortar. */
export class Ties {
  /** Each gives a node of a slave side in those of its master. */
  readonly equations: Equation[];
  /** For each such node, its masters. */
  readonly mastersOf: ReadonlyMap<number, NodeSum>;
  readonly terms: Term[] = [];
  /** Pairs of nodes at one place, which a mortar join makes equal only in the mean. */
  readonly facingCorners: number[][] = [];
  /** Each makes a held corner move as its periodic image. The supports must agree with these. */
  readonly periodicCorners: Equation[] = [];
  private readonly report: Report;
  private readonly space: SplineSpace;
  private readonly extra: ExtraDofs;
  private readonly moduli: readonly number[];
  private readonly supported: SupportedNodes;
  private readonly components: number;
  private readonly slaves: SlaveNode[] = [];
  private readonly sides = new Map<string, SideFunctions>();
  /** How often each node stands on a side of a tie. */
  private readonly uses = new Map<number, number>();

  /** `moduli` has each patch's shear modulus. */
  constructor(
    space: SplineSpace,
    extra: ExtraDofs,
    moduli: readonly number[],
    supported: SupportedNodes,
    report: Report = ignore,
  ) {
    const { ties } = space.mesh.geometry;
    this.space = space;
    this.extra = extra;
    this.report = report;
    this.moduli = moduli;
    this.supported = supported;
    this.components = space.fields[0].splines[0].length;
    for (const side of ties.flatMap(({ banks }) => banks.flat())) this.functionsOn(side);
    for (const { nodes } of this.sides.values())
      for (const node of nodes) this.uses.set(node, (this.uses.get(node) ?? 0) + 1);
    for (const tie of ties) {
      if (!tie.embedding) {
        this.joinUnlike(tie);
        continue;
      }
      const [slave, master] = tie.banks.map(([side]) => this.functionsOn(side));
      this.addNested(slave, nestedNodes(slave, master, tie.embedding, true) as NodeSum[]);
    }
    this.mastersOf = new Map(this.slaves.map(({ node, masters }) => [node, masters]));
    this.equations = slaveEquations(this.slaves, this.components, (node) => supported.directionsAt(node));
  }

  private functionsOn(side: Part): SideFunctions {
    return cached(this.sides, partKey(side), () => new SideFunctions(this.space, side));
  }

  private joinUnlike({ banks, reach, shift }: Tie): void {
    const { geometry } = this.space.mesh;
    const choices = [0, 1]
      .filter((index) => banks[index].every((side) => !isOuterSide(geometry, side)))
      .map((index) =>
        this.choiceOf(
          banks[index],
          banks[1 - index],
          reach,
          shift?.map((value) => (index === 0 ? -value : value)),
        ),
      );
    const nodesOf = ({ slaves }: Choice): number => sum(slaves, ({ nodes }) => nodes.length);
    const meritOf = (own: Choice): number[] => [
      Number(own.nested.every((each) => each)),
      Number(choices.some((other) => nodesOf(own) >= CONTRAST.nodes * nodesOf(other))),
      Number(choices.some((other) => other.modulus > CONTRAST.modulus * own.modulus)),
      nodesOf(own),
    ];
    const { slaves, masters, nested } = choices.reduce((a, b) => {
      const margin = difference(meritOf(b), meritOf(a)).find((each) => each !== 0) ?? 0;
      return margin > 0 ? b : a;
    });
    const modulus = Math.min(...banks.flat().map(({ patch }) => this.moduli[patch]));
    const isTaken = (node: number): boolean =>
      this.supported.directionsAt(node).length > 0 ||
      this.supported.hasMultiplier(node) ||
      (this.uses.get(node) as number) > 1;
    const footprint: MortarPoint[] = [];
    slaves.forEach((slave, index) => {
      const nodes = nested[index];
      if (nodes) return this.addNested(slave, nodes);
      const own = new SideSearch([slave], 2 * reach);
      const points = [...mortarPoints(slave, own, masters)];
      this.addMortar(meanJumps(slave, points, isTaken), modulus);
      this.addSprings(
        masters.all.flatMap((master) => pointJumps(master, slave, own)),
        modulus,
      );
      const corners = masters.all.flatMap((master) => facingCorners(slave, master, 2 * reach));
      if (shift) this.addPeriodicCorners(corners);
      else this.facingCorners.push(...corners);
      for (const point of points) if (isOuterSide(geometry, point.master.side)) footprint.push(point);
    });
    checkFootprint(geometry, footprint, this.report);
  }

  /** `shift` takes the facing bank onto this one. */
  private choiceOf(bank: readonly Part[], facing: readonly Part[], reach: number, shift?: number[]): Choice {
    const { geometry } = this.space.mesh;
    const all = facing.map((side) => new SideFunctions(this.space, side, shift));
    const bySide = new Map(all.map((master) => [master.side, master]));
    // The reach has been checked at samples only.
    const masters: Masters = {
      all,
      search: new SideSearch(all, 2 * reach),
      of: ({ side }) => bySide.get(side)!,
    };
    const slaves = bank.map((side) => this.functionsOn(side));
    // A support's multiplier needs its node to be free of the other bank's supports.
    const isGuided = ({ nodes }: SideFunctions): boolean =>
      nodes.some((node) => this.supported.hasMultiplier(node));
    const nested = slaves.map((slave) => {
      if (isGuided(slave)) return undefined;
      const found = findEmbedding(slave, masters, geometry.size);
      if (!found || isGuided(found.master)) return undefined;
      const sums = nestedNodes(slave, found.master, found.embedding, false);
      // A support that holds both ends would take in their traction, and with it a couple.
      return shift && sums?.some((each, at) => this.areHeldAlike(slave.nodes[at], each)) ? undefined : sums;
    });
    const modulus = Math.max(...bank.map(({ patch }) => this.moduli[patch]));
    return { slaves, nested, modulus, masters };
  }

  private areHeldAlike(node: number, masters: NodeSum): boolean {
    const own = this.supported.directionsAt(node);
    return [...masters.keys()].some((master) => {
      const theirs = this.supported.directionsAt(master);
      return own.length > 0 && rankOf([...own, ...theirs]) < rankOf(own) + rankOf(theirs);
    });
  }

  /** No multiplier stands at a held corner. */
  private addPeriodicCorners(corners: readonly number[][]): void {
    for (const pair of corners.filter(([slave]) => this.supported.directionsAt(slave).length > 0))
      for (const axis of range(this.components))
        this.periodicCorners.push({ dofs: this.dofsOf(pair, axis), factors: [1, -1] });
  }

  private addNested(slave: SideFunctions, sums: readonly NodeSum[]): void {
    slave.nodes.forEach((node, index) => {
      const masters = sums[index];
      if (masters.size > 1 || !masters.has(node)) this.slaves.push({ node, masters });
    });
  }

  private addMortar(jumps: readonly MeanJump[], modulus: number): void {
    const points = jumps.map((each) => {
      const point = this.pointOf(each, modulus);
      for (const axis of range(this.components)) {
        const multiplier = this.extra.addMultiplier(each.node * this.components);
        point.shapes[keyOf(forceAlong(axis))] = { dofs: [multiplier], values: [1] };
      }
      return point;
    });
    this.terms.push({ points: new ListedPoints(points), form: tieForm(this.components) });
  }

  private addSprings(jumps: readonly Jump[], modulus: number): void {
    if (jumps.length === 0) return;
    const points = new ListedPoints(jumps.map((each) => this.pointOf(each, modulus)));
    this.terms.push({ points, form: springForm(this.components) });
  }

  private pointOf({ jump, stiffness }: Jump, modulus: number): ListedPoint {
    const shapes: ListedPoint['shapes'] = {};
    for (const axis of range(this.components))
      shapes[keyOf(jumpAlong(axis))] = {
        dofs: this.dofsOf([...jump.keys()], axis),
        values: [...jump.values()],
      };
    return { variables: { [POINT_WEIGHT]: 1, [STIFFNESS]: modulus * stiffness }, shapes };
  }

  private dofsOf(nodes: readonly number[], axis: number): number[] {
    return nodes.map((node) => node * this.components + axis);
  }
}

/** One bank of a tie as the slave. */
interface Choice {
  slaves: SideFunctions[];
  masters: Masters;
  /** For each slave that nests, its nodes in those of a master. */
  nested: (NodeSum[] | undefined)[];
  modulus: number;
}
