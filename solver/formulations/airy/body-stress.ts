import { Evaluator } from '../../assembly/evaluator.ts';
import type { Domain } from '../../assembly/points.ts';
import type { Load } from '../../conditions/conditions.ts';
import { finiteValues } from '../../conditions/data.ts';
import {
  add,
  multiply,
  negate,
  subtract,
  sum,
  variable,
  withVariables,
  ZERO,
} from '../../expression/build.ts';
import { divergence } from '../../expression/calculus.ts';
import { COORDINATES, usesVariable, type Expr, type Variables } from '../../expression/expression.ts';
import { isotropic, tensor, type Tensor } from '../../expression/tensor.ts';
import { partDimension } from '../../geometry/parts.ts';
import { largestMagnitude } from '../../linear/vectors.ts';
import type { Setup } from '../../problem/problem.ts';
import { wrongFormulation } from '../../problem/refusals.ts';
import { gaussRule } from '../../splines/gauss.ts';

/** A stress in equilibrium with the body force. The Airy function's stress is added to it. */
export interface BodyStress {
  stress: Tensor;
  /** Throws a ModelError if it misses the body force at this time. */
  verify(variables: Variables): void;
}

/** Gauss points to try, for a force that varies. */
const RULES = [3, 12, 40];
const TOLERANCE = 1e-9;
/** A time at which a load is unlikely to vanish. */
const SOME_TIME = 0.618;

/** sxx = -integral(fx dx) and syy = -integral(fy dy) from the middle of the model, by a Gauss rule in symbols. */
export function bodyStressOf(setup: Setup, domain: Domain, loads: readonly Load[]): BodyStress {
  const body = loads.filter(({ part }) => partDimension(part) === 2);
  if (body.length === 0) return { stress: isotropic(2, ZERO), verify() {} };
  const [{ exprs: force, source }] = body;
  const refusal = (reason: string): Error =>
    wrongFormulation(setup, source, `${reason} Use \`formulation displacement\`.`, 'displacement');
  if (body.some(({ exprs }) => exprs !== force))
    throw refusal('`airy` needs one formula for the body force, but `exact` gives one for each material.');

  const pointSets = body.map(({ part }) => domain.quadrature(part));
  const candidateFor = (count: number): { stress: Tensor; fits(variables: Variables): boolean } => {
    const integrals = force.map((each, axis) =>
      integralAlong(each, axis, setup.mesh.geometry.centre[axis], count),
    );
    const stress = tensor(2, (i, j) => (i === j ? negate(integrals[i]) : ZERO));
    const misfit = new Evaluator(stress.map((row, axis) => add(divergence(row), force[axis])));
    const fits = (variables: Variables): boolean => {
      const forces = body.flatMap((load, index) => finiteValues(load, pointSets[index], 2, variables));
      const limit = TOLERANCE * Math.max(...forces.map(largestMagnitude));
      const misfits = pointSets.flatMap((points) => misfit.values(points, variables));
      return misfits.every((values) => values.every((value) => Math.abs(value) <= limit));
    };
    return { stress, fits };
  };

  const [first, ...finer] = usesVariable(force, COORDINATES) ? RULES : [1];
  let candidate = candidateFor(first);
  for (const count of finer) {
    if (candidate.fits({ ...setup.variables, t: SOME_TIME })) break;
    candidate = candidateFor(count);
  }
  return {
    stress: candidate.stress,
    verify(variables) {
      if (candidate.fits(variables)) return;
      throw refusal(
        '`airy` integrates the body force along x and y, so it must be smooth in the whole box around the body, holes included. This one is not.',
      );
    },
  };
}

function integralAlong(expr: Expr, axis: number, start: number, count: number): Expr {
  const name = COORDINATES[axis];
  const distance = subtract(variable(name), start);
  const { points, weights } = gaussRule(count);
  const samples = points.map((point, index) => {
    const place = add(start, multiply(point, distance));
    const [value] = withVariables([expr], { [name]: place });
    return multiply(weights[index], value);
  });
  return multiply(distance, sum(samples));
}
