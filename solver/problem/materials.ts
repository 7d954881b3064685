import { formatList } from '../diagnostics/wording.ts';
import type { Interface } from '../geometry/geometry.ts';
import { partKey } from '../geometry/parts.ts';
import type { Material } from '../materials/material.ts';
import { isActing } from '../model/values.ts';
import { codes } from './codes.ts';
import type { Setup } from './problem.ts';
import { wrongFormulation } from './refusals.ts';

/** For a small-strain behaviour, the finite-strain material that takes the same constants. */
export const FINITE_STRAIN_TWINS: Partial<Record<Material['behaviour'], string>> = {
  linear: 'neo_hooke',
  'small strain': 'finite_plastic',
};

/** Each patch's material, for the formulations that need one everywhere. */
export function requireMaterials({ mesh, materials }: Setup): Material[] {
  const bare = mesh.geometry.patches.filter((_, patch) => !materials[patch]);
  if (bare.length > 0) {
    const names = bare.slice(0, 5).map(({ name }) => name);
    const scope = bare.length < materials.length ? ` in ${names.join(', ')}` : '';
    const message =
      `No material is given for ${formatList(bare.length > 5 ? [...names, 'others'] : names, 'and')}. ` +
      `Add one, such as: material elastic${scope} { E: 210000, nu: 0.3 }`;
    throw codes.fault('missing-material', bare[0].source, message);
  }
  return materials as Material[];
}

/** The interfaces across which a pressure or a stress is continuous: within a material, and free of supports and loads. */
export function smoothInterfaces({ model, mesh, materials, boundaries }: Setup): Interface[] {
  const acting = boundaries.filter((_, index) => isActing(model.boundaries[index]));
  const acted = new Set(acting.flat().map(partKey));
  return mesh.geometry.interfaces.filter(
    ({ first, second }) =>
      materials[first.patch] === materials[second.patch] &&
      !acted.has(partKey(first)) &&
      !acted.has(partKey(second)),
  );
}

/** Each patch's material, which must be a solid. */
export function requireSolids(setup: Setup): Material[] {
  const materials = requireMaterials(setup);
  if (materials.some(({ behaviour }) => behaviour === 'fluid')) {
    const message = `\`${setup.block.kind}\` is for solids. Solve a fluid with \`formulation stokes\` or \`stream\`.`;
    throw wrongFormulation(setup, setup.block.source, message, 'stokes');
  }
  const small = materials.find(({ behaviour }) => behaviour !== 'finite strain');
  if (small && materials.some(({ behaviour }) => behaviour === 'finite strain')) {
    const twin = FINITE_STRAIN_TWINS[small.behaviour];
    const message =
      `\`${small.block.kind}\` is a small-strain law beside a finite-strain one: it is wrong if its part ` +
      `rotates visibly. \`${twin}\` takes the same constants, and may rotate freely.`;
    setup.report(codes.warning('mixed-kinematics', small.block.source, message));
  }
  return materials;
}
