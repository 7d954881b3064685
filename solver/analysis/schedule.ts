import { replacement, START_OF_FILE, type Fix, type Source } from '../diagnostics/diagnostic.ts';
import { formatCount, formatExcess } from '../diagnostics/wording.ts';
import { SOLVE } from '../model/blocks.ts';
import { LIMITS } from '../model/limits.ts';
import type { Model } from '../model/model.ts';
import { numberOf, optionOf, rewriting } from '../model/values.ts';
import type { Problem, Setup } from '../problem/problem.ts';
import { range } from '../splines/tensor.ts';
import { codes } from './codes.ts';

export interface Schedule {
  /** When the fields are solved. With states the first is 0, since their rates are needed there. */
  times: number[];
  isGuarded: boolean;
}

export function endTimeOf({ solve }: Model): number {
  return solve?.settings.duration ? numberOf(solve.settings.duration) : 1;
}

export function scheduleOf(model: Model, { character }: Problem): Schedule {
  const given = model.solve?.settings.steps;
  const steps = given ? numberOf(given) : character === 'linear' ? 1 : 10;
  const end = endTimeOf(model);
  const times = range(steps + 1).map((step) => (step === steps ? end : (end * step) / steps));
  return {
    times: model.states.length > 0 ? times : times.slice(1),
    isGuarded: optionOf(model.solve, SOLVE, 'newton') === 'guarded',
  };
}

/** Warns that the steps are too long, and offers about so many. */
export function reportCoarseSteps(
  { model, block, report }: Setup,
  cause: string,
  wanted: number,
  source?: Source,
): void {
  const steps = Math.min(LIMITS.steps, Number(wanted.toPrecision(1)));
  const message = `${cause} Set \`steps: ${steps}\` in \`solve\`, and double that to check.`;
  const place = model.solve?.settings.steps?.source ?? source ?? (model.solve ?? block).source;
  report(codes.warning('coarse-steps', place, message, { fixes: settingSteps(model, steps) }));
}

function settingSteps({ solve }: Model, steps: number): Fix[] {
  const title = `Use ${steps} steps`;
  if (!solve) return [replacement(title, START_OF_FILE, `solve { steps: ${steps} }\n`)];
  const [other] = Object.values(solve.settings);
  if (solve.settings.steps || !other) return rewriting(solve.settings.steps, title, String(steps));
  const { endLine, endColumn } = other.source;
  return [replacement(title, { line: endLine, column: endColumn, endLine, endColumn }, `, steps: ${steps}`)];
}

/** Throws a ModelError if the outputs of all the steps would not fit in memory. */
export function requireRoomForSteps({ solve, outputs }: Model): void {
  const steps = solve?.settings.steps;
  if (!steps) return;
  const values = numberOf(steps) * outputs.flatMap(({ value }) => value).length;
  if (values <= LIMITS.recordedValues) return;
  const message =
    `These steps would record ${formatCount(values)} numbers, ${formatExcess(values / LIMITS.recordedValues)} times ` +
    `the limit of ${formatCount(LIMITS.recordedValues)}. Use fewer steps or fewer outputs.`;
  throw codes.fault('history-limit', steps.source, message);
}
