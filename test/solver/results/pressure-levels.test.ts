import { expect, test } from 'vitest';
import { solveText } from '../../support/models.ts';

const duct = (formulation, sides) => `
  patch a = rectangle { from: (0, 0), to: (1, 1) }
  patch b = rectangle { from: (3, 0), to: (4, 1) }
  material elastic { mu: 1, nu: 0.5 }
  formulation ${formulation}
  mesh { degree: 3, elements: 4 }
  exact { u: (y * (1 - y), 0), p: 7 - 2 * x }
  ${sides}
  output wrong = error(p) + error(sxx) + error(s1) + error(stt) + error(p, rim)`;

test.each(['stokes', 'stream', 'mixed'])(
  'under %s, errors ignore the level of each enclosed body',
  async (formulation) => {
    const { outputs, steps } = await solveText(
      duct(formulation, 'boundary rim on all { u: exact }'),
      {},
      { pictures: true },
    );
    expect(outputs.wrong).toBeLessThan(1e-8);
    expect(steps[0].errors!.p).toEqual({
      error: expect.closeTo(0, 8),
      exact: expect.closeTo(Math.sqrt(2 / 3), 8),
    });
    expect(steps[0].errors!.stress.error).toBeLessThan(1e-8);
    expect(steps[0].frame!.values['error(p)'].every((value) => value < 1e-7)).toBe(true);
  },
);

test('a level that a traction determines counts', async () => {
  const sides = `boundary rim where x == 0 or x == 1 or x == 3 or y == 0 or y == 1 { u: exact }
    boundary outlet on b.u1 { traction: (0, 1 - 2 * y) }`;
  const { steps } = await solveText(duct('stokes', sides));
  expect(steps[0].errors!.p.error).toBeCloseTo(1, 8);
});
