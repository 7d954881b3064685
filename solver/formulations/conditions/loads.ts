import type { Term } from '../../assembly/assembler.ts';
import { cached } from '../../assembly/evaluator.ts';
import { testsOf, type Form } from '../../assembly/form.ts';
import type { Domain } from '../../assembly/points.ts';
import { dot, multiply, negate } from '../../expression/build.ts';
import { evaluate } from '../../expression/compile.ts';
import {
  COORDINATES,
  NORMALS,
  usesVariable,
  type Expr,
  type Variables,
} from '../../expression/expression.ts';
import { applied, type Tensor } from '../../expression/tensor.ts';
import { motionField } from '../fields.ts';
import { normalVector, type Load } from './conditions.ts';
import { finiteValues } from './data.ts';

/** A load's force per measure, on the undeformed body. */
export function forceOf({ exprs, isPressure, part }: Load): Expr[] {
  return isPressure ? normalVector(part.ends.length).map((n) => negate(multiply(exprs[0], n))) : exprs;
}

/**
 * One term for each load. Where `deformedArea` gives a patch's cof F, a pressure follows the surface:
 * n da = cof(F) N dA.
 */
export function loadTerms(
  domain: Domain,
  loads: readonly Load[],
  deformedArea: (patch: number) => Tensor | undefined = () => undefined,
): Term[] {
  const forms = new Map<Tensor | undefined, Map<Expr[], Form>>();
  return loads.map((load) => {
    const area = load.isPressure ? deformedArea(load.part.patch) : undefined;
    const alike = cached(forms, area, () => new Map<Expr[], Form>());
    const form = cached(alike, load.exprs, () => {
      const force = area ? applied(area, forceOf(load)) : forceOf(load);
      return { integrand: negate(dot(force, testsOf(motionField(force.length)))) };
    });
    return { points: domain.quadrature(load.part), form };
  });
}

/** Throws a ModelError if a load is not finite at the points of its term. */
export function requireFiniteLoads(
  loads: readonly Load[],
  terms: readonly Term[],
  variables: Variables,
): void {
  loads.forEach((load, index) => {
    const isUniform = !usesVariable(load.exprs, [...COORDINATES, ...NORMALS]);
    if (isUniform && load.exprs.every((expr) => Number.isFinite(evaluate(expr, variables)))) return;
    finiteValues(load, terms[index].points, load.part.ends.length, variables);
  });
}
