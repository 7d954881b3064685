import { describe, expect, test } from 'vitest';
import { checkText, outputsOf, solveText } from '../../support/models.ts';
import { expectClose } from '../../support/numerics.ts';
import { flow, PAIRS } from './support.ts';

/** A driven cavity in the frame e1, e2, with results in that frame and free of units. */
const CAVITY = flow(`
  let angle = 0
  let hand = 1
  let L = 1
  let shift = 0
  let e1 = (cos(angle), sin(angle))
  let e2 = hand * (-sin(angle), cos(angle))
  let O = (shift, 2 * shift)
  patch box = quad { corners: [O, O + L * e1, O + L * (e1 + e2), O + L * e2] }
  boundary lid on box.v1 { u: e1 }
  boundary walls on box.u0, box.u1, box.v0 { u: (0, 0) }
  let P = O + L * (0.3 * e1 + 0.7 * e2)
  output speed = (ux * e1.x + uy * e1.y) at P
  output pressure = L / mu * p at P
  output stream = hand / L * psi at P
  output drag = (reaction(lid).x * e1.x + reaction(lid).y * e1.y) / mu
  output leak = integral(abs(ux * nx + uy * ny), walls) / L`);

const RING = 'patch a = annulus { radii: [1, 2] }';

describe.each(PAIRS)('%s', (pair) => {
  test('gives the same cavity turned, mirrored, scaled and moved', async () => {
    const { leak, ...plain } = await outputsOf(CAVITY, { pair });
    expect(leak).toBe(0);
    for (const set of [
      { angle: 0.5, shift: 1e4 },
      { angle: 2, hand: -1, L: 1e-6, mu: 1e12 },
    ] as const) {
      const outputs = await outputsOf(CAVITY, { pair, ...set });
      for (const [name, value] of Object.entries(plain)) expectClose(outputs[name], value, 1e-8);
      expect(outputs.leak).toBeLessThan(1e-10);
    }
  });

  test('is exact for Poiseuille flow, with its neighbour in each of the eight orientations', async () => {
    const corners = ['(1, 0)', '(2, 0)', '(2, 1)', '(1, 1)'];
    for (let turn = 0; turn < 8; turn++) {
      const order = corners.map((_, k) => corners[(turn < 4 ? turn + k : turn - k) % 4]);
      const text = flow(`
        patch a = rectangle { from: (0, 0), to: (1, 1) }
        patch b = quad { corners: [${order.join(', ')}] }
        exact { u: (6 * y * (1 - y), 0), p: 12 * (2 - x) }
        boundary walls where y == 0 or y == 1 { u: (0, 0) }
        boundary inlet where x == 0 { pressure: 24, uy: 0 }
        boundary outlet where x == 2 { uy: 0 }
        output error = error(u) + error(p) + norm(psi - y^2 * (3 - 2 * y))
        output drag = reaction(walls).x`);
      const outputs = await outputsOf(text, { pair, N: 2 });
      expect(outputs.error).toBeLessThan(1e-10);
      expect(outputs.drag).toBeCloseTo(-24, 9);
    }
  });

  test('lets the pressure jump between two viscosities', async () => {
    const text = flow(`
      patch a = rectangle { from: (0, 0), to: (2, 1) }
      patch b = quad { corners: [(2, 2), (0, 2), (0, 1), (2, 1)] }
      material fluid in b { mu: 1000 }
      boundary sides where x == 0 or x == 2 or y == 0 { u: (x, -y) }
      output below = p at (1, 0.5)
      output above = p at (1, 1.5)
      output error = norm(u - (x, -y))`);
    const outputs = await outputsOf(text, { pair, N: 2 });
    expectClose(outputs.below, -2, 1e-8);
    expectClose(outputs.above, -2000, 1e-10);
    expect(outputs.error).toBeLessThan(1e-10);
  });

  test('gives the torque of Couette flow, and none against a slip wall', async () => {
    const text = (outer: string) =>
      flow(`${RING}
        boundary shaft on a.u0 { u: (-y, x) }
        boundary casing on a.u1 { ${outer} }
        output torque = moment(shaft)`);
    expectClose((await outputsOf(text('u: (0, 0)'), { pair })).torque, (16 * Math.PI) / 3, 2e-4);
    expect((await outputsOf(text('un: 0'), { pair })).torque).toBeCloseTo(0, 3);
  });

  test('carries the weight of a fluid at rest on slip walls, with its rotation removed', async () => {
    const text = flow(`${RING}
      boundary walls on all { un: 0 }
      loads { body: (0, -1) }
      output lift = reaction(walls).y
      output top = p at (0, 2)`);
    const { outputs, diagnostics, steps } = await solveText(text, { pair, degree: 3 });
    expectClose(outputs.lift as number, 3 * Math.PI, 3e-4);
    expectClose(outputs.top as number, -2, 2e-4);
    expect(steps[0].balance?.mismatch).toBeLessThan(1e-4);
    expect(diagnostics.map(({ code }) => code).sort()).toEqual(['free-motion', 'free-pressure']);
  });

  test.each(['symmetric', 'laplace'])('solves tractions alone on a skew patch: %s', async (viscous) => {
    const text = flow(`
      patch a = quad { corners: [(0, 0), (1, 0), (5, 1), (4, 1)] }
      exact { u: (x * y, -y^2 / 2), p: x }
      boundary all_round on all { traction: exact }
      loads { body: exact }
      output error = error(exx) + error(exy) + error(p) + abs(integral(ux))`);
    expect((await outputsOf(text, { pair, viscous, N: 2 })).error).toBeLessThan(1e-9);
  });

  test('solves an incompressible tube under pressure', async () => {
    const text = `${RING}
      material elastic { E: 3, nu: 0.5 }
      formulation stokes { pair: ${pair} }
      mesh { degree: 3, elements: 4 }
      boundary bore on a.u0 { pressure: 1 }
      output growth = ux at (1, 0)
      output hoop = syy at (1, 0)`;
    const outputs = await outputsOf(text);
    expectClose(outputs.growth, 2 / 3, 1e-4);
    expectClose(outputs.hoop, 5 / 3, 1e-3);
  });

  test('takes `un` with one component on a sloping lid', async () => {
    const text = flow(`
      patch a = quad { corners: [(0, 0), (1, 0), (1, 1.5), (0, 1)] }
      boundary walls on a.u0, a.u1, a.v0 { u: (0, 0) }
      boundary lid on a.v1 { un: 0, ux: 1 }
      output rise = uy at (0.5, 1.25)`);
    expect((await outputsOf(text, { pair, N: 8 })).rise).toBeCloseTo(0.5, 10);
  });

  test('refuses a net inflow', () => {
    const text = flow(`
      patch a = rectangle { from: (0, 0), to: (2, 1) }
      boundary walls on a.u1, a.v0, a.v1 { u: (0, 0) }
      boundary inlet on a.u0 { u: (y * (1 - y), 0) }`);
    expect(checkText(text, { pair }).diagnostics.map(({ code }) => code)).toContain('volume-mismatch');
  });
});

test('Raviart-Thomas stays divergence-free when a jet jumps inside an element', async () => {
  const text = flow(`
    patch a = rectangle { from: (0, 0), to: (2, 1) }
    boundary walls on a.v0, a.v1 { u: (0, 0) }
    boundary inlet on a.u0 { u: (if(y > 0.3 and y < 0.6, 1, 0), 0) }
    boundary outlet on a.u1 { u: (0.3, 0) }
    output divergence = norm(div(u))
    output flow = integral(ux, inlet)`);
  const outputs = await outputsOf(text, { pair: 'raviart_thomas', N: 8 });
  expect(outputs.divergence).toBeLessThan(1e-12);
  expectClose(outputs.flow, 0.3, 0.02);
});

test('a cavity of four patches has the flow of one', async () => {
  const text = (patches: string) =>
    flow(`${patches}
      boundary lid where y == 1 { u: (1 - x^2, 0) }
      boundary walls where y == -1 or abs(x) == 1 { u: (0, 0) }
      output speed = ux at (0.3, 0.4)
      output pressure = p at (0.5, 0.5)
      output divergence = norm(div(u))`);
  const quarters = ['1, 1', '-1, 1', '-1, -1', '1, -1'].map((corner, k) => {
    const [x, y] = corner.split(', ');
    return `patch q${k} = quad { corners: [(0, 0), (${x}, 0), (${corner}), (0, ${y})] }`;
  });
  const set = { pair: 'raviart_thomas', degree: 3 };
  const whole = await outputsOf(text('patch a = rectangle { from: (-1, -1), to: (1, 1) }'), {
    ...set,
    N: 16,
  });
  const split = await outputsOf(text(quarters.join('\n')), { ...set, N: 8 });
  expectClose(split.speed, whole.speed, 2e-3);
  expectClose(split.pressure, whole.pressure, 2e-3);
  expect(split.divergence).toBeLessThan(1e-12);
});

test('the lid of a 3D cavity gives way to the walls along all its edges', async () => {
  const text = flow(`
    patch a = box { from: (0, 0, 0), to: (1, 1, 1) }
    boundary lid on a.w1 { u: (1, 0, 0) }
    boundary walls on a.u0, a.u1, a.v0, a.v1, a.w0 { u: (0, 0, 0) }
    output slip = norm(u, walls)`);
  expect((await outputsOf(text, { degree: 1, N: 2 })).slip).toBe(0);
});

test.each(['nedelec', 'raviart_thomas'])(
  '%s holds an outflow parallel where the mesh lines are oblique',
  async (pair) => {
    for (const viscous of ['symmetric', 'laplace']) {
      const { diagnostics, outputs } = await solveText(`
      patch lower = quad { corners: [(0, 0), (4, 0), (4, 0.7), (0, 0.3)] }
      patch upper = quad { corners: [(0, 0.3), (4, 0.7), (4, 1), (0, 1)] }
      material fluid { mu: 1 }
      formulation stokes { pair: ${pair}, viscous: ${viscous} }
      mesh { degree: 3, elements: 4 }
      boundary walls on lower.v0, upper.v1 { u: (0, 0) }
      boundary inlet on lower.u0, upper.u0 { uy: 0, pressure: 48 }
      boundary low on lower.u1 { uy: 0 }
      boundary high on upper.u1 { uy: 0 }
      output flux = integral(ux, low) + integral(ux, high)
      output drag = reaction(walls).x
      output shear = reaction(low).y`);
      expect(diagnostics).toEqual([]);
      // Poiseuille: ux = 6 y (1 - y), whose shear stress adds up to ux itself.
      expect(outputs).toEqual({
        flux: expect.closeTo(1, 6),
        drag: expect.closeTo(-48, 5),
        shear: expect.closeTo(1.26, 3),
      });
    }
  },
);
