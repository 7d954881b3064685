import { DISPLACEMENT } from './displacement.ts';
import { MIXED } from './mixed.ts';
import type { Formulation } from './problem.ts';

export const FORMULATIONS: Record<string, Formulation> = {
  displacement: DISPLACEMENT,
  mixed: MIXED,
};
