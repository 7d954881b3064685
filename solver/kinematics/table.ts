import { ONE } from '../expression/build.ts';
import { vectorGradient } from '../expression/tensor.ts';
import type { Block } from '../model/model.ts';
import { word, type SettingSpec } from '../model/spec.ts';
import type { Kinematics } from './kinematics.ts';

const SOLID: Kinematics = {
  doc: 'A body in three dimensions.',
  gradient: vectorGradient,
  measure: ONE,
  rigidMotions: { translations: [0, 1, 2], rotations: [0, 1, 2] },
  hasFreeThickness: false,
};

const PLANE_STRAIN: Kinematics = {
  ...SOLID,
  doc: 'A slice of a long body: no strain along z.',
  rigidMotions: { translations: [0, 1], rotations: [2] },
};

const PLANE_STRESS: Kinematics = {
  ...PLANE_STRAIN,
  doc: 'A thin sheet: no stress along z.',
  hasFreeThickness: true,
};

/** For a 2D model, by the word of its formulation's `plane`. */
const PLANES: Record<string, Kinematics> = { strain: PLANE_STRAIN, stress: PLANE_STRESS };

/** The setting `plane`. A formulation whose forms do not follow the table names the words that it knows. */
export function planeSetting(words = Object.keys(PLANES)): SettingSpec {
  return {
    doc: 'What a 2D model stands for. Either way, forces are per unit thickness.',
    type: word(Object.fromEntries(words.map((name) => [name, PLANES[name].doc]))),
    default: 'strain',
  };
}

export function kinematicsOf(dimension: number, formulation: Block | undefined): Kinematics {
  const plane = formulation?.settings.plane;
  if (dimension === 3) return SOLID;
  return plane?.type === 'word' ? PLANES[plane.text] : PLANE_STRAIN;
}
