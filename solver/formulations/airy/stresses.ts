import { elasticStrain } from '../../conditions/exact.ts';
import { add, field, multiply, negate, ZERO } from '../../expression/build.ts';
import type { Expr } from '../../expression/expression.ts';
import { plus, type Tensor } from '../../expression/tensor.ts';
import type { Kinematics } from '../../kinematics/kinematics.ts';
import type { Material } from '../../materials/material.ts';
import { MOTION, componentsOf, fromComponents, strainFields, stressFields } from '../../problem/fields.ts';
import type { FieldTable, Problem } from '../../problem/problem.ts';
import { POTENTIAL } from '../potential/scalar-potential.ts';

/** What the two forms differ in. */
export interface AiryEquations extends Pick<Problem, 'constraints' | 'loads' | 'isSymmetric' | 'prescribe'> {
  /** Seams are slow to list, and a check as the user types never assembles them. */
  makeTerms: () => Problem['terms'];
}

const shear = negate(field(POTENTIAL.name, 'xy'));

/** The stress of the Airy function, 2 x 2. */
export const AIRY_STRESS: Tensor = [
  [field(POTENTIAL.name, 'yy'), shear],
  [shear, field(POTENTIAL.name, 'xx')],
];

export function airyFields(
  bodyStress: Tensor,
  material: Material | undefined,
  kinematics: Kinematics,
): FieldTable {
  const [[xx, xy], [, yy]] = plus(AIRY_STRESS, bodyStress);
  const zz = kinematics.hasFreeThickness ? ZERO : material && multiply(material.constants.nu, add(xx, yy));
  const components: Partial<Record<string, Expr>> = { xx, yy, xy, zz };
  const stress = fromComponents((suffix) => components[suffix] ?? ZERO);
  const strain = material && elasticStrain(stress, material);
  return {
    ...(zz ? stressFields(stress) : { ...componentsOf('s', stress), szz: undefined }),
    ...(strain && strainFields(strain, false)),
    ep: ZERO,
    airy_function: POTENTIAL,
  };
}

export function whyMissing(name: string): string | undefined {
  if (MOTION.includes(name))
    return '`airy` solves for stresses alone, and never forms a displacement. Use `formulation displacement` for one.';
  if (['szz', 'p', 'mises'].includes(name))
    return "In plane strain it depends on Poisson's ratio. Add a material, or set `plane: stress`.";
  return name.startsWith('e') || name === 'J' ? 'Strains need a material. Add an `elastic` one.' : undefined;
}
