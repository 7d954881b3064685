import type { Material } from '../../materials/material.ts';
import { codes } from '../codes.ts';
import { requireMaterials, switchFormulation } from '../materials.ts';
import type { Setup } from '../problem.ts';

/** Each patch's material, which must be a solid. */
export function requireSolids(setup: Setup): Material[] {
  const materials = requireMaterials(setup);
  if (materials.some(({ behaviour }) => behaviour === 'fluid')) {
    const message = `\`${setup.block.kind}\` is for solids. Solve a fluid with \`formulation stokes\` or \`stream\`.`;
    throw codes.fault('wrong-formulation', setup.block.source, message, {
      fixes: switchFormulation(setup, 'stokes'),
    });
  }
  const small = materials.find(({ behaviour }) => behaviour !== 'finite strain');
  if (small && materials.some(({ behaviour }) => behaviour === 'finite strain')) {
    const twin = small.behaviour === 'linear' ? 'neo_hooke' : 'finite_plastic';
    const message =
      `\`${small.block.kind}\` is a small-strain law beside a finite-strain one: it is wrong if its part ` +
      `rotates visibly. \`${twin}\` takes the same constants, and may rotate freely.`;
    setup.report(codes.warning('mixed-kinematics', small.block.source, message));
  }
  return materials;
}
