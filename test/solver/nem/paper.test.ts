import { expect, test } from 'vitest';
import { exampleText, outputsOf, solveText } from '../../support/models.ts';
import { codesOf, expectClose, rate } from '../../support/numerics.ts';

// Sukumar, "Mixed Formulation for the Natural Element Method in Linear Elasticity".

const cantilever = exampleText('cantilever');

async function errorsOf(text, set) {
  return (await solveText(text, set)).steps[0].errors;
}

test.each([
  [0.3, 0.9692, 0.9739, 0.9903],
  [0.4, 0.9436, 0.9676, 0.9924],
  [0.4999, 0.195, 0.9495, 0.9901],
  [0.4999999, 0.2103, 0.949, 0.9903],
])('Table 1 at nu = %f', async (nu, none, sibson, average) => {
  for (const [pressure, expected] of Object.entries({ none, sibson, average })) {
    expectClose((await outputsOf(cantilever, { nu, pressure })).ratio, expected, 1.5e-4, 1);
  }
});

test.each(['average', 'sibson', 'nearest'])('`%s` reaches nu = 0.5 without a jump', async (pressure) => {
  const [near, exact] = await Promise.all(
    [0.49999999, 0.5].map((nu) => outputsOf(cantilever, { nu, pressure })),
  );
  expectClose(exact.ratio, near.ratio, 1e-5);
  expect(exact.ratio).toBeGreaterThan(0.89);
});

test.each([0.3, 0.4999])('the cantilever converges at the optimal rates for nu = %f', async (nu) => {
  const [coarse, fine] = [await errorsOf(cantilever, { nu, N: 4 }), await errorsOf(cantilever, { nu, N: 8 })];
  expect(rate(coarse.u.error, fine.u.error)).toBeGreaterThan(1.7);
  expect(rate(coarse['grad(u)'].error, fine['grad(u)'].error)).toBeGreaterThan(0.95);
});

test('the plate with a hole converges to Kirsch', async () => {
  const errorAt = async (N) => {
    const { stretch } = await outputsOf(exampleText('plate-with-hole'), { method: 'nem', N });
    return Math.abs(stretch / 4.194530346 - 1);
  };
  const [coarse, fine] = [await errorAt(8), await errorAt(16)];
  expect(fine).toBeLessThan(0.004);
  expect(rate(coarse, fine)).toBeGreaterThan(1.3);
});

test('the plate with a rigid inclusion converges to Muskhelishvili', async () => {
  const text = exampleText('rigid-inclusion');
  const [coarse, fine] = [
    await errorsOf(text, { method: 'nem', N: 8 }),
    await errorsOf(text, { method: 'nem', N: 16 }),
  ];
  expect(fine.u.error / fine.u.exact).toBeLessThan(0.006);
  expect(rate(coarse.u.error, fine.u.error)).toBeGreaterThan(1.5);
});

test('a pressure that oscillates is reported, and stabilisation cures it', async () => {
  const [plain, damped] = [await solveText(cantilever), await solveText(cantilever, { stabilisation: 0.01 })];
  expect(codesOf(plain, 'warning')).toEqual(['oscillating-pressure']);
  expect(codesOf(damped, 'warning')).toEqual([]);
  expect(damped.steps[0].errors.p.error).toBeLessThan(plain.steps[0].errors.p.error / 4);
  expectClose(damped.outputs.ratio, 1, 0.002);
});

test('the plate on scattered nodes solves without a remark, and is drawn with its nodes', async () => {
  const { outputs, diagnostics, picture, steps, unknowns } = await solveText(
    exampleText('scattered-nodes'),
    {},
    { pictures: true },
  );
  expect(diagnostics).toEqual([]);
  expectClose(outputs.stretch, 4.194530346, 0.01);
  expectClose(outputs.peak, 3, 0.1);
  expect(picture.cloud.nodes.length).toBe(unknowns + 2 * 25);
  expect(picture.cloud.cellEdges.length).toBeGreaterThan(4 * picture.cloud.nodes.length);
  for (const values of Object.values(steps[0].frame.values)) expect(values.every(Number.isFinite)).toBe(true);
});
