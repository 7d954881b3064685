import { expect, test } from 'vitest';
import { range } from '../../solver/splines/tensor.ts';
import { INVARIANTS, type Invariant } from './invariants.ts';
import { report, Trial, trySeed } from './trial.ts';
import { generate } from './model.ts';

const TIED_SEEDS = [17, 57, 124, 158];
const SEEDS = [...range(16).map((k) => 101 + k), ...TIED_SEEDS];

test('the tied seeds have joins in each formulation that takes one, in 2D and in 3D', () => {
  const tied = TIED_SEEDS.map(generate).filter(({ join }) => join);
  expect(new Set(tied.map(({ formulation }) => formulation.kind))).toEqual(
    new Set(['displacement', 'mixed', 'stokes']),
  );
  expect(new Set(tied.map(({ dimension }) => dimension))).toEqual(new Set([2, 3]));
});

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
