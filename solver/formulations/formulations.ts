import type { Report } from '../diagnostics/diagnostic.ts';
import type { Material } from '../materials/material.ts';
import type { Block, Model } from '../model/model.ts';
import type { Formulation } from '../problem/problem.ts';
import { AIRY } from './airy/airy.ts';
import { codes } from './codes.ts';
import { DISPLACEMENT } from './displacement.ts';
import { locks } from '../materials/locking.ts';
import { MIXED } from './mixed.ts';
import { NEM } from './nem/nem.ts';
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

/** For a model that has materials, and names no formulation. */
export function chooseFormulation(
  model: Model,
  materials: readonly (Material | undefined)[],
  report: Report,
): Block {
  const solid = materials.some((material) => material && locks(material)) ? 'mixed' : 'displacement';
  const kind = materials.some((material) => material?.behaviour === 'fluid') ? 'stokes' : solid;
  const { source } = model.materials[0];
  const message = `No formulation is given, so \`${kind}\` is used. To choose one, write: formulation ${kind}`;
  report(codes.info('formulation-chosen', source, message));
  return { kind, settings: {}, source };
}
