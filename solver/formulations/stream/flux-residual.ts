import { assembleSparse, assembleVector, type Term } from '../../assembly/assembler.ts';
import { SplineDomain } from '../../assembly/spline-domain.ts';
import type { Load } from '../../conditions/conditions.ts';
import { loadTerms } from '../../conditions/loads/loads.ts';
import type { Wall } from '../../conditions/supports/walls.ts';
import { add } from '../../expression/build.ts';
import { MOTION } from '../../problem/fields.ts';
import type { Equilibrium } from '../../problem/problem.ts';
import type { SplineField } from '../../spaces/spline-field.ts';
import { SplineSpace } from '../../spaces/spline-space.ts';
import { fluxField } from './fluxes.ts';
import { viscousTerms, shearOf, type StreamOptions } from './momentum.ts';

/** A solution, tested with the Raviart-Thomas functions. */
export interface TestedMomentum {
  /** For each flux, what the pressure has to balance. */
  residual: Float64Array;
  /** For each wall that holds the tangential velocity, the work of its shear force on each flux that it reaches. */
  shears: Map<Wall, { dof: number; work: number }[]>;
}

/** The momentum residual on test functions that have a divergence. */
export class FluxResidual {
  /** The fluxes, and then the potential. Its velocity is the sum of the two, so the same forms test with either. */
  readonly domain: SplineDomain;
  readonly fluxes: SplineField;
  private readonly terms: Term[];
  private readonly shearTerms: [Wall, Term][];

  constructor(
    { space, dimension }: SplineDomain,
    walls: readonly Wall[],
    loads: readonly Load[],
    options: StreamOptions,
  ) {
    const fluxes = fluxField(space.mesh);
    const [potential] = space.fields;
    const widened: SplineField = {
      ...potential,
      define(map) {
        const [curl, piola] = [potential.define(map), fluxes.define(map)];
        return Object.fromEntries(
          MOTION.slice(0, dimension).map((name) => [name, add(curl[name], piola[name])]),
        );
      },
    };
    const domain = new SplineDomain(new SplineSpace(space.mesh, [fluxes, widened]));
    this.domain = domain;
    this.fluxes = fluxes;
    this.terms = [...viscousTerms(domain, walls, options), ...loadTerms(domain, loads)];
    this.shearTerms = walls
      .filter(({ holdsTangent }) => holdsTangent)
      .map((wall) => [wall, shearOf(domain, wall, loads, options)]);
  }

  test(equilibrium: Equilibrium): TestedMomentum {
    const { size } = this.domain.space;
    const count = this.fluxes.size;
    const coefficients = new Float64Array(size);
    coefficients.set(equilibrium.coefficients.subarray(0, size - count), count);
    const { variables } = equilibrium;
    const residual = assembleVector(this.terms, size, variables, coefficients).subarray(0, count);
    const shears: TestedMomentum['shears'] = new Map();
    for (const [wall, term] of this.shearTerms) {
      const onFluxes = [...assembleSparse([term], variables, coefficients)].filter(([dof]) => dof < count);
      for (const [dof, value] of onFluxes) residual[dof] += value;
      shears.set(
        wall,
        onFluxes.map(([dof, value]) => ({ dof, work: -value })),
      );
    }
    return { residual, shears };
  }
}
