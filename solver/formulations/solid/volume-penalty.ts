import { testOf } from '../../assembly/form.ts';
import { add, constant, isConstant, multiply, negate, variable } from '../../expression/build.ts';
import { withVariables, ZERO } from '../../expression/build.ts';
import { evaluate } from '../../expression/compile.ts';
import { differentiate } from '../../expression/differentiate.ts';
import type { Expr, Field } from '../../expression/expression.ts';
import { inner, type Tensor } from '../../expression/tensor.ts';
import type { Material } from '../../materials/material.ts';
import type { SolidResponse } from '../../materials/response/response.ts';

/**
 * The variation of r/2 (J - Jhat(q))^2, which vanishes in the exact solution. A dilatation that the pressures do not
 * see, together with plastic flow, has the stiffness 4 H / 9 - 2 sigma / 3 in a bar, and r makes up for that.
 * In plane strain such a mode strains the body elastically, and needs no help.
 */
export function volumePenalty(
  { behaviour, yieldStress, volumetric, constants }: Material,
  { gradient, cofactor }: SolidResponse,
  { pressure, misfit, testGradient }: { pressure: Field; misfit: Expr; testGradient: Tensor },
): Expr {
  if (behaviour !== 'finite strain' || !yieldStress || isConstant(gradient[2][2], 0)) return ZERO;
  const [initial, hardened] = [0, 1].map((ep) => evaluate(yieldStress(constant(ep))));
  // Beyond kappa, the pressure's own stiffness would change its sign.
  const modulus = Math.min(Math.max(3 * initial, hardened < Infinity ? hardened : 0), constants.kappa / 2);
  const swelling = volumetric?.volumeChange?.(variable('mean stress')) ?? ZERO;
  const [compliance] = withVariables([differentiate(swelling, 'mean stress')], {
    'mean stress': negate(pressure),
  });
  const variation = add(inner(cofactor, testGradient), multiply(compliance, testOf(pressure)));
  return multiply(multiply(modulus, misfit), variation);
}
