import { negate, ZERO } from '../expression/build.ts';
import type { Expr } from '../expression/expression.ts';
import { isotropic, plus } from '../expression/tensor.ts';
import type { Mesh } from '../geometry/geometry.ts';
import { linearShear } from '../materials/elastic.ts';
import type { Material } from '../materials/material.ts';
import { sourceOf } from '../model/values.ts';
import { codes } from '../problem/codes.ts';
import { motionField, motionFields, strainFields, stressFields } from '../problem/fields.ts';
import { requireMaterials } from '../problem/materials.ts';
import type { FieldTable, Setup } from '../problem/problem.ts';
import { wrongFormulation } from '../problem/refusals.ts';

/** Each patch's material: all fluids, or all incompressible small-strain solids. */
export function requireIncompressible(setup: Setup): Material[] {
  const materials = requireMaterials(setup);
  const { block } = setup;
  const refuse = (message: string, kind: string): never => {
    throw wrongFormulation(setup, block.source, message, kind);
  };
  const fluids = materials.filter(({ behaviour }) => behaviour === 'fluid');
  if (fluids.length === materials.length) {
    if (!setup.mesh.kinematics.hasFreeThickness) return materials;
    throw codes.fault(
      'wrong-formulation',
      sourceOf(block, 'plane'),
      'A fluid has no plane stress. Remove `plane`.',
    );
  }
  if (fluids.length > 0) {
    const message = `No formulation joins a fluid to a solid. Give every patch a \`fluid\` for \`${block.kind}\`, or a solid for \`mixed\`.`;
    throw codes.fault('wrong-formulation', fluids[0].block.source, message);
  }
  if (setup.mesh.kinematics.hasFreeThickness)
    refuse(`\`${block.kind}\` has no plane stress. Use \`formulation displacement\`.`, 'displacement');
  const other = materials.find(({ behaviour, volumetric }) => behaviour !== 'linear' || volumetric);
  if (!other) return materials;
  const what = other.behaviour === 'linear' ? 'a compressible solid' : `\`${other.block.kind}\``;
  return refuse(
    `\`${block.kind}\` solves a \`fluid\`, or an \`elastic\` material with nu: 0.5. For ${what}, use \`formulation mixed\`.`,
    'mixed',
  );
}

/** The fields of 2 mu dev(eps) - p I. Only p and the normal stresses read the pressure. */
export function incompressibleFields({ geometry, kinematics }: Mesh, mu: number, pressure: Expr): FieldTable {
  const u = motionField(geometry.dimension);
  const shear = linearShear(mu).stress(kinematics.gradient(u));
  return {
    ...motionFields(u),
    ...stressFields(plus(shear, isotropic(3, negate(pressure)))),
    ...strainFields(kinematics.gradient(u), false),
    mises: stressFields(shear).mises,
    p: pressure,
    ep: ZERO,
  };
}
