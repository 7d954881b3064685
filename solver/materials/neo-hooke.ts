import { add, apply, divide, multiply, power, subtract, variable } from '../expression/build.ts';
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

/** U' = kappa / 2 (J - 1 / J), both ways in forms that keep their digits near J = 1. */
export function neoHookeVolumetric(kappa: number): Volumetric | undefined {
  if (kappa === Infinity) return undefined;
  return {
    stress: (change) => multiply(kappa / 2, divide(multiply(change, add(2, change)), add(1, change))),
    volumeChange(stress) {
      const ratio = divide(stress, kappa);
      const square = power(ratio, 2);
      return add(ratio, divide(square, add(1, apply('sqrt', add(1, square)))));
    },
  };
}
