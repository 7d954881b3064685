import { assembleSparse } from '../assembly/assembler.ts';
import { Evaluator, measuresOf } from '../assembly/evaluator.ts';
import { testsOf, type Form, type ProcedureRun } from '../assembly/form.ts';
import type { Domain, PointSet } from '../assembly/points.ts';
import { cached } from '../cache.ts';
import { divide, dot, multiply, subtract, sum, variable, ZERO } from '../expression/build.ts';
import { normalVector } from '../expression/calculus.ts';
import { COORDINATES, fieldsOf, type Expr, type Field, type Variables } from '../expression/expression.ts';
import {
  applied,
  cofactor,
  determinant,
  isotropic,
  plus,
  vectorGradient,
  type Tensor,
} from '../expression/tensor.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { actingOn, isSide, neighbourOf, partKey } from '../geometry/parts.ts';
import { crossProduct, moved, unitVector } from '../geometry/vectors.ts';
import type { Part } from '../model/model.ts';
import { fromComponents, motionField } from '../problem/fields.ts';
import type { Solution, View } from '../problem/problem.ts';
import { range } from '../splines/tensor.ts';
import type { Load, Support } from './conditions.ts';
import { quadratureFor } from './loads/cut-quadrature.ts';
import { forceOf } from './loads/loads.ts';
import { splitForce } from './subspaces.ts';

/** A force, and its moment about the origin: three components each. */
export type Wrench = ReturnType<Solution['supportLoad']>;

export const NO_WRENCH: Wrench = { force: [0, 0, 0], moment: [0, 0, 0] };

export function withForceAt(
  { force, moment }: Wrench,
  position: readonly number[],
  added: readonly number[],
): Wrench {
  return {
    force: force.map((value, axis) => value + (added[axis] ?? 0)),
    moment: moved(moment, 1, crossProduct(position, added)),
  };
}

export function sumOfWrenches(wrenches: readonly Wrench[]): Wrench {
  return wrenches.reduce(
    (total, { force, moment }) => ({
      force: moved(total.force, 1, force),
      moment: moved(total.moment, 1, moment),
    }),
    NO_WRENCH,
  );
}

export interface StressedBody {
  geometry: Geometry;
  view: Pick<View, 'domain' | 'fields' | 'finiteStrain'>;
  supports: readonly Support[];
  loads: readonly Load[];
  /** The test functions, with the view's quadrature on sides. */
  tests: { domain: Domain };
  /** For each patch, the part of the true stress that the weak form leaves out, if it leaves any. */
  omittedStress?: Tensor[];
}

/** What one support exerts across one side, according to the stress there. */
export interface Traction {
  support: Support;
  /** Of the stress that the weak form has: its resultant, and its work on each test function that it reaches. */
  resultant: Wrench;
  works: Map<number, number>;
  /** The resultant of the stress that the weak form leaves out. */
  omitted: Wrench;
}

const COMPONENTS = COORDINATES.map((axis) => `traction ${axis}`);

/** The work of a traction that is given point by point, in 2D and in 3D. */
const WORK_FORMS = [2, 3].map((dimension): Form => {
  const results = COMPONENTS.slice(0, dimension);
  const integrand = dot(results.map(variable), testsOf(motionField(dimension)));
  return { integrand, procedures: [{ arguments: [], results }] };
});

/**
 * The stress on each supported side, less the loads there. It is less accurate than the residual, but tells apart
 * the supports that hold one function, which the residual cannot.
 */
export class Tractions {
  readonly body: StressedBody;
  private readonly sides = new Map<string, SupportedSide>();

  constructor(body: StressedBody) {
    this.body = body;
    const onSides = body.supports.filter(({ part }) => isSide(part));
    const supportsOn = Map.groupBy(onSides, ({ part }) => partKey(part));
    for (const { part } of onSides) {
      const opposite = neighbourOf(body.geometry, part)?.side;
      for (const [side, other] of [
        [part, opposite],
        [opposite, part],
      ]) {
        if (!side) continue;
        const tiers = [side, other].map((each) => (each && supportsOn.get(partKey(each))) ?? []);
        cached(this.sides, partKey(side), () => new SupportedSide(body, side, tiers));
      }
    }
  }

  /** Gives the tractions of a support in one solution, each side computed when it is first needed. */
  in(coefficientsFor: Solution['coefficientsFor'], variables: Variables): (support: Support) => Traction[] {
    const known = new Map<SupportedSide, Traction[]>();
    return (support) =>
      [support.part, neighbourOf(this.body.geometry, support.part)?.side]
        .flatMap((part) => (part && this.sides.get(partKey(part))) ?? [])
        .flatMap((side) => cached(known, side, () => side.tractions(coefficientsFor, variables)))
        .filter((traction) => traction.support === support);
  }
}

interface SideRule {
  points: PointSet;
  testPoints: PointSet;
  /** The position, the normal, the traction that the weak form has, and the one that it omits. */
  evaluator: Evaluator;
  fields: Field[];
}

class SupportedSide {
  /** The side's own supports, and then those of the side that it is joined to, which take what the former leave free. */
  readonly tiers: readonly Support[][];
  private readonly body: StressedBody;
  private readonly side: Part;
  private rule: SideRule | undefined;

  constructor(body: StressedBody, side: Part, tiers: readonly Support[][]) {
    this.body = body;
    this.side = side;
    this.tiers = tiers;
  }

  tractions(coefficientsFor: Solution['coefficientsFor'], variables: Variables): Traction[] {
    const { points, testPoints, evaluator, fields } = (this.rule ??= this.createRule());
    const { dimension } = this.body.geometry;
    const values = evaluator.values(points, variables, coefficientsFor(fields));
    const [positions, normals, weak, omitted] = range(4).map((vector) =>
      range(points.size).map((point) =>
        range(dimension).map((axis) => values[vector * dimension + axis][point]),
      ),
    );
    const sharesOf = (force: number[], point: number): number[][] => {
      const directionOf = ({ direction }: Support): number[] =>
        direction === 'normal' ? normals[point] : unitVector(dimension, direction);
      const finite = force.map((value) => (Number.isFinite(value) ? value : 0));
      return splitForce(
        finite,
        this.tiers.map((tier) => tier.map(directionOf)),
      ).flat();
    };
    const measures = measuresOf(points);
    const resultantOf = (forces: readonly number[][]): Wrench =>
      forces.reduce(
        (total, force, point) =>
          withForceAt(
            total,
            positions[point],
            force.map((value) => value * measures[point]),
          ),
        NO_WRENCH,
      );
    const weakShares = weak.map(sharesOf);
    const omittedShares = this.body.omittedStress ? omitted.map(sharesOf) : [];
    return this.tiers.flat().map((support, index) => {
      const forces = weakShares.map((shares) => shares[index]);
      return {
        support,
        resultant: resultantOf(forces),
        works: worksOf(forces, testPoints),
        omitted: resultantOf(omittedShares.map((shares) => shares[index])),
      };
    });
  }

  private createRule(): SideRule {
    const { side } = this;
    const { geometry, view, tests, omittedStress } = this.body;
    const { dimension } = geometry;
    const table = view.fields[side.patch];
    const normal = normalVector(dimension);
    const area = view.finiteStrain ? deformedArea(normal, table.J as Expr) : normal;
    const loads = actingOn(this.body.loads, side);
    const forces = loads.map((load) =>
      load.isPressure ? area.map((each) => multiply(-1, multiply(load.exprs[0], each))) : forceOf(load),
    );
    const stress = fromComponents((suffix) => table[`s${suffix}`] ?? ZERO);
    const omitted = omittedStress ? applied(omittedStress[side.patch], normal) : normal.map(() => ZERO);
    const weak = applied(stress, area).map((each, axis) =>
      subtract(each, sum([omitted[axis], ...forces.map((force) => force[axis])])),
    );
    const exprs = [...COORDINATES.slice(0, dimension).map(variable), ...normal, ...weak, ...omitted];
    const data = loads.flatMap((load) => load.exprs);
    const [points, testPoints] = [view, tests].map(({ domain }) => quadratureFor(domain, side, data));
    return { points, testPoints, evaluator: new Evaluator(exprs), fields: fieldsOf(exprs) };
  }
}

/** Nanson's n da / dA = J F^-T N. The volume ratio J holds the change of a sheet's thickness. */
function deformedArea(normal: readonly Expr[], volumeRatio: Expr): Expr[] {
  const F = plus(isotropic(3), vectorGradient(motionField(normal.length)));
  return applied(cofactor(F), normal).map((each) => multiply(divide(volumeRatio, determinant(F)), each));
}

function worksOf(forces: readonly number[][], points: PointSet): Map<number, number> {
  const run: ProcedureRun = ({ first, count }, { results }) =>
    results.forEach((lanes, axis) => {
      for (let lane = 0; lane < count; lane++) lanes[lane] = forces[first + lane][axis];
    });
  return assembleSparse([{ points, form: WORK_FORMS[forces[0].length - 2], runs: [run] }]);
}
