import { sum } from '../../expression/build.ts';
import type { Expr } from '../../expression/expression.ts';
import { cofactor, determinant, isotropic, plus, trace, type Tensor } from '../../expression/tensor.ts';
import type { Material } from '../material.ts';

/** Under finite strain, J - 1 = tr H + tr cof H + det H, which keeps its digits when H is small. */
export function volumeKinematics(
  material: Material,
  gradient: Tensor,
): { volumeChange: Expr; cofactor: Tensor } {
  if (material.behaviour !== 'finite strain')
    return { volumeChange: trace(gradient), cofactor: isotropic(3) };
  return {
    volumeChange: sum([trace(gradient), trace(cofactor(gradient)), determinant(gradient)]),
    cofactor: cofactor(plus(isotropic(3), gradient)),
  };
}
