import { add, apply, divide, multiply, subtract, variable } from '../expression/build.ts';
import { divergence } from '../expression/calculus.ts';
import { differentiate } from '../expression/differentiate.ts';
import { fieldsOf, type Expr } from '../expression/expression.ts';
import { vectorGradient } from '../expression/tensor.ts';
import type { Kinematics } from './kinematics.ts';

/** A point this near to the axis lies on it, as a variable that charts supply. */
export const AXIS_RESOLUTION = 'axis resolution';

const RADIUS = variable('x');

/** f / r for an f that vanishes on the axis, where the limit is df/dr. A field vanishes where the geometry has its axis. */
export function perRadius(f: Expr): Expr {
  const resolution = fieldsOf([f]).length > 0 ? variable(AXIS_RESOLUTION) : 0;
  return apply('if', apply('<=', RADIUS, resolution), differentiate(f, 'x'), divide(f, RADIUS));
}

export const AXISYMMETRIC: Kinematics = {
  doc: 'A body of revolution: x is the radius, y the axis and z the hoop direction. Forces and integrals are for the whole ring.',
  gradient(u) {
    const gradient = vectorGradient(u);
    gradient[2][2] = perRadius(u[0]);
    return gradient;
  },
  divergence([radial, axial, hoop]) {
    return [
      add(divergence(radial.slice(0, 2)), perRadius(subtract(radial[0], hoop[2]))),
      add(divergence(axial.slice(0, 2)), perRadius(axial[0])),
    ];
  },
  measure: multiply(2 * Math.PI, RADIUS),
  rigidMotions: { translations: [1], rotations: [] },
  hasFreeThickness: false,
  isAxisymmetric: true,
};
