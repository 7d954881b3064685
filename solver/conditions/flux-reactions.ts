import { Evaluator } from '../assembly/evaluator.ts';
import { wholePatch, type Domain } from '../assembly/points.ts';
import type { SplineDomain } from '../assembly/spline-domain.ts';
import { cached } from '../cache.ts';
import { apply, dot, isConstant, multiply } from '../expression/build.ts';
import { offsetFrom } from '../expression/calculus.ts';
import type { Expr, Variables } from '../expression/expression.ts';
import { bodiesOf } from '../geometry/mesh/numbering.ts';
import { acrossOf, alongOf, partKey } from '../geometry/parts.ts';
import { crossProduct, moved } from '../geometry/vectors.ts';
import type { Solution } from '../problem/problem.ts';
import { combinations, range } from '../splines/tensor.ts';
import type { Load, Support } from './conditions.ts';
import { rotation, translation } from './free-modes/rigid-motions.ts';
import { quadratureFor } from './loads/cut-quadrature.ts';
import { forceOf } from './loads/loads.ts';
import { fluxesOn, FluxTrace } from './supports/flux-trace.ts';
import type { Wall } from './supports/walls.ts';
import { NO_WRENCH, sumOfWrenches, type Traction, type Tractions, type Wrench } from './tractions.ts';

/** What some supports exert on one flux function. It is no force until it works on a motion. */
export interface Share {
  supports: readonly Support[];
  dof: number;
  work: number;
}

/** One portion of a resultant: the work of a boundary's supports on a motion along one axis. */
interface Portion {
  boundary: number;
  value: number;
}

export interface FluxForces {
  /** Its first field is a Piola field. */
  domain: SplineDomain;
  /** Those that hold rows of fluxes, and the supports on corners. */
  walls: readonly Wall[];
  points: readonly Support[];
  /** For each flux, the work of these together. */
  residual: Float64Array;
  /** What other supports exert. */
  shares: readonly Share[];
  tractions: Tractions;
  coefficientsFor: Solution['coefficientsFor'];
  variables: Variables;
}

/**
 * For each boundary, the force and the moment about the origin of its supports: those of the stress on its sides,
 * plus the work of what that leaves of the residual on the interpolant of a rigid motion. On a curved patch the sum
 * misses equilibrium by the error of interpolation, which is handed back in proportion to what the supports carry.
 */
export function fluxReactions(forces: FluxForces): Map<number, Wrench> {
  const { domain, walls, variables } = forces;
  const { geometry, kinematics } = domain.space.mesh;
  const { dimension, centre } = geometry;
  const { supports, loads: allLoads, omittedStress } = forces.tractions.body;
  const held = new Set(walls.flatMap((wall) => wall.supports));
  const allTractions = supports
    .filter((each) => held.has(each))
    .flatMap(forces.tractions.in(forces.coefficientsFor, variables));
  const allShares = [...forces.shares, ...remaindersOf(forces, allTractions)];

  const reactions = new Map<number, Wrench>();
  const record = (portions: readonly Portion[], kind: keyof Wrench, axis: number): void => {
    for (const { boundary, value } of portions)
      cached(reactions, boundary, () => structuredClone(NO_WRENCH))[kind][axis] += value;
  };
  for (const body of bodiesOf(geometry)) {
    const shares = allShares.filter((share) => body.includes(share.supports[0].part.patch));
    const tractions = allTractions.filter(({ support }) => body.includes(support.part.patch));
    const loads = allLoads.filter(({ part }) => body.includes(part.patch));
    const portionsFor = (motion: readonly Expr[], pick: (resultant: Wrench) => number): Portion[] => [
      ...tractions.map(({ support, resultant }) => ({ boundary: support.boundary, value: pick(resultant) })),
      ...workOn(domain, shares, motion),
    ];
    const balanced = (portions: Portion[], motion: readonly Expr[]): Portion[] =>
      summingTo(portions, -workOfLoads(domain, loads, motion, variables).net);
    for (const axis of range(dimension)) {
      const motion = translation(dimension, axis);
      record(
        balanced(
          portionsFor(motion, ({ force }) => force[axis]),
          motion,
        ),
        'force',
        axis,
      );
    }
    for (const axis of kinematics.rigidMotions.rotations) {
      const motion = rotation(offsetFrom(centre), axis);
      const portions = portionsFor(
        motion,
        ({ force, moment }) => moment[axis] - crossProduct(centre, force)[axis],
      );
      // A part of the stress is not symmetric, and balances no moments.
      record(omittedStress ? portions : balanced(portions, motion), 'moment', axis);
    }
  }
  const weak = new Set(omittedStress && forces.shares.flatMap((share) => share.supports));
  const physical = [
    ...allTractions,
    ...supports
      .filter((each) => weak.has(each))
      .flatMap(forces.tractions.in(forces.coefficientsFor, variables)),
  ];
  for (const [boundary, { force, moment }] of reactions) {
    const own = physical.filter(({ support }) => support.boundary === boundary);
    const aboutOrigin = { force, moment: moved(moment, 1, crossProduct(centre, force)) };
    reactions.set(boundary, sumOfWrenches([aboutOrigin, ...own.map(({ omitted }) => omitted)]));
  }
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

/** What the tractions leave of a flux's residual belongs to the walls that it crosses, or else runs along, or else to corners. */
function remaindersOf(
  { domain, walls, points, residual }: FluxForces,
  tractions: readonly Traction[],
): Share[] {
  const [fluxes] = domain.space.fields;
  const remainder = residual.slice(0, fluxes.size);
  for (const { works } of tractions) {
    for (const [dof, work] of works) if (dof < fluxes.size) remainder[dof] -= work;
  }
  const [crossed, along, touched] = range(3).map(() => new Map<number, Support[][]>());
  const claim = (claims: Map<number, Support[][]>, dofs: readonly number[], own: Support[]): void =>
    dofs.forEach((dof) => cached(claims, dof, () => []).push(own));
  for (const { side, holdsNormal, holdsTangent, supports } of walls) {
    if (holdsNormal) claim(crossed, fluxesOn(fluxes, side, [acrossOf(side)]), supports);
    if (holdsTangent) claim(along, fluxesOn(fluxes, side, alongOf(side)), supports);
  }
  for (const own of Map.groupBy(points, ({ part }) => partKey(part)).values())
    claim(touched, fluxesOn(fluxes, own[0].part), own);
  return [...new Map([...touched, ...along, ...crossed])].flatMap(([dof, owners]) =>
    owners.map((supports) => ({ supports, dof, work: remainder[dof] / owners.length })),
  );
}

/** Axis by axis, since the components on one side may belong to different boundaries. */
function workOn(domain: SplineDomain, shares: readonly Share[], motion: readonly Expr[]): Portion[] {
  const { dimension } = domain;
  const patches = new Set(shares.map(({ supports }) => supports[0].part.patch));
  return motion.flatMap((component, axis) => {
    if (isConstant(component, 0)) return [];
    const velocity = translation(dimension, axis).map((each) => multiply(each, component));
    const interpolant = new Float64Array(domain.space.size);
    for (const [patch, direction] of combinations([[...patches], range(dimension)])) {
      const trace = new FluxTrace(domain, wholePatch(patch, dimension), direction, velocity);
      trace.forEachValue((dof, value) => (interpolant[dof] = value));
    }
    return shares.flatMap(({ supports, dof, work }) => {
      const owners = ownersAlong(axis, supports);
      return owners.map(({ boundary }) => ({ boundary, value: (work * interpolant[dof]) / owners.length }));
    });
  });
}

/** Those of a side's supports that bear its force along an axis. The side's own come before its neighbour's. */
function ownersAlong(axis: number, supports: readonly Support[]): Support[] {
  const along = supports.filter(({ direction }) => direction === axis);
  const owners = along.length > 0 ? along : supports.filter(({ direction }) => direction === 'normal');
  const own = owners.filter(({ isMirrored }) => !isMirrored);
  return own.length > 0 ? own : owners;
}

function summingTo(portions: readonly Portion[], total: number): Portion[] {
  const defect = portions.reduce((rest, { value }) => rest - value, total);
  const gross = portions.reduce((sum, { value }) => sum + Math.abs(value), 0);
  return gross === 0
    ? [...portions]
    : portions.map(({ boundary, value }) => ({
        boundary,
        value: value + (defect * Math.abs(value)) / gross,
      }));
}
