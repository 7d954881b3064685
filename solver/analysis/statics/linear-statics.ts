import { counted, formatNumber } from '../../diagnostics/wording.ts';
import type { Variables } from '../../expression/expression.ts';
import { addMultiple, norm } from '../../linear/vectors.ts';
import type { Setup } from '../../problem/problem.ts';
import { codes } from '../codes.ts';
import type { System } from '../system.ts';

const TOLERABLE_ERROR = 1e-5;
const REFINED_ENOUGH = 1e-8;
const FOURTH_ORDER_ADVICE =
  ' A potential is the most sensitive to a slender body: use fewer elements across it, or `mixed`, `stokes` or `displacement`.';

/** Solves a linear problem at one time. The matrix is assembled and factorised for the first time only. */
export function linearStep(
  system: System,
  setup: Setup,
  variables: Variables,
  isFirst: boolean,
): { coefficients: Float64Array; residuals: number[] } {
  const coefficients = system.problem.prescribe(variables);
  const correction = new Float64Array(coefficients.length);
  const before = system.evaluate(coefficients, variables, isFirst);
  const quality = system.correct(coefficients, correction);
  addMultiple(coefficients, 1, correction);
  // This residual comes from the integrand and not the matrix, so it checks assembly and solver alike.
  let after = system.evaluate(coefficients, variables, false);
  const { source } = setup.block;
  const { isFourthOrder } = system.problem;
  const advice = isFourthOrder ? FOURTH_ORDER_ADVICE : '';
  if (!(quality.residual < 1e-2 && Number.isFinite(after.norm))) {
    const message =
      'The equations have no solution that could be found. Look for a part that is held too loosely, an ' +
      'incompressible part with too few elements to move, or values that differ by more than 12 orders of magnitude.' +
      advice;
    throw codes.failure('singular-system', source, message);
  }
  let error = Math.max(quality.error, quality.residual);
  // Rounding the matrix costs as many digits as its condition number has; rounding the integrand, half as many.
  const wanted = isFourthOrder ? REFINED_ENOUGH : TOLERABLE_ERROR;
  for (let step = 0; error > wanted; step++) {
    system.correct(coefficients, correction);
    addMultiple(coefficients, 1, correction);
    after = system.evaluate(coefficients, variables, false);
    const change = norm(correction) / norm(coefficients);
    if (step > 0 && !(change < error / 2)) break;
    if (change < error) error = change;
  }
  if (error > TOLERABLE_ERROR) {
    const digits = Math.max(0, Math.floor(-Math.log10(error)));
    const message =
      `Round-off leaves about ${counted(digits, 'correct digit')} (a relative error of ${formatNumber(error, 1)}). ` +
      'Common causes are a very slender or barely supported body, an extreme contrast of stiffness, and nu too near 0.5 for `displacement`.' +
      advice;
    setup.report(codes.warning('round-off', source, message));
  }
  return { coefficients, residuals: [before.norm, after.norm] };
}
