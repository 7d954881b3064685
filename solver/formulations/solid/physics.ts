import { testOf, testsOf, type Form } from '../../assembly/form.ts';
import type { DeformedSurface } from '../../conditions/loads/loads.ts';
import { add, apply, field, multiply, subtract, ZERO } from '../../expression/build.ts';
import type { Expr } from '../../expression/expression.ts';
import { inner, scaled, symmetricPart, type Tensor } from '../../expression/tensor.ts';
import type { Kinematics } from '../../kinematics/kinematics.ts';
import { hasHistory, type Material } from '../../materials/material.ts';
import { solidResponse, volumeChangeUnder, type SolidResponse } from '../../materials/response/response.ts';
import { FIELDS } from '../../model/fields.ts';
import {
  cauchyStress,
  componentsOf,
  fromComponents,
  motionField,
  motionFields,
} from '../../problem/fields.ts';
import { strainFields, stressFields } from '../../problem/fields.ts';
import type { FieldTable } from '../../problem/problem.ts';
import { admissibleStress, isYielding } from './admissible-stress.ts';
import { recoveredField } from './recovery.ts';
import { volumePenalty } from './volume-penalty.ts';

/** The pressure unknown, -U'(J). It is the reported p only where the rest of the stress has no trace. */
export const PRESSURE = field('q');

/** Some energies are at rest when the body has collapsed to a point. A volume ratio this small is no solution. */
const CRUSHED = 1e-9;

/** What one material contributes. */
export interface Physics {
  response: SolidResponse;
  form: Form;
  fields: FieldTable;
  /** Under finite strain, what a pressure follows. */
  surface?: DeformedSurface;
  /** The reported p minus the pressure unknown, for an energy of the user's, whose stress may have a trace. */
  pressureExcess?: Expr;
  /** What is known at Gauss points alone, and has to be recovered. */
  gaussPointValues?: Record<string, Expr>;
}

/** 2 mu eps(u) : eps(v). */
function shearEnergy({ constants }: Material, gradient: Tensor): Expr {
  return multiply(2 * constants.mu, inner(symmetricPart(gradient), gradient.map(testsOf)));
}

/** P : grad v - dq (J - Jhat(q)), where the material under the pressure q has the volume Jhat. */
export function physicsOf(
  material: Material,
  dimension: number,
  { kinematics, isMixed }: { kinematics: Kinematics; isMixed: boolean },
): Physics {
  const u = motionField(dimension);
  const response = solidResponse(material, u, { kinematics, pressure: isMixed ? PRESSURE : undefined });
  const { stress, gradient, volumeChange, procedures } = response;
  const isClosedForm = procedures.length === 0;
  const isFinite = material.behaviour === 'finite strain';
  const testGradient = kinematics.gradient(testsOf(u));
  let integrand = inner(stress, testGradient);
  if (isMixed) {
    const misfit = subtract(volumeChange, volumeChangeUnder(PRESSURE, material, procedures));
    integrand = subtract(integrand, multiply(testOf(PRESSURE), misfit));
    integrand = add(
      integrand,
      volumePenalty(material, response, { pressure: PRESSURE, misfit, testGradient }),
    );
  }
  // The in-plane part of J, since an incompressible sheet keeps J = 1 even when it is inside out.
  const areaRatio = dimension === 2 ? response.cofactor[2][2] : add(1, volumeChange);
  const ratio = kinematics.isAxisymmetric ? apply('min', areaRatio, add(1, volumeChange)) : areaRatio;
  const form: Form = {
    integrand,
    procedures,
    mustBePositive: isFinite ? subtract(ratio, CRUSHED) : undefined,
  };
  if (isFinite || !isClosedForm) form.energy = shearEnergy(material, kinematics.gradient(u));

  // A pressure on the edge of a sheet acts on its deformed thickness.
  const surface = isFinite
    ? { cofactor: response.cofactor, procedures: kinematics.hasFreeThickness ? procedures : [] }
    : undefined;

  const cauchy = isFinite ? cauchyStress(stress, gradient) : stress;
  const fieldsFor = (sigma: Tensor, H: Tensor, ep: Expr): FieldTable => {
    return { ...motionFields(u), ...stressFields(sigma), ...strainFields(H, isFinite), ep };
  };
  if (isClosedForm) {
    const fields = fieldsFor(cauchy, gradient, ZERO);
    const hasExcess = isMixed && material.block.kind === 'hyperelastic';
    const pressureExcess = hasExcess ? subtract(fields.p as Expr, PRESSURE) : undefined;
    return { response, form, surface, fields, pressureExcess };
  }

  const stresses = Object.entries(componentsOf('s', cauchy)).filter(
    ([name]) => dimension === 3 || !FIELDS[name].outOfPlane,
  );
  const kirchhoff = isFinite ? scaled(add(1, volumeChange), cauchy) : cauchy;
  const gaussPointValues = {
    ...Object.fromEntries(stresses),
    ep: response.plasticStrain,
    yielding: isYielding(material, kirchhoff, response.plasticStrain),
    thickness: gradient[2][2],
  };
  const projected = fromComponents((suffix) =>
    `s${suffix}` in gaussPointValues ? recoveredField(`s${suffix}`) : ZERO,
  );
  const smoothGradient = kinematics.gradient(u);
  if (kinematics.hasFreeThickness) smoothGradient[2][2] = recoveredField('thickness');
  // A projection overshoots a little at the edge of a plastic zone.
  const ep = hasHistory(material.law) ? apply('max', recoveredField('ep'), 0) : ZERO;
  const yielding = recoveredField('yielding');
  const smoothStress = admissibleStress(material, kinematics, { stress: projected, ep, yielding });
  return { response, form, surface, fields: fieldsFor(smoothStress, smoothGradient, ep), gaussPointValues };
}
