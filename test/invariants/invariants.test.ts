import { expect, test } from 'vitest';
import { range } from '../../solver/splines/tensor.ts';
import { INVARIANTS, type Invariant } from './invariants.ts';
import { report, Trial, trySeed } from './trial.ts';
import { generate } from './model.ts';

const SEEDS = range(16).map((k) => 101 + k);

test.each(SEEDS)('the model of seed %i keeps the invariants', async (seed) => {
  const { tried, failures } = await trySeed(seed);
  expect(failures.map(report).join('\n\n')).toBe('');
  expect(tried.length).toBeGreaterThan(1);
});

test.each([true, false])('a reaction that is 1 %% off is caught, with isExact %s', async (isExact) => {
  const statics = INVARIANTS['the reactions balance the loads'];
  const spoiled: Invariant = {
    ...statics,
    isExact: () => isExact,
    async compare(...given) {
      const { actual, expected } = await statics.compare(...given);
      return {
        actual: Object.fromEntries(Object.entries(actual).map(([name, value]) => [name, 1.01 * value])),
        expected,
      };
    },
  };
  await expect(new Trial(110, generate(110)).hold(spoiled)).rejects.toThrow(/reaction_total/);
});
