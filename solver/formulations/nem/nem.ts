import { formatNumber } from '../../diagnostics/wording.ts';
import { PLANE_SETTING } from '../../kinematics/table.ts';
import type { Material } from '../../materials/material.ts';
import { either, listOf, VECTOR, word } from '../../model/spec.ts';
import { itemsOf, optionOf, rewriting, sourceOf } from '../../model/values.ts';
import { codes as problemCodes } from '../../problem/codes.ts';
import { stressProbesOf } from '../../problem/fields.ts';
import { requireSolids } from '../../problem/materials.ts';
import type { Formulation, Setup } from '../../problem/problem.ts';
import { refuseAxisymmetry, wrongFormulation } from '../../problem/refusals.ts';
import { codes } from '../codes.ts';
import { isNearlyIncompressible } from '../../materials/locking.ts';
import { nemProblem, type NemOptions } from './nem-problem.ts';
import type { PressureKind } from './space.ts';

/** Nodes whose functions overlap those of one node, in a random cloud. */
const OVERLAPS = 30;

/** Sukumar, "Mixed Formulation for the Natural Element Method in Linear Elasticity". */
export const NEM: Formulation = {
  doc: 'The natural element method: plane linear elasticity on scattered nodes, with a pressure against locking.',
  settings: {
    pressure: {
      doc: 'How the pressure is interpolated between the nodes.',
      type: word({
        average: 'The mean over the natural neighbours. The most accurate near incompressibility.',
        sibson: "The displacement's own functions. Continuous, but stiffer, and it oscillates more.",
        nearest: 'Constant on each Voronoi cell.',
        none: 'Displacements alone. It locks near incompressibility.',
      }),
      default: 'average',
    },
    nodes: {
      doc: "Nodes beside the corners of the mesh's elements: a list of points, or the name of a CSV file.",
      type: either(listOf(VECTOR), { is: 'points file' }),
    },
    mesh_nodes: {
      doc: "Which corners of the mesh's elements are nodes.",
      type: word({
        every: 'Every one.',
        sides: 'Those on the sides of the patches, which leaves the inside to `nodes`.',
      }),
      default: 'every',
    },
    stabilisation: {
      doc: 'Damps the swings of the pressure near incompressibility. Use 0.01 with `average`, and 0.1 with the others.',
      type: { is: 'number', min: 0, max: 1 },
      default: 0,
    },
    plane: PLANE_SETTING,
  },
  besideMesh: ['nodes', 'mesh_nodes'],
  plan(setup) {
    refuseAxisymmetry(setup);
    const options: NemOptions = {
      materials: requirePlaneElasticity(setup),
      pressure: optionOf(setup.block, NEM, 'pressure') as PressureKind,
      stabilisation: optionOf(setup.block, NEM, 'stabilisation') as number,
      onSidesOnly: optionOf(setup.block, NEM, 'mesh_nodes') === 'sides',
    };
    if (options.pressure === 'none' && !setup.mesh.kinematics.hasFreeThickness)
      checkLocking(setup, options.materials);
    const perNode = options.pressure === 'none' ? 2 : 3;
    const coefficients = perNode * countNodes(setup, options.onSidesOnly);
    return {
      coefficients,
      matrixEntries: (coefficients * perNode * OVERLAPS) / 2,
      doubt: {
        reason: 'in this formulation a stress at a point may stay a few percent off on every mesh.',
        remedy: 'Take a mean with `integral`, or use a spline formulation.',
        outputs: stressProbesOf(setup.model),
      },
      meshCodes: ['coarse-side', 'duplicate-node', 'tangled-outline'],
      discretise: () => nemProblem(setup, options),
    };
  },
};

function requirePlaneElasticity(setup: Setup): Material[] {
  const materials = requireSolids(setup);
  const refuse = (reason: string): Error =>
    wrongFormulation(setup, setup.block.source, `${reason} Use \`formulation mixed\`.`, 'mixed');
  if (setup.model.dimension === 3) throw refuse('`nem` is for 2D models, and this one is 3D.');
  const nonlinear = materials.find(({ behaviour }) => behaviour !== 'linear');
  if (nonlinear)
    throw refuse(`\`nem\` is for linear \`elastic\` material, and cannot solve \`${nonlinear.block.kind}\`.`);
  return materials;
}

function checkLocking({ block, report }: Setup, materials: readonly Material[]): void {
  const source = sourceOf(block, 'pressure');
  const fixes = rewriting(block.settings.pressure, 'Use the pressure `average`', 'average');
  if (materials.some(({ volumetric }) => !volumetric)) {
    const message = '`pressure: none` cannot solve an incompressible material. Use `pressure: average`.';
    throw problemCodes.fault('wrong-formulation', source, message, { fixes });
  }
  const stiff = materials.find(isNearlyIncompressible);
  if (!stiff) return;
  const message =
    `The material is nearly incompressible (nu = ${formatNumber(stiff.constants.nu, 8)}), so \`pressure: none\` ` +
    'will lock: it comes out too stiff, with oscillating stresses. Use `pressure: average`.';
  report(codes.warning('will-lock', source, message, { fixes }));
}

/** Those that patches share count twice. */
function countNodes({ mesh, block }: Setup, onSidesOnly: boolean): number {
  let count = block.settings.nodes ? itemsOf(block.settings.nodes).length : 0;
  for (const [u, v] of mesh.divisions.map((divisions) => divisions.map(({ breaks }) => breaks.length))) {
    count += onSidesOnly ? 2 * (u + v) - 4 : u * v;
  }
  return count;
}
