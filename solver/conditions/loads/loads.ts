import type { Term } from '../../assembly/assembler.ts';
import { testsOf, type Form, type Procedure } from '../../assembly/form.ts';
import type { Domain } from '../../assembly/points.ts';
import { cached } from '../../cache.ts';
import { dot, multiply, negate } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import type { Expr } from '../../expression/expression.ts';
import { applied, type Tensor } from '../../expression/tensor.ts';
import { motionField } from '../../problem/fields.ts';
import type { Load } from '../conditions.ts';
import { quadratureFor } from './cut-quadrature.ts';

/** A load's force per measure, on the undeformed body. */
export function forceOf({ exprs, isPressure, part }: Load): Expr[] {
  return isPressure ? normalVector(part.ends.length).map((n) => negate(multiply(exprs[0], n))) : exprs;
}

/** How a surface deforms, n da = cof(F) N dA, and the procedures whose results that reads. */
export interface DeformedSurface {
  cofactor: Tensor;
  procedures: Procedure[];
}

/** One term for each load. A pressure follows the surface on the patches for which one is given. */
export function loadTerms(
  domain: Domain,
  loads: readonly Load[],
  surfaces: readonly (DeformedSurface | undefined)[] = [],
): Term[] {
  const forms = new Map<DeformedSurface | undefined, Map<Expr[], Form>>();
  return loads.map((load) => {
    const surface = load.isPressure ? surfaces[load.part.patch] : undefined;
    const alike = cached(forms, surface, () => new Map<Expr[], Form>());
    const form = cached(alike, load.exprs, () => {
      const force = surface ? applied(surface.cofactor, forceOf(load)) : forceOf(load);
      const integrand = negate(dot(force, testsOf(motionField(force.length))));
      return { integrand, procedures: surface?.procedures };
    });
    return { points: quadratureFor(domain, load.part, load.exprs), form };
  });
}
