import { testOf, testsOf, type Form } from '../../assembly/form.ts';
import {
  add,
  divide,
  dot,
  field,
  multiply,
  negate,
  subtract,
  variable,
  ZERO,
} from '../../expression/build.ts';
import { divergence } from '../../expression/calculus.ts';
import { inner, isotropic, plus, scaled, symmetricPart, vectorGradient } from '../../expression/tensor.ts';
import type { Material } from '../../materials/material.ts';
import { POINT_WEIGHT } from '../../spaces/chart.ts';
import { motionField, motionFields, strainFields, stressFields } from '../fields.ts';
import type { FieldTable } from '../problem.ts';
import { PRESSURE } from '../solid/physics.ts';

/** What one material contributes. */
export interface Herrmann {
  form: Form;
  fields: FieldTable;
  hasPressure: boolean;
  isIncompressible: boolean;
}

/**
 * Some patterns of nodal pressures are zero at every quadrature point, such as a chequerboard under `average`.
 * This share of h^2 / mu grad q . grad dq settles them, and leaves a constant pressure alone.
 */
const SHIFT = 1e-10;

/**
 * sigma = 2 mu eps - q I, and div u + q / lambda = 0. Where lambda is not positive nothing locks, and the
 * second equation is put into the first.
 */
export function herrmannOf({ constants }: Material, isPlaneStress: boolean, isMixed: boolean): Herrmann {
  const { mu } = constants;
  const lambda = isPlaneStress ? (2 * mu) / (1 + (2 * mu) / constants.lambda) : constants.lambda;
  const hasPressure = isMixed && lambda > 1e-12 * mu;
  const u = motionField(2);
  const q = hasPressure ? PRESSURE : multiply(-lambda, divergence(u));
  const gradient = vectorGradient(u);
  const stress = plus(scaled(2 * mu, symmetricPart(gradient)), isotropic(3, negate(q)));
  if (isPlaneStress) {
    gradient[2][2] = divide(q, 2 * mu);
    stress[2][2] = ZERO;
  }

  let integrand = inner(stress, vectorGradient(testsOf(u)));
  if (hasPressure) {
    const misfit = add(divergence(u), multiply(1 / lambda, q));
    const slope = ['x', 'y'].map((by) => field(PRESSURE.name, by));
    const shift = multiply(multiply(SHIFT / mu, variable(POINT_WEIGHT)), dot(slope, testsOf(slope)));
    integrand = subtract(integrand, add(multiply(testOf(q), misfit), shift));
  }
  return {
    form: { integrand },
    fields: { ...motionFields(u), ...stressFields(stress), ...strainFields(gradient, false), ep: ZERO },
    hasPressure,
    isIncompressible: lambda === Infinity,
  };
}
