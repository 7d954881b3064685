import fc from 'fast-check';
import { expect } from 'vitest';

/** |actual - expected| is at most `tolerance` times |expected|, or times `scale` if one is given. */
export function expectClose(actual, expected, tolerance, scale = Math.abs(expected)) {
  expect(Math.abs(actual - expected), `${actual} should be ${expected}`).toBeLessThanOrEqual(
    tolerance * scale,
  );
}

/** The order of convergence between two meshes, the second twice as fine. */
export function rate(coarseError, fineError) {
  return Math.log2(coarseError / fineError);
}

/** Repeatable numbers between -1 and 1. */
export function seededNumbers(seed, count) {
  return Float64Array.from(
    fc.sample(fc.noBias(fc.integer({ min: -1e6, max: 1e6 })), { seed, numRuns: count }),
    (n) => n / 1e6,
  );
}

export function codesOf({ diagnostics }, severity) {
  return diagnostics.filter((each) => each.severity === severity).map((each) => each.code);
}
