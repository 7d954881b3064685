import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { cached, once } from '../../cache.ts';
import type { Conditions, Load } from '../../conditions/conditions.ts';
import { fluxReactions, workOfLoads, type Share } from '../../conditions/flux-reactions.ts';
import { translation } from '../../conditions/free-modes/rigid-motions.ts';
import { balanceOf } from '../../conditions/reactions.ts';
import { NO_WRENCH, Tractions } from '../../conditions/tractions.ts';
import { dot } from '../../linear/vectors.ts';
import type { Balance, Equilibrium, FieldTable, Solution } from '../../problem/problem.ts';
import { range } from '../../splines/tensor.ts';
import { FluxResidual } from './flux-residual.ts';
import type { StreamOptions } from './momentum.ts';
import { PRESSURE, PressureRecovery } from './pressure.ts';
import type { StreamSpace } from './stream-space.ts';
import type { StreamSupports } from './supports.ts';

export interface StreamParts {
  space: StreamSpace;
  /** The potential, and then the pressure. */
  view: SplineDomain;
  fields: FieldTable[];
  conditions: Conditions;
  supports: StreamSupports;
  /** As they act on the potential. */
  loads: readonly Load[];
  /** See `PressureRecovery`. */
  levels: readonly Float64Array[];
  options: StreamOptions;
}

/** Makes the solutions of one problem. The pressure and the reactions are found when a result first needs them. */
export class StreamSolutions {
  private readonly parts: StreamParts;
  private readonly translations = new Map<number, Float64Array>();
  private recovery: { tester: FluxResidual; pressure: PressureRecovery; tractions: Tractions } | undefined;

  constructor(parts: StreamParts) {
    this.parts = parts;
  }

  solution(equilibrium: Equilibrium): Solution {
    const { view, supports } = this.parts;
    const recovered = once(() => {
      const { tester, pressure, tractions } = (this.recovery ??= this.createRecovery());
      const { residual, shears } = tester.test(equilibrium);
      return { tester, tractions, shears, ...pressure.recover(residual) };
    });
    const withPressure = once(() => {
      const [, start] = view.space.offsets;
      const coefficients = new Float64Array(view.space.size);
      coefficients.set(equilibrium.coefficients.subarray(0, start));
      coefficients.set(recovered().coefficients, start);
      return coefficients;
    });
    const coefficientsFor: Solution['coefficientsFor'] = (fields) =>
      fields.some(({ name }) => name === PRESSURE.name) ? withPressure() : equilibrium.coefficients;
    const reactions = once(() => {
      const { tester, tractions, shears, remainder } = recovered();
      const residual = remainder.slice();
      const shares: Share[] = [];
      for (const [wall, shear] of shears) {
        for (const { dof, work } of shear) {
          if (wall.holdsNormal) residual[dof] += work;
          else shares.push({ supports: wall.supports, dof, work });
        }
      }
      const walls = supports.walls.filter(({ holdsNormal }) => holdsNormal);
      const held = { domain: tester.domain, walls, points: supports.points, residual, shares };
      return fluxReactions({ ...held, tractions, coefficientsFor, variables: equilibrium.variables });
    });
    return {
      coefficientsFor,
      supportLoad: (boundary) => reactions().get(boundary) ?? NO_WRENCH,
      balance: () => this.balance(equilibrium),
    };
  }

  dispose(): void {
    this.recovery?.pressure.dispose();
    this.recovery = undefined;
  }

  private createRecovery(): NonNullable<StreamSolutions['recovery']> {
    const { space, view, supports, loads, levels, options } = this.parts;
    const tester = new FluxResidual(space.domain, supports.walls, loads, options);
    const fields = { pressure: view.space.fields[1], fluxes: tester.fluxes };
    const tractions = new Tractions({
      ...this.parts.conditions,
      geometry: view.space.mesh.geometry,
      view: { domain: view, fields: this.parts.fields, finiteStrain: false },
      tests: { domain: tester.domain },
    });
    return { tester, tractions, pressure: new PressureRecovery(view.space.mesh, fields, supports, levels) };
  }

  /**
   * A translation has no strain and no divergence, so the supports carry the loads, less what the free rows leave
   * unbalanced. That needs no pressure.
   */
  private balance({ residual, variables, noise }: Equilibrium): Balance {
    const { space, loads } = this.parts;
    const { domain, constraints } = space;
    const free = constraints.reduce(residual);
    const axes = range(domain.dimension).map((axis) => {
      const motion = translation(domain.dimension, axis);
      const unknowns = cached(this.translations, axis, () => constraints.pick(space.interpolate(motion)));
      return { ...workOfLoads(domain, loads, motion, variables), unbalanced: dot(free, unknowns) };
    });
    // The potential is a motion times a length, or in 3D an area, and a residual is a force divided by the same.
    const measureOf = (length: number): number => length ** (domain.dimension - 1);
    const { size } = domain.space.mesh.geometry;
    const elementSize = size / residual.length ** (1 / domain.dimension);
    return balanceOf(
      { force: axes.map(({ net }) => net), magnitude: axes.reduce((sum, { gross }) => sum + gross, 0) },
      {
        force: axes.map(({ net, unbalanced }) => -net - unbalanced),
        magnitude: measureOf(elementSize) * residual.reduce((sum, value) => sum + Math.abs(value), 0),
      },
      measureOf(size) * noise,
    );
  }
}
