// Do the errors that a convergence check states cover the true ones?
import { median } from 'd3-array';
import { formatCount } from '../../solver/diagnostics/wording.ts';
import { formatBound, formatWithin } from '../../solver/results/estimate.ts';
import { FEWEST_MESHES, jumpyLimitOf, limitOf } from '../../solver/studies/extrapolation.ts';
import { code, table } from '../docs/markdown.ts';
import { HELD_OUT, laddersOf, TUNED, type Family, type Ladder } from './ladders.ts';
import { mapInTurn, valuesOf, type Tables } from './support.ts';

/** The stated error over the true one: 0 for a false `diverges`. */
type Outcome = { ratio: number; isRoundOff: boolean } | undefined;

/** As if the budget had ended after each mesh that allows an estimate. */
function outcomesOf({ values, truth, magnitude, isRough, isJumpy, isDoubted }: Ladder): Outcome[] {
  return values.slice(FEWEST_MESHES - 1).map((_, more) => {
    const estimate = isJumpy ? jumpyLimitOf : limitOf;
    const count = FEWEST_MESHES + more;
    const {
      verdict,
      value = NaN,
      error = 0,
    } = estimate(values.slice(0, count), magnitude, isRough[count - 1]);
    if (verdict === 'unknown' || isDoubted) return undefined;
    return {
      ratio: value === truth ? Infinity : error / Math.abs(value - truth) || 0,
      isRoundOff: verdict === 'exact',
    };
  });
}

async function outcomesIn(family: Family): Promise<Outcome[]> {
  return (await mapInTurn(family.variants, (lets) => laddersOf(family, lets))).flat().flatMap(outcomesOf);
}

function summaryOf(outcomes: readonly Outcome[]): string[] {
  const given = outcomes.filter((each) => each !== undefined);
  const below = (limit: number): number => given.filter(({ ratio }) => ratio < limit).length;
  const counts = [given.length - below(1), below(1), below(1 / 3), outcomes.length - given.length];
  const ratios = given.filter(({ isRoundOff }) => !isRoundOff).map(({ ratio }) => ratio);
  return [...counts.map(formatCount), median(ratios)?.toFixed(1) ?? ''];
}

export const ESTIMATE_TABLES: Tables = {
  async coverage() {
    const heldOut = await mapInTurn(HELD_OUT, outcomesIn);
    const tuned = await mapInTurn(TUNED, outcomesIn);
    const rows = HELD_OUT.map(({ example, text, formulation }, index) => [
      text ? example : code(`${example}.iga`),
      code(formulation),
      ...summaryOf(heldOut[index]),
    ]);
    return table(
      ['Model', 'Formulation', 'Covered', 'Missed', 'By over 3 times', 'No estimate', 'Median ratio'],
      [
        ...rows,
        ['All held out', '', ...summaryOf(heldOut.flat())],
        ['Those tuned on', '', ...summaryOf(tuned.flat())],
      ],
    );
  },

  async 'cook-limit'() {
    const rows = await mapInTurn([2, 3, 4], async (degree) => {
      const tips = await mapInTurn(
        [8, 16, 32, 64, 128],
        async (N) => (await valuesOf('cook', { degree, N })).tip,
      );
      const { value = NaN, error = NaN, order } = limitOf(tips, 0, true);
      return [
        String(degree),
        tips.at(-1)!.toFixed(5),
        order?.toFixed(2) ?? '',
        `${formatWithin(value, error)} ± ${formatBound(error)}`,
      ];
    });
    return table(['Degree', 'At N = 128', 'Order', 'Limit'], rows);
  },
};
