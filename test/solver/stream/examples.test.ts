import { expect, test } from 'vitest';
import { exampleText, outputsOf, solveText } from '../../support/models.ts';
import { expectClose } from '../../support/numerics.ts';
import { convergence } from '../potential/support.ts';

// Table 1 of Auricchio et al.: displacements at A, B and C over the paper's reference, which is itself 0.1 % low.
const REFERENCE = [0.0782, -0.1575, 0.0915, -0.1624, 0.1658, -0.1176];
test.each([
  [2, 11, 81, [0.941, 0.968, 0.969, 0.966, 0.976, 0.956]],
  [3, 21, 361, [0.988, 0.996, 0.993, 0.994, 0.996, 0.992]],
  [4, 31, 841, [0.996, 0.999, 0.999, 0.999, 0.999, 0.999]],
])('the block at degree %i on %i points is as in the paper', async (degree, count, unknowns, ratios) => {
  const result = await solveText(exampleText('stream-block'), { degree, count });
  const { u_A, u_B, u_C, support } = result.outputs;
  expect(result.unknowns).toBe(unknowns);
  [u_A, u_B, u_C].flat().forEach((value, k) => expectClose(value / REFERENCE[k], ratios[k], 0.005));
  expectClose(support[1], 80, 1e-10);
});

test.each([3, 4])('the square converges with the power %i', async (degree) => {
  const { rates, fine } = await convergence(exampleText('stream-square'), 12, { degree });
  expectClose(rates.error_ux, degree, 0.05);
  expect(rates.error_p).toBeGreaterThan(degree - 0.2);
  expect(fine.divergence).toBeLessThan(1e-13);
});

test('two patches keep the rate, and the pressure on their interface changes nothing', async () => {
  const text = exampleText('stream-two-patches');
  const { rates, fine } = await convergence(text, 6);
  expectClose(rates.relative_error, 3, 0.15);
  expectClose((await outputsOf(text, { N: 12, slope: 0 })).relative_error, fine.relative_error, 1e-6);
});

test('the quarter ring converges', async () => {
  const { rates } = await convergence(exampleText('stream-annulus'), 8);
  expect(Math.min(rates.error_ux, rates.error_uy)).toBeGreaterThan(2.9);
});

test("the ring has Lamé's solution", async () => {
  const { relative_error, flux, pressure } = await outputsOf(exampleText('stream-ring'));
  expect(relative_error).toBeLessThan(3e-5);
  expectClose(flux, 2 * Math.PI, 1e-6);
  expectClose(pressure, -20, 1e-5);
});

test('the channel is exact', async () => {
  const { flux, middle_pressure, drag } = await outputsOf(exampleText('stream-channel'));
  expectClose(flux, 1, 1e-10);
  expectClose(middle_pressure, 480, 1e-10);
  expectClose(drag, -960, 1e-10);
});

test('the cube converges', async () => {
  const { rates, fine } = await convergence(exampleText('stream-cube'), 3);
  expect(rates.relative_error).toBeGreaterThan(3);
  expect(fine.relative_error).toBeLessThan(0.01);
  expect(fine.divergence).toBeLessThan(1e-12);
});
