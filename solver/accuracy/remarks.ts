import { START_OF_FILE, type Diagnostic, type Source } from '../diagnostics/diagnostic.ts';
import { formatList, formatNumber } from '../diagnostics/wording.ts';
import type { Model, Output } from '../model/model.ts';
import type { Ending, Estimate } from '../results/estimate.ts';
import { codes } from './codes.ts';

export function notConverging(name: string, source: Source, reason: string): Diagnostic {
  const message =
    `\`${name}\` does not converge: ${reason} Its value on any one mesh means nothing. It is most likely ` +
    'infinite, as at a re-entrant corner, a point load or the end of a clamp. Round the corner, spread the ' +
    'load, or measure some way off.';
  return codes.warning('not-converging', source, message);
}

export function zeroUnconfirmed({ name, source }: Output): Diagnostic {
  const message =
    `\`${name}\` is exactly 0 on this mesh, which tells nothing of where to refine. What it measures may begin only on a ` +
    'finer one, as yielding does. To be sure, add an output of the stress behind it, such as maximum(mises).';
  return codes.warning('zero-unconfirmed', source, message);
}

export function stepsNotRefined({ solve }: Model): Diagnostic {
  const message =
    'The result also depends on the size of the steps, and that error is not in these estimates. To see it, double `steps` and compare.';
  return codes.info('steps-not-refined', solve?.source ?? START_OF_FILE, message);
}

const ENDINGS: Record<Exclude<Ending, 'tolerance'>, string> = {
  time: 'A finer mesh would take too long. Raise `time_limit`, or ask for less.',
  memory: 'A finer mesh would take too much memory. Ask for less, or raise the degree.',
  refinements: 'The elements that hold the error are as small as they can be. Ask for less.',
  failure: 'A finer mesh could not be solved.',
};

/** `open` are the estimates that are not within the accuracy. `cause` is the fault of a mesh that failed. */
export function accuracyMissed(
  source: Source,
  open: readonly Estimate[],
  ending: keyof typeof ENDINGS,
  cause = '',
): Diagnostic {
  const states = open.map(stateOf);
  const state = states.length > 0 ? formatList(states, 'and') : 'the errors could not be confirmed';
  return codes.warning(
    'accuracy-missed',
    source,
    `This accuracy was not reached: ${state}. ${ENDINGS[ending]} ${cause}`.trimEnd(),
  );
}

function stateOf({ name, value = 0, error }: Estimate): string {
  if (error === undefined) return `the error of \`${name}\` is not known`;
  if (Math.abs(value) <= error)
    return `\`${name}\` has an error of ${formatNumber(error, 2)}, which is more than its value`;
  return `\`${name}\` is within ${formatNumber(Math.abs((100 * error) / value), 2)} %`;
}
