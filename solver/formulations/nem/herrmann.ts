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
import type { Expr } from '../../expression/expression.ts';
import { inner, isotropic, plus, scaled, symmetricPart, vectorGradient } from '../../expression/tensor.ts';
import type { Kinematics } from '../../kinematics/kinematics.ts';
import type { Material } from '../../materials/material.ts';
import { motionField, motionFields, strainFields, stressFields } from '../../problem/fields.ts';
import type { FieldTable } from '../../problem/problem.ts';
import { TRIANGLE_AREA } from './domain.ts';
import { PRESSURE } from './space.ts';

/** What one material contributes. */
export interface Herrmann {
  form: Form;
  fields: FieldTable;
  hasPressure: boolean;
  isIncompressible: boolean;
}

export interface HerrmannOptions {
  kinematics: Kinematics;
  isMixed: boolean;
  stabilisation: number;
}

/**
 * Some patterns of nodal pressures are zero at every quadrature point, such as a chequerboard under `average`.
 * This much stabilisation settles them, and changes nothing else.
 */
const LEAST_STABILISATION = 2e-11;

/**
 * sigma = 2 mu eps - q I, and div u + q / lambda - stabilisation h^2 / mu laplace q = 0, where h^2 is twice a
 * triangle's area. Where lambda is not positive nothing locks, and q is eliminated point by point.
 */
export function herrmannOf({ constants }: Material, options: HerrmannOptions): Herrmann {
  const { isMixed, stabilisation } = options;
  const { hasFreeThickness } = options.kinematics;
  const { mu } = constants;
  const lambda = hasFreeThickness ? (2 * mu) / (1 + (2 * mu) / constants.lambda) : constants.lambda;
  const hasPressure = isMixed && lambda > 1e-12 * mu;
  const u = motionField(2);
  const q = hasPressure ? PRESSURE : multiply(-lambda, divergence(u));
  const gradient = vectorGradient(u);
  const stress = plus(scaled(2 * mu, symmetricPart(gradient)), isotropic(3, negate(q)));
  if (hasFreeThickness) {
    gradient[2][2] = divide(q, 2 * mu);
    stress[2][2] = ZERO;
  }

  let integrand = inner(stress, vectorGradient(testsOf(u)));
  if (hasPressure) {
    const misfit = add(divergence(u), multiply(1 / lambda, q));
    const smoothing = pressureSmoothing(Math.max(stabilisation, LEAST_STABILISATION) / mu);
    integrand = subtract(integrand, add(multiply(testOf(q), misfit), smoothing));
  }
  return {
    form: { integrand },
    fields: { ...motionFields(u), ...stressFields(stress), ...strainFields(gradient, false), ep: ZERO },
    hasPressure,
    isIncompressible: lambda === Infinity,
  };
}

/** factor h^2 grad q . grad dq, on the points of the stiffness. */
function pressureSmoothing(factor: number): Expr {
  const slope = ['x', 'y'].map((by) => field(PRESSURE.name, by));
  const spacingSquared = multiply(2, variable(TRIANGLE_AREA));
  return multiply(multiply(factor, spacingSquared), dot(slope, testsOf(slope)));
}
