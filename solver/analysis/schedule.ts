import type { Problem } from '../formulations/problem.ts';
import { SOLVE } from '../model/blocks.ts';
import type { Model } from '../model/model.ts';
import { numberOf, optionOf } from '../model/values.ts';
import { range } from '../splines/tensor.ts';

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
