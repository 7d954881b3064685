import { ONE } from '../expression/build.ts';
import { divergence } from '../expression/calculus.ts';
import { evaluate } from '../expression/compile.ts';
import { vectorGradient } from '../expression/tensor.ts';
import type { Block } from '../model/model.ts';
import { word, type SettingSpec } from '../model/spec.ts';
import { AXISYMMETRIC } from './axisymmetric.ts';
import type { Kinematics } from './kinematics.ts';

const SOLID: Kinematics = {
  doc: 'A body in three dimensions.',
  gradient: vectorGradient,
  divergence: (tensor, dimension) =>
    tensor.slice(0, dimension).map((row) => divergence(row.slice(0, dimension))),
  measure: ONE,
  rigidMotions: { translations: [0, 1, 2], rotations: [0, 1, 2] },
  hasFreeThickness: false,
  isAxisymmetric: false,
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
const PLANES: Record<string, Kinematics> = {
  strain: PLANE_STRAIN,
  stress: PLANE_STRESS,
  axisymmetric: AXISYMMETRIC,
};

export const PLANE_SETTING: SettingSpec = {
  doc: 'What a 2D model stands for. In plane strain and plane stress, forces are per unit thickness.',
  type: word(Object.fromEntries(Object.entries(PLANES).map(([name, { doc }]) => [name, doc]))),
  default: 'strain',
};

/** The volume or area that a unit of the geometry's own stands for at a position. */
export function measureAt({ measure }: Kinematics, [x]: readonly number[]): number {
  return evaluate(measure, { x });
}

export function kinematicsOf(dimension: number, formulation: Block | undefined): Kinematics {
  const plane = formulation?.settings.plane;
  if (dimension === 3) return SOLID;
  return plane?.type === 'word' ? PLANES[plane.text] : PLANE_STRAIN;
}
