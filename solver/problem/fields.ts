import { add, apply, divide, field, multiply, negate, ZERO } from '../expression/build.ts';
import { type Expr, type Field, fieldsOf, leavesOf } from '../expression/expression.ts';
import { determinant, deviator, inner, isotropic, plus, product, scaled } from '../expression/tensor.ts';
import { symmetricPart, tensor, trace, transposed, type Tensor } from '../expression/tensor.ts';
import { baseFieldOf, TENSOR_COMPONENTS } from '../model/fields.ts';
import type { Model } from '../model/model.ts';
import type { FieldTable } from './problem.ts';

export const MOTION: readonly string[] = ['ux', 'uy', 'uz'];

/** The unknown displacement or velocity. */
export function motionField(dimension: number): Expr[] {
  return MOTION.slice(0, dimension).map((name) => field(name));
}

export function motionFields(u: readonly Expr[]): FieldTable {
  return Object.fromEntries(MOTION.map((name, axis) => [name, u[axis] ?? ZERO]));
}

/** The strain's components and J, from the displacement gradient. */
export function strainFields(gradient: Tensor, finiteStrain: boolean): FieldTable {
  const linear = symmetricPart(gradient);
  if (!finiteStrain) return { ...componentsOf('e', linear), J: add(1, trace(gradient)) };
  const green = plus(linear, scaled(0.5, product(transposed(gradient), gradient)));
  return { ...componentsOf('e', green), J: determinant(plus(isotropic(3), gradient)) };
}

export function stressFields(cauchy: Tensor): FieldTable {
  const distortion = deviator(cauchy);
  const mises = apply('sqrt', multiply(1.5, inner(distortion, distortion)));
  return { ...componentsOf('s', cauchy), mises, p: negate(divide(trace(cauchy), 3)) };
}

/** sigma = P F^T / J. */
export function cauchyStress(piola: Tensor, gradient: Tensor): Tensor {
  const F = plus(isotropic(3), gradient);
  return scaled(divide(1, determinant(F)), product(piola, transposed(F)));
}

export function componentsOf(prefix: string, symmetric: Tensor): Record<string, Expr> {
  const entries = Object.entries(TENSOR_COMPONENTS).map(([suffix, [i, j]]) => [
    prefix + suffix,
    symmetric[i][j],
  ]);
  return Object.fromEntries(entries);
}

/** The symmetric tensor whose components are found by their suffix: `xx`, `xy`. */
export function fromComponents(component: (suffix: string) => Expr): Tensor {
  return tensor(3, (i, j) => component('xyz'[Math.min(i, j)] + 'xyz'[Math.max(i, j)]));
}

/** Whether a field is as rough as a stress, a strain or a pressure. */
export function isRough({ name, by }: Field): boolean {
  return by !== '' || ![...MOTION, 'psi', 'airy_function'].includes(baseFieldOf(name));
}

/** The outputs that read a stress, a strain or a pressure at a point, or at its peak. */
export function stressProbesOf({ outputs }: Model): string[] {
  return outputs.filter(({ value }) => probesStress([value].flat())).map(({ name }) => name);
}

function probesStress(roots: readonly Expr[]): boolean {
  return leavesOf(roots).some((leaf) => {
    if (leaf.kind !== 'query' || !('of' in leaf)) return false;
    const readsStress = fieldsOf([leaf.of]).some(isRough);
    return (leaf.asks !== 'integral' && readsStress) || probesStress([leaf.of]);
  });
}
