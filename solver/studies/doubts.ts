import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import { fieldsOf, leavesOf, type Expr } from '../expression/expression.ts';
import type { Model } from '../model/model.ts';
import { MOTION } from '../problem/fields.ts';
import type { Plan } from '../problem/problem.ts';

/** Why values may seem to converge, and yet be wrong. No estimate is given for them. */
export interface Doubt {
  reason: string;
  remedy: string;
  /** The outputs that it concerns. Absent: every quantity. */
  outputs?: string[];
}

/** `diagnostics` are those that the plan reported. */
export function doubtOf(model: Model, plan: Plan, diagnostics: readonly Diagnostic[]): Doubt | undefined {
  if (diagnostics.some(({ code }) => code === 'will-lock'))
    return {
      reason: 'the model locks, and may then seem to converge to a wrong value.',
      remedy: 'Cure the locking first.',
    };
  if (!plan.hasRoughStresses) return undefined;
  return {
    reason: 'in this formulation a stress at a point may stay a few percent off on every mesh.',
    remedy: 'Take a mean with `integral`, or use a spline formulation.',
    outputs: stressProbesOf(model),
  };
}

/** The outputs that read a stress at a point, where stresses are of first order and so jump between elements. */
export function jumpyOutputs(model: Model, { orders }: Plan): string[] {
  return orders?.stress === 1 ? stressProbesOf(model) : [];
}

function stressProbesOf({ outputs }: Model): string[] {
  return outputs.filter(({ value }) => probesStress([value].flat())).map(({ name }) => name);
}

function probesStress(roots: readonly Expr[]): boolean {
  return leavesOf(roots).some((leaf) => {
    if (leaf.kind !== 'query' || !('of' in leaf)) return false;
    const readsStress = fieldsOf([leaf.of]).some(({ name, by }) => by !== '' || !MOTION.includes(name));
    return (leaf.asks === 'at' && readsStress) || probesStress([leaf.of]);
  });
}
