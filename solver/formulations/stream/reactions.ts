import { Evaluator } from '../../assembly/evaluator.ts';
import { wholePatch, type Domain } from '../../assembly/points.ts';
import { cached } from '../../cache.ts';
import type { Load, Support } from '../../conditions/conditions.ts';
import { rotation, translation } from '../../conditions/free-modes/rigid-motions.ts';
import { quadratureFor } from '../../conditions/loads/cut-quadrature.ts';
import { forceOf } from '../../conditions/loads/loads.ts';
import { FluxTrace } from '../../conditions/supports/flux-trace.ts';
import { apply, dot, isConstant, multiply } from '../../expression/build.ts';
import { offsetFrom } from '../../expression/calculus.ts';
import type { Expr, Variables } from '../../expression/expression.ts';
import { bodiesOf } from '../../geometry/mesh/numbering.ts';
import { acrossOf, alongOf, partKey } from '../../geometry/parts.ts';
import { crossProduct, moved } from '../../geometry/vectors.ts';
import { motionField } from '../../problem/fields.ts';
import { combinations, range } from '../../splines/tensor.ts';
import type { FluxResidual, TestedMomentum } from './flux-residual.ts';
import { fluxesOn } from './pressure.ts';
import type { StreamSupports } from './supports.ts';

/** What some supports exert on one flux function. It is no force until it works on a motion. */
interface Share {
  supports: readonly Support[];
  dof: number;
  work: number;
}

/** One portion of a resultant: the work of a boundary's supports on a motion along one axis. */
interface Portion {
  boundary: number;
  value: number;
}

export interface ReactionInputs {
  tester: FluxResidual;
  tested: TestedMomentum;
  /** What the pressure leaves of the residual. */
  remainder: Float64Array;
  supports: StreamSupports;
  loads: readonly Load[];
  variables: Variables;
  /** Whether moments take the displaced positions. */
  deforms: boolean;
}

/**
 * For each boundary, the force and the moment about the origin of its supports: their work on the Raviart-Thomas
 * interpolant of a rigid motion. On a curved patch that misses equilibrium by the error of interpolation, which is
 * handed back to the supports in proportion to what they carry.
 */
export function reactionsOf(inputs: ReactionInputs): Map<number, { force: number[]; moment: number[] }> {
  const { domain } = inputs.tester;
  const { geometry } = domain.space.mesh;
  const { dimension, centre } = geometry;
  const reactions = new Map<number, { force: number[]; moment: number[] }>();
  const record = (portions: readonly Portion[], kind: 'force' | 'moment', axis: number): void => {
    for (const { boundary, value } of portions)
      cached(reactions, boundary, () => ({ force: [0, 0, 0], moment: [0, 0, 0] }))[kind][axis] += value;
  };
  const allShares = sharesOf(inputs);
  for (const body of bodiesOf(geometry)) {
    const shares = allShares.filter(({ supports }) => body.includes(supports[0].part.patch));
    const loads = inputs.loads.filter(({ part }) => body.includes(part.patch));
    const portionsFor = (motion: readonly Expr[]): Portion[] => workOn(inputs, shares, motion);
    const balancedFor = (motion: readonly Expr[]): Portion[] =>
      summingTo(portionsFor(motion), -workOfLoads(domain, loads, motion, inputs.variables).net);
    for (const axis of range(dimension)) record(balancedFor(translation(dimension, axis)), 'force', axis);
    for (const axis of domain.space.mesh.kinematics.rigidMotions.rotations) {
      record(balancedFor(rotation(offsetFrom(centre), axis)), 'moment', axis);
      if (inputs.deforms) record(portionsFor(rotation(motionField(dimension), axis)), 'moment', axis);
    }
  }
  for (const reaction of reactions.values())
    reaction.moment = moved(reaction.moment, 1, crossProduct(centre, reaction.force));
  return reactions;
}

/** The work of some loads on a motion, and the integral of its magnitude. */
export function workOfLoads(
  domain: Domain,
  loads: readonly Load[],
  motion: readonly Expr[],
  variables: Variables,
): { net: number; gross: number } {
  const evaluators = new Map<Expr[], Evaluator>();
  const total = { net: 0, gross: 0 };
  for (const load of loads) {
    const work = dot(forceOf(load), motion);
    const evaluator = cached(evaluators, load.exprs, () => new Evaluator([work, apply('abs', work)]));
    const [net, gross] = evaluator.integrals(quadratureFor(domain, load.part, load.exprs), variables);
    total.net += net;
    total.gross += gross;
  }
  return total;
}

/**
 * A wall has its own shear. The rest of a flux's residual belongs to the wall that it crosses, or else in equal
 * parts to the other supports that touch it.
 */
function sharesOf({ tester: { fluxes }, tested, remainder, supports }: ReactionInputs): Share[] {
  const shares: Share[] = [];
  for (const [wall, shear] of tested.shears) {
    shear.forEach((work, dof) => {
      if (work !== 0) shares.push({ supports: wall.supports, dof, work });
    });
  }
  const crossed = new Map<number, Support[][]>();
  const touched = new Map<number, Support[][]>();
  const claim = (claims: Map<number, Support[][]>, dofs: readonly number[], own: Support[]): void =>
    dofs.forEach((dof) => cached(claims, dof, () => []).push(own));
  for (const { side, holdsNormal, holdsTangent, supports: own } of supports.walls) {
    if (holdsNormal) claim(crossed, fluxesOn(fluxes, side, [acrossOf(side)]), own);
    if (holdsNormal && holdsTangent) claim(touched, fluxesOn(fluxes, side, alongOf(side)), own);
  }
  for (const own of Map.groupBy(supports.points, ({ part }) => partKey(part)).values())
    claim(touched, fluxesOn(fluxes, own[0].part), own);
  for (const [dof, owners] of new Map([...touched, ...crossed]))
    for (const own of owners) shares.push({ supports: own, dof, work: remainder[dof] / owners.length });
  return shares;
}

/** Axis by axis, since the components on one side may belong to different boundaries. */
function workOn(
  { tester: { domain }, tested, variables }: ReactionInputs,
  shares: readonly Share[],
  motion: readonly Expr[],
): Portion[] {
  const { dimension } = domain;
  const patches = new Set(shares.map(({ supports }) => supports[0].part.patch));
  return motion.flatMap((component, axis) => {
    if (isConstant(component, 0)) return [];
    const velocity = translation(dimension, axis).map((each) => multiply(each, component));
    const interpolant = new Float64Array(tested.residual.length);
    for (const [patch, direction] of combinations([[...patches], range(dimension)])) {
      const trace = new FluxTrace(domain, wholePatch(patch, dimension), direction, velocity);
      trace.forEachValue((dof, value) => (interpolant[dof] = value), variables, tested.coefficients);
    }
    return shares.flatMap(({ supports, dof, work }) => {
      const owner =
        supports.find(({ direction }) => direction === axis) ??
        supports.find(({ direction }) => direction === 'normal');
      return owner ? [{ boundary: owner.boundary, value: work * interpolant[dof] }] : [];
    });
  });
}

function summingTo(portions: readonly Portion[], total: number): Portion[] {
  const defect = portions.reduce((rest, { value }) => rest - value, total);
  const gross = portions.reduce((sum, { value }) => sum + Math.abs(value), 0);
  return gross === 0
    ? []
    : portions.map(({ boundary, value }) => ({
        boundary,
        value: value + (defect * Math.abs(value)) / gross,
      }));
}
