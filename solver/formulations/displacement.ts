import { formatNumber } from '../diagnostics/wording.ts';
import { PLANE_SETTING } from '../kinematics/table.ts';
import type { Material } from '../materials/material.ts';
import { codes as problemCodes } from '../problem/codes.ts';
import { requireSolids } from '../problem/materials.ts';
import type { Formulation, Setup } from '../problem/problem.ts';
import { switchFormulation } from '../problem/refusals.ts';
import { estimateSize, lowestDegree, ordersOfEnergy } from '../problem/size.ts';
import { codes } from './codes.ts';
import { isNearlyIncompressible, locks } from '../materials/locking.ts';
import { solidProblem } from './solid/solid-problem.ts';

export const DISPLACEMENT: Formulation = {
  doc: 'The standard formulation, in displacements alone. It locks for rubber and in plastic flow: use `mixed` there.',
  settings: { plane: PLANE_SETTING },
  meshNeeds: () => ({ mayTie: true }),
  plan(setup) {
    const materials = requireSolids(setup);
    if (!setup.mesh.kinematics.hasFreeThickness)
      for (const material of new Set(materials)) checkLocking(setup, material);
    return {
      ...estimateSize(setup.mesh, setup.model.dimension),
      orders: ordersOfEnergy(lowestDegree(setup.mesh)),
      discretise: () => solidProblem(setup, materials),
    };
  },
};

function checkLocking(setup: Setup, material: Material): void {
  const { block, volumetric, constants } = material;
  const fixes = switchFormulation(setup, 'mixed');
  if (!volumetric) {
    const { nu, kappa, lambda } = block.settings;
    const message = '`displacement` cannot solve an incompressible material. Use `formulation mixed`.';
    throw problemCodes.fault('wrong-formulation', (nu ?? kappa ?? lambda ?? block).source, message, {
      fixes,
    });
  }
  if (!locks(material)) return;
  const cause = isNearlyIncompressible(material)
    ? `The material is nearly incompressible (nu = ${formatNumber(constants.nu, 8)})`
    : 'Plastic flow keeps the volume';
  const message = `${cause}, so \`displacement\` will lock: it comes out too stiff, with oscillating stresses. Use \`mixed\`.`;
  setup.report(codes.warning('will-lock', setup.block.source, message, { fixes }));
}
