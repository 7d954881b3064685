import { add, apply, divide, multiply, subtract, ZERO } from '../../expression/build.ts';
import type { Expr } from '../../expression/expression.ts';
import { deviator, inner, plus, scaled, trace, type Tensor } from '../../expression/tensor.ts';
import type { Kinematics } from '../../kinematics/kinematics.ts';
import type { Material } from '../../materials/material.ts';

/** How far a projection may be raised. More would turn a stress that changes sign into a jump. */
const LARGEST_RAISE = 0.3;
/** The projected share of yielding points at which the raise begins, and at which it is whole. */
const [PARTLY, WHOLLY] = [0.6, 0.9];
/** Scaling a sheet changes its mean stress, and so its J. Each pass shrinks that error by about yield / kappa. */
const SHEET_PASSES = 4;

/** 1 where the stress lies on the yield surface, and 0 elsewhere. */
export function isYielding({ yieldStress }: Material, kirchhoff: Tensor, ep: Expr): Expr {
  if (!yieldStress) return ZERO;
  const limit = multiply(1 - 1e-6, yieldStress(ep));
  return apply('>=', misesSquared(kirchhoff), multiply(limit, limit));
}

/**
 * A projected Cauchy stress oscillates about the yield surface. This returns it there along its deviator: from
 * outside always, and from inside where the Gauss points around are yielding. A sheet scales as a whole, to keep szz = 0.
 */
export function admissibleStress(
  { yieldStress, volumetric, behaviour }: Material,
  { hasFreeThickness }: Kinematics,
  { stress, ep, yielding }: { stress: Tensor; ep: Expr; yielding: Expr },
): Tensor {
  if (!yieldStress) return stress;
  const mises = apply('sqrt', apply('max', misesSquared(stress), 1e-100));
  const share = divide(subtract(yielding, PARTLY), WHOLLY - PARTLY);
  const raise = multiply(LARGEST_RAISE, apply('min', apply('max', share, 0), 1));
  let change: Expr = ZERO;
  for (let pass = 0; pass < (hasFreeThickness ? SHEET_PASSES : 1); pass++) {
    // The surface bounds J sigma. Flow keeps the volume, so J is that of the mean stress.
    const mean = multiply(add(1, change), divide(trace(stress), 3));
    const swelling = behaviour === 'finite strain' && volumetric?.volumeChange?.(mean);
    const limit = divide(apply('max', yieldStress(ep), 0), add(1, swelling || ZERO));
    change = apply('min', subtract(divide(limit, mises), 1), raise);
  }
  return plus(stress, scaled(change, hasFreeThickness ? stress : deviator(stress)));
}

function misesSquared(stress: Tensor): Expr {
  const distortion = deviator(stress);
  return multiply(1.5, inner(distortion, distortion));
}
