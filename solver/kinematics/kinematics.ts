import { codes } from '../problem/codes.ts';
import { word, type SettingSpec } from '../model/spec.ts';
import type { Setup } from '../problem/problem.ts';

export const PLANE_SETTING: SettingSpec = {
  doc: 'What a 2D model stands for. Either way, forces are per unit thickness.',
  type: word({
    strain: 'A slice of a long body: no strain along z.',
    stress: 'A thin sheet: no stress along z.',
  }),
  default: 'strain',
};

export function isPlaneStress({ model, block }: Setup): boolean {
  const { plane } = block.settings;
  const isStress = plane?.type === 'word' && plane.text === 'stress';
  if (isStress && model.dimension === 3) {
    throw codes.fault('wrong-formulation', plane.source, 'Plane stress is for 2D models. Remove `plane`.');
  }
  return isStress;
}
