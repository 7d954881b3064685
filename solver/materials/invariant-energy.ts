import { add, apply, divide, isConstant, multiply, ONE, power, subtract } from '../expression/build.ts';
import { variable, withVariables } from '../expression/build.ts';
import { evaluate } from '../expression/compile.ts';
import { differentiate } from '../expression/differentiate.ts';
import { fold, postOrder, type Expr } from '../expression/expression.ts';
import {
  cofactor,
  determinant,
  deviator,
  inner,
  isotropic,
  plus,
  product,
  scaled,
  tensor,
  trace,
  transposed,
  type Tensor,
} from '../expression/tensor.ts';
import type { ClosedLaw, LawEnergy } from './material.ts';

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

/** The energy above that at rest. Its mean stress is (2 I1 W_1 + 4 I2 W_2) / (3 J) + W_J. */
function energyOfState(energy: Expr): LawEnergy {
  return ({ strain, J }, isIncompressible) => {
    const [first, second] = isochoricExcesses(strain);
    const volume = isIncompressible ? ONE : J;
    const [I1bar, I2bar] = [add(3, first), add(3, second)];
    const [I1, I2] = [multiply(I1bar, power(volume, 2 / 3)), multiply(I2bar, power(volume, 4 / 3))];
    const excesses: Partial<Record<string, Expr>> = {
      I1bar: first,
      I2bar: second,
      ...(isIncompressible && { I1: first, I2: second }),
    };
    // An invariant minus 3 is put in as a whole, which keeps its digits at small strain.
    const [written] = fold<Expr>([energy], (node, operands) => {
      if (node.kind !== 'operation') return node;
      const [a, b] = operands;
      const isExcess = node.operator === '-' && a.kind === 'variable' && isConstant(b, 3);
      return (isExcess ? excesses[a.name] : undefined) ?? apply(node.operator, ...operands);
    });
    const invariants = { I1, I2, I1bar, I2bar, J: volume };
    const [value, W1, W2, WJ] = withVariables([written, ...energySlopes(energy)], invariants);
    const work = add(multiply(multiply(2, I1), W1), multiply(multiply(4, I2), W2));
    return {
      value: subtract(value, evaluate(unbarred(energy), AT_REST)),
      meanStress: add(divide(work, multiply(3, volume)), WJ),
    };
  };
}

/** I1bar - 3 and I2bar - 3 without cancellation, from C = m (I + A) with tr A = 0, and c^3 = det(I + A). */
function isochoricExcesses(strain: Tensor): Expr[] {
  const A = scaled(divide(2, add(1, multiply(2 / 3, trace(strain)))), deviator(strain));
  const half = divide(inner(A, A), 2);
  const deficit = subtract(half, determinant(A));
  const c = power(subtract(1, deficit), 1 / 3);
  const belowOne = divide(deficit, add(1, multiply(c, add(1, c))));
  const second = subtract(multiply(multiply(3, belowOne), add(1, c)), half);
  return [divide(multiply(3, belowOne), c), divide(second, power(c, 2))];
}

/** P = 2 (W_1 + I1 W_2) F - 2 W_2 F C + W_J cof F. */
export function invariantLaw(energy: Expr): ClosedLaw {
  const slopes = slopesWhereDefined(energy);
  return {
    energy: energyOfState(energy),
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
