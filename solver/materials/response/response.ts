import type { Procedure } from '../../assembly/form.ts';
import { add, divide, multiply, negate, variable, ZERO } from '../../expression/build.ts';
import type { Expr } from '../../expression/expression.ts';
import { plus, scaled, tensor } from '../../expression/tensor.ts';
import type { Tensor } from '../../expression/tensor.ts';
import type { Kinematics } from '../../kinematics/kinematics.ts';
import { hasHistory, type Material } from '../material.ts';
import { activeComponents, lawRun, thicknessRun, volumeChangeRun, type RunMaker } from './procedures.ts';
import { volumeKinematics } from './volume.ts';

/** A material's response to a displacement field, as expressions. */
export interface SolidResponse {
  /** The displacement gradient, with the thickness strain of plane stress. */
  gradient: Tensor;
  /** J - 1, and dJ/dF. */
  volumeChange: Expr;
  cofactor: Tensor;
  /** The first Piola-Kirchhoff stress. */
  stress: Tensor;
  plasticStrain: Expr;
  /** In the order in which they must run. */
  procedures: (Procedure & { makeRun: RunMaker })[];
}

export interface ResponseOptions {
  kinematics: Kinematics;
  /** Stands for -U'(J), in a mixed formulation. */
  pressure?: Expr;
}

export function solidResponse(
  material: Material,
  u: readonly Expr[],
  options: ResponseOptions,
): SolidResponse {
  const procedures: SolidResponse['procedures'] = [];
  const gradient = options.kinematics.gradient(u);
  if (options.kinematics.hasFreeThickness) gradient[2][2] = thicknessStrain(material, gradient, procedures);
  const { volumeChange, cofactor } = volumeKinematics(material, gradient);

  const { law, volumetric } = material;
  let distortional: Tensor;
  if (hasHistory(law)) {
    const active = activeComponents(u.length);
    const results = [...active.map((index) => `stress ${index}`), 'plastic strain'];
    const entries = gradient.flat();
    const makeRun: RunMaker = (history) => lawRun(law, active, history);
    procedures.push({ arguments: active.map((index) => entries[index]), results, makeRun });
    distortional = tensor(3, (i, j) => (active.includes(3 * i + j) ? variable(`stress ${3 * i + j}`) : ZERO));
  } else {
    distortional = law.stress(gradient);
  }

  // An incompressible sheet takes the pressure that frees its faces.
  const meanStress = options.pressure
    ? negate(options.pressure)
    : (volumetric?.stress(volumeChange) ?? negate(divide(distortional[2][2], cofactor[2][2])));
  const stress = plus(distortional, scaled(meanStress, cofactor));
  if (options.kinematics.hasFreeThickness) stress[2][2] = ZERO;
  const plasticStrain = hasHistory(law) ? variable('plastic strain') : ZERO;
  return { gradient, volumeChange, cofactor, stress, plasticStrain, procedures };
}

/** The J - 1 at which the material carries this pressure: 0 if it is incompressible. */
export function volumeChangeUnder(
  pressure: Expr,
  { volumetric }: Material,
  procedures: SolidResponse['procedures'],
): Expr {
  if (!volumetric) return ZERO;
  if (volumetric.volumeChange) return volumetric.volumeChange(negate(pressure));
  procedures.push({
    arguments: [negate(pressure)],
    results: ['volume change'],
    makeRun: () => volumeChangeRun(volumetric),
  });
  return variable('volume change');
}

/** The du_z/dz at which szz vanishes, for a gradient that has none yet. */
function thicknessStrain(
  material: Material,
  gradient: Tensor,
  procedures: SolidResponse['procedures'],
): Expr {
  const areaChange = volumeKinematics(material, gradient).volumeChange;
  const isochoric = negate(
    material.behaviour === 'finite strain' ? divide(areaChange, add(1, areaChange)) : areaChange,
  );
  const { volumetric, constants, behaviour } = material;
  if (!volumetric) return isochoric;
  if (behaviour === 'linear') return multiply(isochoric, constants.nu / (1 - constants.nu));
  const inPlane = [gradient[0][0], gradient[0][1], gradient[1][0], gradient[1][1]];
  const makeRun: RunMaker = (history) => thicknessRun(material, history);
  procedures.push({ arguments: inPlane, results: ['thickness strain'], makeRun });
  return variable('thickness strain');
}
