import { assembleMatrix, type Term } from '../assembly/assembler.ts';
import { testOf, testsOf } from '../assembly/form.ts';
import { wholePatch } from '../assembly/points.ts';
import { add, dot, multiply, subtract } from '../expression/build.ts';
import type { Expr } from '../expression/expression.ts';
import { inner, trace } from '../expression/tensor.ts';
import type { Mesh } from '../geometry/geometry.ts';
import { smallestSchurEigenvalue } from '../linear/eigen.ts';
import type { UnknownLayout } from '../linear/matrix.ts';
import { motionField } from '../problem/fields.ts';
import type { StablePair } from '../problem/problem.ts';
import { pickLayout } from '../spaces/layout.ts';

/**
 * The seminorm keeps this share of u . u / size^2, so that it is a norm where the supports leave a translation
 * free. The constant changes by about as much.
 */
const TRACE_OF_MASS = 1e-10;

/**
 * inf over q, sup over v, of integral(q div v) / (|q| |v|), without the pressures that no velocity feels. It is
 * NaN if the eigen-solver fails. The layout is that of every coefficient.
 */
export function infSupConstant(
  { domain, pressure, constraints, terms }: StablePair,
  layout: UnknownLayout,
  { geometry: { patches, dimension, size }, kinematics }: Mesh,
  norm: 'h1' | 'seminorm',
): number {
  const u = motionField(dimension);
  const v = testsOf(u);
  const mass = multiply(norm === 'h1' ? 1 : TRACE_OF_MASS / size ** 2, dot(u, v));
  const [gradU, gradV] = [u, v].map((each) => kinematics.gradient(each));
  const product = add(inner(gradU, gradV), mass);
  const coupling = add(multiply(pressure, trace(gradV)), multiply(testOf(pressure), trace(gradU)));

  const pointSets = patches.map((_, patch) => domain.quadrature(wholePatch(patch, dimension)));
  const overBody = (integrand: Expr): Term[] => {
    const form = { integrand };
    return pointSets.map((points) => ({ points, form }));
  };
  const saddle = assembleMatrix([...overBody(subtract(product, coupling)), ...terms()], constraints);
  const pressureMass = assembleMatrix(
    overBody(multiply(pressure, testOf(pressure))),
    constraints,
    saddle.pattern,
  );
  return Math.sqrt(smallestSchurEigenvalue(saddle, pressureMass, pickLayout(layout, constraints.freeDofs)));
}
