import { add, apply, divide, multiply, power, subtract, variable } from '../expression/build.ts';
import type { Expr } from '../expression/expression.ts';
import { ELASTIC_SETTINGS, elasticConstantsOf } from './elastic-constants.ts';
import { invariantLaw } from './invariant-energy.ts';
import type { MaterialKind, Volumetric } from './material.ts';

export const NEO_HOOKE: MaterialKind = {
  doc: 'Rubber at finite strain, with the energy mu/2 (I1bar - 3) + kappa/4 (J^2 - 1 - 2 ln J). Give any two constants.',
  snippet: 'mu: ${1:1}, kappa: ${2:2000}',
  settings: ELASTIC_SETTINGS,
  create(block) {
    const constants = elasticConstantsOf(block);
    const law = invariantLaw(multiply(constants.mu / 2, subtract(variable('I1bar'), 3)));
    return {
      block,
      behaviour: 'finite strain',
      constants,
      law,
      volumetric: neoHookeVolumetric(constants.kappa),
    };
  },
};

/** x - ln(1 + x), by its series where the difference would lose digits. */
function excessOverLogarithm(x: Expr): Expr {
  let series = divide(1, 10);
  for (let order = 9; order >= 2; order--) series = subtract(1 / order, multiply(x, series));
  const isSmall = apply('<', apply('abs', x), 0.02);
  return apply('if', isSmall, multiply(power(x, 2), series), subtract(x, apply('ln', add(1, x))));
}

/** U' = kappa / 2 (J - 1 / J), both ways in forms that keep their digits near J = 1. */
export function neoHookeVolumetric(kappa: number): Volumetric | undefined {
  if (kappa === Infinity) return undefined;
  return {
    energy: (change) => multiply(kappa / 4, add(power(change, 2), multiply(2, excessOverLogarithm(change)))),
    stress: (change) => multiply(kappa / 2, divide(multiply(change, add(2, change)), add(1, change))),
    volumeChange(stress) {
      const ratio = divide(stress, kappa);
      const square = power(ratio, 2);
      return add(ratio, divide(square, add(1, apply('sqrt', add(1, square)))));
    },
  };
}
