import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { Model } from '../model/model.ts';
import { stressProbesOf } from '../problem/fields.ts';
import type { Doubt, Plan } from '../problem/problem.ts';

/** A locked or unresolved value may stand still, or grow for many meshes as if it were infinite. */
export const UNRESOLVED: Doubt = {
  reason: 'even the finest mesh is too coarse, or locks.',
  remedy: 'Raise the degree, or start from more elements.',
};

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
