import { cached } from '../../cache.ts';
import { bodiesOf } from '../../geometry/mesh/numbering.ts';
import { Constraints, type Equation } from '../../spaces/constraints.ts';
import { interfaceEquations, poleEquations } from './joins.ts';
import type { HeldLayers } from './requirements.ts';
import type { ScalarPotential, UniformCurl } from './scalar-potential.ts';
import type { SideFit } from './side-fit.ts';

/** A side on which the curl is prescribed: its normal component (one layer), or all of it (two). */
export interface HeldSide extends HeldLayers {
  /** Where two sides disagree, one at rest prevails. */
  isAtRest?: boolean;
  /** An unknown vector that is added to the prescribed curl. */
  drift?: UniformCurl;
}

export interface PotentialConditions {
  sides: readonly HeldSide[];
  /** For each interface, a prescribed jump of the curl: the first side's less the second's. */
  gaps?: readonly UniformCurl[];
  /** Further equations, which give way to all others. */
  extras?: readonly Equation[];
}

export interface PotentialValues {
  /** For each side; none stands for zero. */
  fits: readonly (SideFit | undefined)[];
  gaps?: readonly number[][];
  extras?: readonly number[];
}

interface Demand {
  equation: Equation;
  /** Zero, if there is none. */
  valueFor?(values: PotentialValues): number;
}

/**
 * The equations among a potential's coefficients. A side prescribes only differences, so its level stays free
 * unless it touches another held side: elimination finds the clamped pieces, and the flux between them stays an
 * unknown. Where demands disagree the first wins, and the outer layers come first, so that nothing leaks.
 */
export class PotentialConstraints {
  readonly constraints: Constraints;
  /** For each body, the coefficient that is zero. */
  readonly pins: number[];
  private readonly demands: Demand[];

  constructor(potential: ScalarPotential, { sides, gaps, extras = [] }: PotentialConditions) {
    this.pins = bodiesOf(potential.domain.space.mesh.geometry).map((body) => {
      const held = sides.find(({ side }) => body.includes(side.patch));
      return held ? potential.dofsOf(held.side, 0)[0] : potential.splineOn(body[0]).dofs[0];
    });
    const homogeneous = (equations: Equation[]): Demand[] => equations.map((equation) => ({ equation }));
    this.demands = [
      ...(gaps ?? []).flatMap(gapDemands),
      ...homogeneous(this.pins.map((pin) => ({ dofs: [pin], factors: [1] }))),
      ...homogeneous(interfaceEquations(potential, gaps)),
      ...sides.flatMap((held, index) => outerDemands(potential, held, index)),
      ...homogeneous(poleEquations(potential, gaps)),
      ...innerDemands(potential, sides, true),
      ...innerDemands(potential, sides, false),
      ...extras.map((equation, index): Demand => ({
        equation,
        valueFor: (values) => values.extras?.[index] ?? 0,
      })),
    ];
    const equations = this.demands.map((demand) => ({ ...demand.equation, isHomogeneous: !demand.valueFor }));
    this.constraints = new Constraints(potential.size, equations);
  }

  offset(values: PotentialValues): Float64Array {
    return this.constraints.offset(this.demands.map((demand) => demand.valueFor?.(values) ?? 0));
  }
}

function gapDemands({ dof, length }: UniformCurl, index: number): Demand[] {
  return [0, 1].map((axis) => ({
    equation: { dofs: [dof + axis], factors: [1] },
    valueFor: ({ gaps }) => length * (gaps?.[index][axis] ?? 0),
  }));
}

function difference(potential: ScalarPotential, { drift }: HeldSide, from: number, to: number): Equation {
  return potential.lessRise({ dofs: [to, from], factors: [1, -1] }, drift, from, to);
}

function outerDemands(potential: ScalarPotential, held: HeldSide, index: number): Demand[] {
  const [start, ...others] = potential.dofsOf(held.side, 0);
  return others.map((dof, k) => ({
    equation: difference(potential, held, start, dof),
    valueFor: ({ fits }) => fits[index]?.[0][k + 1] ?? 0,
  }));
}

/** Each inner coefficient is measured from the nearer corner. Two sides that share one take their mean. */
function innerDemands(potential: ScalarPotential, sides: readonly HeldSide[], atRest: boolean): Demand[] {
  const claims = new Map<string, Required<Demand>[]>();
  sides.forEach((held, index) => {
    if (held.layers < 2 || Boolean(held.isAtRest) !== atRest) return;
    const outer = potential.dofsOf(held.side, 0);
    potential.dofsOf(held.side, 1).forEach((dof, k) => {
      const corner = 2 * k < outer.length ? 0 : outer.length - 1;
      cached(claims, `${dof} ${outer[corner]}`, () => []).push({
        equation: difference(potential, held, outer[corner], dof),
        valueFor: ({ fits: { [index]: fit } }) => (fit ? fit[1][k] - fit[0][corner] : 0),
      });
    });
  });
  return [...claims.values()].map((rivals) => ({
    equation: rivals[0].equation,
    valueFor: (values) => rivals.reduce((sum, rival) => sum + rival.valueFor(values), 0) / rivals.length,
  }));
}
