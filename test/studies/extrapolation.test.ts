import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatBound, formatWithin } from '../../solver/results/estimate.ts';
import { jumpyLimitOf, limitOf } from '../../solver/studies/extrapolation.ts';

const sequence = (count: number, of: (h: number) => number) =>
  Array.from({ length: count }, (_, k) => of(2 ** -k));
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

test.each([0.5, 1, 2, 4])('a pure power of order %d is extrapolated exactly', (order) => {
  const limit = limitOf(sequence(5, (h) => 3 - 2 * h ** order));
  expect(limit.verdict).toBe('converges');
  expect(limit.order).toBeCloseTo(order, 9);
  expect(limit.value).toBeCloseTo(3, 9);
});

test('the error covers a power with a faster one on top, of either sign', () => {
  const covers = (order: number, gap: number, share: number, count: number) => {
    const { value, error, verdict } = limitOf(
      sequence(count, (h) => 1 + h ** order * (1 + share * h ** gap)),
    );
    return verdict === 'unknown' || Math.abs(value! - 1) <= error!;
  };
  const counts = fc.integer({ min: 4, max: 8 });
  fc.assert(fc.property(between(0.8, 4), between(1, 2), between(-1, 2), counts, covers), {
    seed: 1,
    numRuns: 2000,
  });
});

test('values that alternate are bounded, and not extrapolated', () => {
  const values = [2, 0.7, 1.1, 0.97, 1.008];
  const limit = limitOf(values);
  expect(limit).toMatchObject({ verdict: 'settles', value: 1.008 });
  expect(limit.error).toBeGreaterThan(0.008);
});

test('a stress that jumps between elements may pause or drift, but still shows a singularity', () => {
  expect(jumpyLimitOf([-170, 87, 140, 150], 6100).error).toBeGreaterThan(150);
  expect(jumpyLimitOf([14, 10, 5.5, -0.33, -7.7], 570).verdict).toBe('unknown');
  expect(
    jumpyLimitOf(
      sequence(6, (h) => h ** -0.45),
      1,
    ).verdict,
  ).toBe('diverges');
});

test('slight changes are bounded without a pattern', () => {
  expect(limitOf([0.49999994, 0.50000012, 0.500000001, 0.5])).toMatchObject({
    verdict: 'settles',
    error: expect.closeTo(7.2e-7, 9),
  });
});

test('a change that is small by luck does not shrink the error', () => {
  expect(limitOf([1.9e-2, 9.3e-3, 6.6e-4, 5.5e-5, 2.6e-5, 2.48e-5]).error).toBeGreaterThan(2.48e-5);
});

test.each([
  ['a power', (h: number) => 5 + h ** -0.45],
  ['a logarithm', (h: number) => -1 + Math.log(h) + 0.1 * h],
])('growth as %s does not converge', (_name, of) => {
  expect(limitOf(sequence(6, of))).toEqual({ verdict: 'diverges', order: expect.any(Number) });
});

test.each([
  ['three meshes', sequence(3, (h) => 1 + h * h)],
  ['growth over four meshes only', sequence(4, (h) => 1 / h)],
  ['a very slow approach', sequence(7, (h) => 1 - h ** 0.2)],
  ['swings that do not shrink', [1, 2, 1, 2, 1, 2]],
])('%s is too little evidence', (_name, values) => {
  expect(limitOf(values)).toMatchObject({ verdict: 'unknown' });
  expect(limitOf(values).value).toBeUndefined();
});

test('round-off is told by the magnitude of the terms, in any unit', () => {
  for (const unit of [1e-12, 1, 1e12]) {
    const noise = [1, 2, 4, 8, 16].map((each) => each * 1e-15 * unit);
    expect(limitOf(noise, unit).verdict).toBe('exact');
    expect(limitOf(noise, 1e-14 * unit).verdict).toBe('diverges');
  }
  expect(limitOf([0, 0, 0])).toEqual({ verdict: 'exact', value: 0, error: 0 });
});

test('a bound is rounded up, and a value to its bound', () => {
  expect([0.00341, 0.0034, 995, 0].map(formatBound)).toEqual(['0.0035', '0.0034', '1000', '0']);
  expect(formatWithin(8.0762912, 0.0034)).toBe('8.0763');
  expect(formatWithin(-3e-9, 2e-5)).toBe('0');
});
