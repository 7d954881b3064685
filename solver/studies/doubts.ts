import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { Model } from '../model/model.ts';
import { stressProbesOf } from '../problem/fields.ts';
import type { Doubt, Plan } from '../problem/problem.ts';

/** `diagnostics` are those that the plan reported. */
export function doubtOf(plan: Plan, diagnostics: readonly Diagnostic[]): Doubt | undefined {
  if (diagnostics.some(({ code }) => code === 'will-lock'))
    return {
      reason: 'the model locks, and may then seem to converge to a wrong value.',
      remedy: 'Cure the locking first.',
    };
  return plan.doubt;
}

/** The outputs that read a stress at a point, where stresses are of first order and so jump between elements. */
export function jumpyOutputs(model: Model, { orders }: Plan): string[] {
  return orders?.stress === 1 ? stressProbesOf(model) : [];
}
