import { expect, test } from 'vitest';
import { checkText, outputsOf, solveText } from '../../support/models.ts';
import { expectClose } from '../../support/numerics.ts';
import { flow, PAIRS } from './support.ts';

const SQUARE = `
  let N = 8
  let subdivision = true
  patch a = rectangle { from: (0, 0), to: (1, 1) }
  material elastic { E: 1, nu: 0.5 }
  formulation mixed { subdivision: subdivision }
  mesh { degree: 2, elements: N }
  output beta = infsup(seminorm)`;

test('subdivision keeps the constant of `mixed`, and without it the constant falls with h', async () => {
  const text = `${SQUARE} boundary walls on all { u: (0, 0) }`;
  const ratio = async (subdivision: boolean) =>
    (await outputsOf(text, { subdivision, N: 16 })).beta / (await outputsOf(text, { subdivision })).beta;
  expect(await ratio(true)).toBeGreaterThan(0.9);
  expect(await ratio(false)).toBeLessThan(0.6);
});

test('a singular solve still gives the constant', async () => {
  const walls = 'boundary walls on a.u0, a.u1, a.v0 { u: (0, 0) } output tip = ux at (0.5, 0.5)';
  const solve = (speed: number) =>
    solveText(`${SQUARE} ${walls} boundary lid on a.v1 { u: (${speed}, 0) }`, { subdivision: false });
  const [driven, still] = [await solve(1), await solve(0)];
  expect([driven.status, still.status]).toEqual(['failed', 'solved']);
  expect(driven.outputs).toEqual({ beta: still.outputs.beta });
});

// The continuous constant of a ring of radii 1 and 2 is the limit for each pair, whatever its seams.
test.each(PAIRS)('%s has the constant of the ring', async (pair) => {
  const text = flow(`patch a = annulus { radii: [1, 2] }
    boundary walls on all { u: (0, 0) }
    output beta = infsup(seminorm)`);
  // beta^2 = (1 - sqrt((s^2 - 1) / ((s^2 + 1) ln s))) / 2, for the ratio s of the radii.
  const exact = Math.sqrt((1 - Math.sqrt(3 / (5 * Math.LN2))) / 2);
  expectClose((await outputsOf(text, { pair })).beta, exact, 1e-3);
});

test('slip on a curved wall counts as a support for every pair', async () => {
  const text = flow(`patch a = annulus { radii: [1, 2] }
    boundary inner on a.u0 { u: (0, 0) }
    boundary outer on a.u1 { un: 0 }
    output beta = infsup(h1)`);
  expectClose((await outputsOf(text)).beta, (await outputsOf(text, { pair: 'nedelec' })).beta, 2e-3);
});

test('the seminorm takes a body without supports, in any unit of length', async () => {
  const text = flow(
    `let L = 1 patch a = annulus { radii: [L, 2 * L], angles: [0, 1] } output beta = infsup(seminorm)`,
  );
  const { beta } = await outputsOf(text, { pair: 'raviart_thomas' });
  expect(beta).toBeGreaterThan(0.9);
  expectClose((await outputsOf(text, { pair: 'raviart_thomas', L: 1e-5 })).beta, beta, 1e-6);
});

test('a formulation without a pressure names those that have one', () => {
  const { diagnostics } = checkText(`patch a = rectangle { from: (0, 0), to: (1, 1) }
    material elastic { E: 1, nu: 0.3 }
    formulation displacement
    output beta = infsup(h1)`);
  expect(diagnostics.find(({ code }) => code === 'no-inf-sup')?.message).toMatch(/stokes.*mixed/);
});
