import { ELASTIC } from './elastic.ts';
import { FINITE_PLASTIC } from './finite-plastic.ts';
import { FLUID } from './fluid.ts';
import { HYPERELASTIC } from './hyperelastic.ts';
import type { MaterialKind } from './material.ts';
import { NEO_HOOKE } from './neo-hooke.ts';
import { PLASTIC } from './plastic.ts';

export const MATERIALS: Record<string, MaterialKind> = {
  elastic: ELASTIC,
  plastic: PLASTIC,
  neo_hooke: NEO_HOOKE,
  hyperelastic: HYPERELASTIC,
  finite_plastic: FINITE_PLASTIC,
  fluid: FLUID,
};
