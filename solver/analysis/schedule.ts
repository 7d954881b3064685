import { formatCount, formatExcess } from '../diagnostics/wording.ts';
import { SOLVE } from '../model/blocks.ts';
import { LIMITS } from '../model/limits.ts';
import type { Model } from '../model/model.ts';
import { numberOf, optionOf } from '../model/values.ts';
import type { Problem } from '../problem/problem.ts';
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
