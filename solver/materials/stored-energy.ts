import { add, apply, divide, multiply, negate, power, subtract, variable } from '../expression/build.ts';
import { withVariables } from '../expression/build.ts';
import { differentiate } from '../expression/differentiate.ts';
import type { Expr } from '../expression/expression.ts';
import { determinant, deviator, inner, scaled, trace } from '../expression/tensor.ts';
import type { DeformedState, Material, Volumetric } from './material.ts';

/**
 * The elastic energy per undeformed volume, if the material has one. The volumetric part follows from the pressure,
 * since a mixed formulation holds J only in the mean, and a stiff bulk would magnify the rest.
 */
export function storedEnergy(material: Material, state: DeformedState): Expr | undefined {
  const { behaviour, constants, law, volumetric } = material;
  if (behaviour === 'fluid') return undefined;
  const meanStress = divide(trace(state.stress), 3);
  if (behaviour !== 'finite strain') {
    const shear = deviator(state.stress);
    const ofVolume = multiply(power(meanStress, 2), 1 / (2 * constants.kappa));
    return add(divide(inner(shear, shear), 4 * constants.mu), ofVolume);
  }
  const ofLaw = law.energy?.(state, volumetric === undefined);
  if (!ofLaw || !volumetric) return ofLaw?.value;
  const change = volumeChangeAt(subtract(meanStress, ofLaw.meanStress), volumetric, subtract(state.J, 1));
  return add(ofLaw.value, volumetric.energy(change));
}

/** The J - 1 at which U'(J) is this stress. */
function volumeChangeAt(stress: Expr, volumetric: Volumetric, guess: Expr): Expr {
  if (volumetric.volumeChange) return volumetric.volumeChange(stress);
  return rootOf((change) => subtract(volumetric.stress(change), stress), guess, 5);
}

/**
 * mu / 2 (tr b - 3), for the isochoric elastic left tensor b of a Neo-Hookean solid under this stress. Its deviator
 * is A = J dev(sigma) / mu, and det b = 1 settles x = tr b / 3 - 1.
 */
export function elasticShearEnergy(mu: number, { stress, J }: DeformedState): Expr {
  const A = scaled(divide(J, mu), deviator(stress));
  const [second, third] = [divide(inner(A, A), 2), determinant(A)];
  const excess = (x: Expr): Expr => {
    const cubic = multiply(x, add(3, multiply(x, add(3, x))));
    return add(cubic, add(third, negate(multiply(add(1, x), second))));
  };
  // This start lies above the root, and the cubic is convex from there on.
  const start = apply('sqrt', multiply(4 / 3, second));
  return multiply(1.5 * mu, rootOf(excess, start, 12));
}

/** So many steps of Newton's method, written out. */
function rootOf(excess: (x: Expr) => Expr, start: Expr, steps: number): Expr {
  const x = variable('root');
  const value = excess(x);
  const next = subtract(x, divide(value, differentiate(value, x.name)));
  let root = start;
  for (let step = 0; step < steps; step++) [root] = withVariables([next], { [x.name]: root });
  return root;
}
