import { describe, expect, test } from 'vitest';
import { exampleText, outputsOf, solveText } from '../../support/models.ts';
import { expectClose } from '../../support/numerics.ts';

describe('the examples of Buffa, de Falco and Sangalli', () => {
  test.each([
    ['taylor_hood', 9.41e-6],
    ['nedelec', 9.81e-6],
  ])('%s has the errors of Table 4', async (pair, errorGrad) => {
    const outputs = await outputsOf(exampleText('stokes-square'), { pair });
    expectClose(outputs.error_grad, errorGrad, 1e-3);
    expectClose(outputs.error_p, 4.78e-6, 1e-3);
  });

  test('both corner treatments give the velocity of Table 4, and a pressure as good as the other pairs', async () => {
    const solve = (corners: string) =>
      outputsOf(exampleText('stokes-square'), { pair: 'raviart_thomas', corners });
    const [tspline, momentum] = [await solve('tspline'), await solve('momentum')];
    expectClose(tspline.error_grad, 1.23e-4, 3e-3);
    expectClose(momentum.error_grad, tspline.error_grad, 1e-9);
    for (const { error_p, divergence } of [tspline, momentum]) {
      expectClose(error_p, 4.78e-6, 0.05);
      expect(divergence).toBeLessThan(1e-14);
    }
    expect(momentum.error_p).not.toBe(tspline.error_p);
  });

  test.each([
    ['taylor_hood', 0.459, 0.99],
    ['nedelec', 0.454, 0.971],
    ['raviart_thomas', 0.426, 0.879],
  ])('%s has the inf-sup constants of Tables 2 and 6', async (pair, walled, free) => {
    expect((await outputsOf(exampleText('stokes-infsup'), { pair })).beta).toBeCloseTo(walled, 3);
    expect((await outputsOf(exampleText('stokes-infsup-rotated'), { pair })).beta).toBeCloseTo(free, 3);
  });

  test('the cavity is tight and divergence-free', async () => {
    const outputs = await outputsOf(exampleText('cavity'));
    expect(outputs.divergence).toBeLessThan(1e-12);
    expect(outputs.leak).toBe(0);
    expect(outputs.lid_speed).toBeCloseTo(1, 12);
  });

  test('in the quarter ring, a huge pressure leaves the Raviart-Thomas velocity alone', async () => {
    const plain = await outputsOf(exampleText('stokes-annulus'));
    const pressed = await outputsOf(exampleText('stokes-annulus'), { pressure_scale: 1e6 });
    expectClose(pressed.error_grad, plain.error_grad, 1e-6);
    expect(plain.divergence).toBeLessThan(1e-12);
  });

  test('the moving cylinder follows its equation of motion, with the drag of eccentric cylinders', async () => {
    const [steps, T] = [5, 0.25];
    const result = await solveText(exampleText('moving-cylinder'), { steps, T, N: 10 }, { pictures: true });
    expect(result.status).toBe('solved');
    expect(result.steps).toHaveLength(steps + 1);
    let [s, v] = [0, 3];
    for (const { outputs } of result.steps) {
      const d = Math.acosh((101 - s * s) / 20);
      const drag = (12 * Math.PI) / (d - Math.tanh(d));
      expect(outputs.position).toBeCloseTo(s, 3);
      expectClose(outputs.drag_per_speed as number, drag, 3e-4);
      v += ((T / steps) * (-100 * s - drag * v)) / Math.PI;
      s += (T / steps) * v;
    }
    expect(result.steps[2].frame?.positions).not.toEqual(result.steps[1].frame?.positions);
  });
});

test.each(['taylor_hood', 'raviart_thomas'])('%s finds the drag of the confined cylinder', async (pair) => {
  const outputs = await outputsOf(exampleText('flow-past-obstacle'), { pair });
  expectClose(outputs.drag_coefficient, 132.36, 3e-4);
  // The region's patches are not symmetric, so the lift vanishes only to the accuracy of the drag.
  expect(Math.abs(outputs.lift)).toBeLessThan(3e-4 * 132.36);
  expectClose(outputs.outflow, 4, 1e-5);
});
