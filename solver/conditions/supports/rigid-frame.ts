import type { Term } from '../../assembly/assembler.ts';
import { testOf, testsOf } from '../../assembly/form.ts';
import { ListedPoints, type ListedPoint } from '../../assembly/listed-points.ts';
import {
  add,
  constant,
  divide,
  dot,
  field,
  multiply,
  negate,
  subtract,
  sum,
} from '../../expression/build.ts';
import { keyOf, type Expr, type Field } from '../../expression/expression.ts';
import { cross } from '../../expression/tensor.ts';
import { difference, distance, moved, unitVector } from '../../geometry/vectors.ts';
import { POINT_WEIGHT } from '../../spaces/chart.ts';
import type { Equation } from '../../spaces/constraints.ts';
import type { ExtraDofs } from '../../spaces/extra-dofs.ts';
import { range } from '../../splines/tensor.ts';
import type { RigidBoundary } from './rigid-boundary.ts';
import { axialVector, turnedBy } from './turn.ts';

/** Of the frame's stiffness. With this compliance, a rigidity that other supports ensure already is no fault. */
const COMPLIANCE = 1e-10;

/**
 * A rigid boundary as a frame of nodes: one at its centre, and one at the end of an arm along each axis. Its sides
 * follow the frame linearly, and the arms keep their lengths and angles.
 */
export class RigidFrame {
  readonly rigid: RigidBoundary;
  /** For each of its nodes, the undeformed position and the dofs. */
  readonly positions: number[][];
  readonly dofs: number[][];
  /** Equations with their values, and those whose value is zero. */
  readonly prescribed: { equation: Equation; value: Expr }[] = [];
  readonly equations: Equation[] = [];
  readonly terms: Term[] = [];
  readonly loads: Term[] = [];
  private readonly length: number;
  private readonly shapes: ListedPoint['shapes'] = {};

  /** `nodes` has the position of each node of its sides. `stiffness` is about that of the body behind them. */
  constructor(
    rigid: RigidBoundary,
    nodes: ReadonlyMap<number, number[]>,
    extra: ExtraDofs,
    stiffness: number,
  ) {
    const { centre, boundary } = rigid;
    const axes = range(centre.length);
    const place = [...nodes.keys()][0] * axes.length;
    this.rigid = rigid;
    this.length = [...nodes.values()].reduce(
      (most, position) => Math.max(most, 2 * distance(position, centre)),
      0,
    );
    this.positions = [
      centre,
      ...axes.map((axis) => moved(centre, this.length, unitVector(axes.length, axis))),
    ];
    this.dofs = this.positions.map((_, node) =>
      axes.map((axis) => extra.addMotion(place, `${boundary} ${node} ${axis}`)),
    );
    const [middle, ...ends] = this.dofs.map((dofs, node) =>
      dofs.map((dof, axis) => this.fieldFor(`frame ${node} ${axis}`, dof)),
    );
    const changes = ends.map((end) => end.map((each, axis) => subtract(each, middle[axis])));
    const arms = changes.map((change, j) =>
      change.map((each, axis) => add(axis === j ? this.length : 0, rigid.isFinite ? each : 0)),
    );

    this.prescribe();
    if (!rigid.turn && rigid.isFinite)
      this.keepRigid(arms, changes.map(testsOf), () => extra.addMultiplier(place), stiffness);
    else if (!rigid.turn) this.keepRigidLinearly();
    for (const [node, position] of nodes) this.carry(node, position);

    // The virtual rotation is the sum of arm x d(arm), over twice their squared length.
    const torque = rigid.torque && axialVector(rigid.torque);
    const turning = torque ? arms.map((arm, j) => dot(torque, cross(arm, testsOf(changes[j])))) : [];
    const work = add(
      rigid.force ? dot(rigid.force, testsOf(middle)) : 0,
      divide(sum(turning), 2 * this.length ** 2),
    );
    if (rigid.force ?? rigid.torque) this.loads.push(this.termOf(negate(work)));
  }

  private prescribe(): void {
    const { translation, turn, isFinite, centre } = this.rigid;
    const [middle, ...ends] = this.dofs;
    translation.forEach(
      (value, axis) =>
        value && this.prescribed.push({ equation: { dofs: [middle[axis]], factors: [1] }, value }),
    );
    for (const [j, end] of turn ? ends.entries() : []) {
      const arm = difference(this.positions[j + 1], centre).map(constant);
      turnedBy(turn!, arm, isFinite).forEach((value, axis) =>
        this.prescribed.push({ equation: { dofs: [end[axis], middle[axis]], factors: [1, -1] }, value }),
      );
    }
  }

  /** The frame's linear strain vanishes. */
  private keepRigidLinearly(): void {
    const [middle, ...ends] = this.dofs;
    for (const [j, k] of pairsUpTo(ends.length))
      this.equations.push({
        dofs: [ends[j][k], ends[k][j], middle[k], middle[j]],
        factors: [1, 1, -1, -1],
        isHomogeneous: true,
      });
  }

  /** Its Green strain vanishes, by a multiplier for each component. The spring beside it only keeps pivots from being zero. */
  private keepRigid(
    arms: readonly Expr[][],
    tests: readonly Expr[][],
    addMultiplier: () => number,
    stiffness: number,
  ): void {
    const { length } = this;
    const terms = pairsUpTo(arms.length).map(([j, k]) => {
      const force = this.fieldFor(`frame force ${j} ${k}`, addMultiplier());
      const misfit = divide(subtract(dot(arms[j], arms[k]), j === k ? length ** 2 : 0), 2 * length);
      const variation = divide(add(dot(tests[j], arms[k]), dot(arms[j], tests[k])), 2 * length);
      const total = add(force, multiply(stiffness, misfit));
      return add(
        multiply(total, variation),
        multiply(testOf(force), subtract(misfit, multiply(COMPLIANCE / stiffness, force))),
      );
    });
    this.terms.push(this.termOf(sum(terms)));
  }

  private carry(node: number, position: readonly number[]): void {
    const shares = difference(position, this.rigid.centre).map((offset) => offset / this.length);
    const factors = [1, shares.reduce((all, share) => all + share, -1), ...shares.map((share) => -share)];
    for (const axis of position.keys()) {
      const dofs = [node * position.length + axis, ...this.dofs.map((own) => own[axis])];
      this.equations.push({ dofs, factors });
    }
  }

  private fieldFor(name: string, dof: number): Field {
    this.shapes[keyOf(field(name))] = { dofs: [dof], values: [1] };
    return field(name);
  }

  private termOf(integrand: Expr): Term {
    return {
      points: new ListedPoints([{ variables: { [POINT_WEIGHT]: 1 }, shapes: this.shapes }]),
      form: { integrand },
    };
  }
}

function pairsUpTo(count: number): number[][] {
  return range(count).flatMap((j) => range(j + 1).map((k) => [j, k]));
}
