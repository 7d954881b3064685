import { divide, multiply } from '../expression/build.ts';
import { deviator, scaled, symmetricPart } from '../expression/tensor.ts';
import { ELASTIC_SETTINGS, elasticConstantsOf } from './elastic-constants.ts';
import type { ClosedLaw, MaterialKind, Volumetric } from './material.ts';

export const ELASTIC: MaterialKind = {
  doc: 'Isotropic linear elasticity at small strain. Give any two of its constants.',
  snippet: 'E: ${1:210000}, nu: ${2:0.3}',
  settings: ELASTIC_SETTINGS,
  create(block) {
    const constants = elasticConstantsOf(block);
    const volumetric = linearVolumetric(constants.kappa);
    return { block, behaviour: 'linear', constants, law: linearShear(constants.mu), volumetric };
  },
};

/** 2 mu dev(eps). */
export function linearShear(mu: number): ClosedLaw {
  return { stress: (gradient) => scaled(2 * mu, deviator(symmetricPart(gradient))) };
}

/** U = kappa / 2 (J - 1)^2. */
export function linearVolumetric(kappa: number): Volumetric | undefined {
  if (kappa === Infinity) return undefined;
  return {
    energy: (change) => multiply(kappa / 2, multiply(change, change)),
    stress: (change) => multiply(kappa, change),
    volumeChange: (stress) => divide(stress, kappa),
  };
}
