import { add, apply, multiply, power, subtract, variable, withVariables } from '../expression/build.ts';
import { differentiate } from '../expression/differentiate.ts';
import { postOrder, type Expr } from '../expression/expression.ts';
import {
  cofactor,
  determinant,
  inner,
  isotropic,
  plus,
  product,
  tensor,
  transposed,
} from '../expression/tensor.ts';
import type { ClosedLaw } from './material.ts';

export const INVARIANTS = {
  I1: 'The trace of C = F^T F.',
  I2: 'The second invariant of C.',
  I1bar: 'I1 / J^(2/3), which ignores changes of volume.',
  I2bar: 'I2 / J^(4/3), which ignores changes of volume.',
  J: 'The ratio of volumes, det F.',
};

export const AT_REST = { I1: 3, I2: 3, J: 1 };

/** The derivatives of an energy by I1, I2 and J, as expressions in those three. */
export function energySlopes(energy: Expr): Expr[] {
  const whole = unbarred(energy);
  return ['I1', 'I2', 'J'].map((name) => differentiate(whole, name));
}

function unbarred(energy: Expr): Expr {
  const J = variable('J');
  return withVariables([energy], {
    I1bar: multiply(variable('I1'), power(J, -2 / 3)),
    I2bar: multiply(variable('I2'), power(J, -4 / 3)),
  })[0];
}

/**
 * The slope of a logarithm stays finite where the logarithm is undefined, as past Gent's limit of stretch, and
 * false equilibria lie there. So the first slope is NaN wherever the energy is. J <= 0 has a check of its own.
 */
function slopesWhereDefined(energy: Expr): Expr[] {
  const [W1, ...others] = energySlopes(energy);
  const canFail = postOrder([energy]).some(
    (node) => node.kind === 'operation' && node.operator === 'ln' && !isVolumeRatio(node.operands[0]),
  );
  if (!canFail) return [W1, ...others];
  const isDefined = apply('or', apply('<=', variable('J'), 0), apply('<', unbarred(energy), Infinity));
  return [apply('if', isDefined, W1, NaN), ...others];
}

function isVolumeRatio(expr: Expr): boolean {
  return expr.kind === 'variable' && expr.name === 'J';
}

/** P = 2 (W_1 + I1 W_2) F - 2 W_2 F C + W_J cof F. */
export function invariantLaw(energy: Expr): ClosedLaw {
  const slopes = slopesWhereDefined(energy);
  return {
    stress(gradient) {
      const F = plus(isotropic(3), gradient);
      const cof = cofactor(F);
      const I1 = inner(F, F);
      const [W1, W2, WJ] = withVariables(slopes, { I1, I2: inner(cof, cof), J: determinant(F) });
      const FC = product(F, product(transposed(F), F));
      const ofF = multiply(2, add(W1, multiply(I1, W2)));
      const ofFC = multiply(2, W2);
      return tensor(3, (i, j) => {
        return add(subtract(multiply(ofF, F[i][j]), multiply(ofFC, FC[i][j])), multiply(WJ, cof[i][j]));
      });
    },
  };
}
