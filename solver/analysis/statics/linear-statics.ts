import { counted, formatNumber } from '../../diagnostics/wording.ts';
import type { Variables } from '../../expression/expression.ts';
import { addMultiple, norm } from '../../linear/vectors.ts';
import type { Setup } from '../../problem/problem.ts';
import { codes } from '../codes.ts';
import { nextRelease } from '../releases.ts';
import type { Analysis } from '../stepping.ts';
import type { System } from '../system.ts';

const TOLERABLE_ERROR = 1e-5;

export const LINEAR_STATICS: Analysis = {
  applies: ({ character }) => character === 'linear',
  *run(stepping) {
    let factorised: System | undefined;
    for (const [index, t] of stepping.schedule.times.entries()) {
      const start = stepping.variables.t;
      for (
        let release;
        (release = nextRelease(stepping.setup, start, t, (time) => stepping.variablesAt(time)));
      )
        stepping.changeTo(release.setup);
      stepping.moveTo(t);
      const { system, setup, variables } = stepping;
      const coefficients = stepping.prescribed();
      const residuals = solveLinear(system, setup, coefficients, variables, system !== factorised);
      factorised = system;
      yield* stepping.finishStep(index, coefficients, residuals);
    }
  },
};

/** Completes the prescribed coefficients, and gives the residuals before and after. The matrix is factorised once. */
function solveLinear(
  system: System,
  setup: Setup,
  coefficients: Float64Array,
  variables: Variables,
  isFirst: boolean,
): number[] {
  const correction = new Float64Array(coefficients.length);
  const before = system.evaluate(coefficients, variables, isFirst);
  const quality = system.correct(coefficients, correction);
  addMultiple(coefficients, 1, correction);
  // This residual comes from the integrand and not the matrix, so it checks assembly and solver alike.
  let after = system.evaluate(coefficients, variables, false);
  const { source } = setup.block;
  const { error: wanted = TOLERABLE_ERROR, advice = '' } = system.problem.tolerances?.refinement ?? {};
  if (!(quality.residual < 1e-2 && Number.isFinite(after.norm))) {
    const message =
      'The equations have no solution that could be found. Look for a part that is held too loosely, an ' +
      'incompressible part with too few elements to move, or values that differ by more than 12 orders of magnitude.' +
      advice;
    throw codes.failure('singular-system', source, message);
  }
  let error = Math.max(quality.error, quality.residual);
  // Rounding the matrix costs as many digits as its condition number has; rounding the integrand, half as many.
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
  return [before.norm, after.norm];
}
