import { AIRY } from './airy/airy.ts';
import { DISPLACEMENT } from './displacement.ts';
import { MIXED } from './mixed.ts';
import { NEM } from './nem/nem.ts';
import type { Formulation } from './problem.ts';
import { STOKES } from './stokes/stokes.ts';
import { STREAM } from './stream/stream.ts';

export const FORMULATIONS: Record<string, Formulation> = {
  displacement: DISPLACEMENT,
  mixed: MIXED,
  stokes: STOKES,
  stream: STREAM,
  airy: AIRY,
  nem: NEM,
};
