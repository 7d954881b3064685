import { POSITIVE } from '../model/spec.ts';
import { optionOf } from '../model/values.ts';
import { constantsFrom } from './elastic-constants.ts';
import { linearShear } from './elastic.ts';
import type { MaterialKind } from './material.ts';

export const FLUID: MaterialKind = {
  doc: 'An incompressible Newtonian fluid in slow flow.',
  snippet: 'mu: ${1:1}',
  settings: { mu: { doc: 'The dynamic viscosity.', type: POSITIVE, required: true } },
  create(block) {
    const mu = Number(optionOf(block, FLUID, 'mu'));
    return { block, behaviour: 'fluid', constants: constantsFrom(mu, Infinity), law: linearShear(mu) };
  },
};
