import { notConverging } from '../accuracy/remarks.ts';
import { START_OF_FILE, type Diagnostic } from '../diagnostics/diagnostic.ts';
import { formatList } from '../diagnostics/wording.ts';
import type { Output } from '../model/model.ts';
import type { Doubt } from '../problem/problem.ts';
import type { Estimate, Limit } from '../results/estimate.ts';
import { outputOf } from '../results/outputs.ts';
import { codes } from './codes.ts';
import { FEWEST_MESHES, isRoughSolution, jumpyLimitOf, limitOf } from './extrapolation.ts';
import { quantitiesOf } from './quantities.ts';
import type { Run } from './study.ts';

export interface Evidence {
  /** Solved meshes, each twice as fine as the one before. */
  ladder: readonly Run[];
  own?: Run;
  /** By quantity: the size of the terms that it is made from. */
  magnitudes: ReadonlyMap<string, number>;
  doubt?: Doubt;
  jumpy?: readonly string[];
  stressOrder?: number;
}

export function isDoubted(quantity: string, doubt: Doubt | undefined): doubt is Doubt {
  return doubt !== undefined && (doubt.outputs?.includes(outputOf(quantity)) ?? true);
}

export function estimatesOf({ ladder, own, magnitudes, doubt, jumpy, stressOrder }: Evidence): Estimate[] {
  const isRough = isRoughSolution(
    ladder.map(({ errorShare }) => errorShare),
    stressOrder,
  );
  return quantitiesOf(own ? [...ladder, own] : ladder).map((quantity) => {
    const { name } = quantity;
    const all = ladder.map((run) => quantity.valueIn(run));
    const values = all.slice(all.lastIndexOf(undefined) + 1) as number[];
    const found = (jumpy?.includes(outputOf(name)) ? jumpyLimitOf : limitOf)(
      values,
      magnitudes.get(name),
      isRough,
    );
    const isDoubtful = isDoubted(name, doubt) && found.verdict !== 'exact';
    const limit: Limit = isDoubtful ? { verdict: 'unknown', order: found.order } : found;
    const ownValue = own && quantity.valueIn(own);
    const isBounded = ownValue !== undefined && limit.value !== undefined;
    return {
      name,
      ...limit,
      finest: values.at(-1),
      own: ownValue,
      ownError: isBounded ? Math.abs(ownValue - limit.value!) + limit.error! : undefined,
      remark: isDoubtful ? `Too little evidence: ${doubt.reason}` : remarkOn(limit, values.length),
    };
  });
}

function remarkOn({ verdict, order = NaN }: Limit, meshes: number): string {
  switch (verdict) {
    case 'converges':
      return `Converges at order ${order.toFixed(1)}.`;
    case 'settles':
      return 'Settles, but at no steady order, so it is not extrapolated.';
    case 'exact':
      return 'Refining changes it by round-off only.';
    case 'diverges':
      return order > -0.1
        ? 'Does not converge: each refinement adds about as much again.'
        : `Does not converge: it grows as h^${order.toFixed(2)}.`;
    case 'unknown':
      if (meshes < FEWEST_MESHES)
        return `Too little evidence: an estimate takes ${FEWEST_MESHES} meshes, not ${meshes}.`;
      return order < 0.2
        ? 'Too little evidence: the last change was no smaller, so there may be no limit.'
        : 'Too little evidence: the changes are not yet shrinking steadily.';
  }
}

/** Warnings at the outputs that have no limit to give. `remedy` says how to get more evidence. */
export function warningsOf(
  estimates: readonly Estimate[],
  outputs: readonly Output[],
  remedy: string,
  doubt?: Doubt,
): Diagnostic[] {
  const open = estimates.filter(({ verdict }) => verdict === 'unknown' || verdict === 'diverges');
  // A lack of evidence is often the same for all, and is then told once.
  const groups = Map.groupBy(open, ({ name, verdict, remark }) => (verdict === 'unknown' ? remark : name));
  return [...groups.values()].map((group) => {
    const [{ name, verdict, remark }] = group;
    const source = outputs.find((output) => output.name === outputOf(name))?.source ?? START_OF_FILE;
    const [, reason] = remark.split(': ');
    if (verdict === 'unknown') {
      const names = formatList(
        group.map((each) => `\`${each.name}\``),
        'and',
      );
      const message = `There is too little evidence on ${names}: ${reason} ${isDoubted(name, doubt) ? doubt.remedy : remedy}`;
      return codes.warning('little-evidence', source, message.trimEnd());
    }
    return notConverging(name, source, reason);
  });
}
