import { describe, expect, it } from 'vitest';
import { checkText, outputsOf, solveText } from '../../support/models.ts';
import { codesOf, expectClose } from '../../support/numerics.ts';
import { expectOutputs, FLOWS, INCOMPRESSIBLE } from './support.ts';

const halves = (method, rest, extrude = '') => `
  patch a = rectangle { from: (-2, 0), to: (0, 1) ${extrude} } patch b = rectangle { from: (0, 0), to: (2, 1) ${extrude} }
  ${method} mesh { degree: 2, elements: ${extrude ? '[2, 4, 2]' : 4} } ${rest}`;

describe.each(Object.entries(INCOMPRESSIBLE))('an interface under %s', (name, method) => {
  // Natural neighbours are integrated inexactly, and so miss even a uniform stress.
  const tolerance = name === 'nem' ? 0.02 : 1e-9;

  it('lets the pressure jump under a load on either side', async () => {
    const text = halves(
      method,
      `
      boundary box on a.u0, a.v0, a.v1, b.v0, b.v1 { un: 0 }
      boundary near on a.u1 { pressure: 3 } boundary far on b.u0 { pressure: 1 }
      output v = ux at (0, 0.5) output left = p at (-0.05, 0.5) output right = p at (0.05, 0.5)
      output mean = p at (0, 0.5)`,
    );
    const result = await solveText(text);
    expectOutputs(result.steps.at(-1).outputs, { v: 0, left: 2, right: 0, mean: 1 }, 2 * tolerance);
    expect(codesOf(result, 'warning')).toEqual(['two-valued']);
  });

  it.each([
    ['a.u1 { u: (0, 0) }', -48, 0],
    ['b.u0 { un: 0 }', -48, 0],
    ['a.u1, b.u0 { u: (0, 0) }', -48, 0],
    ['a.u1 { u: (0, 0) } boundary back on b.u0 { u: (0, 0) }', -53, 5],
  ])('stops all flow at a wall on %s', async (plate, front, back) => {
    const outputs = await outputsOf(
      halves(
        method,
        `
      boundary plate on ${plate} boundary walls where y == 0 or y == 1 { u: (0, 0) }
      boundary inlet on a.u0 { uy: 0, pressure: 53 } boundary outlet on b.u1 { uy: 0, pressure: 5 }
      output flow = integral(ux, outlet) output left = p at (-0.1, 0.5) output drag = reaction(walls).x
      output front = reaction(plate).x output back = ${back ? 'reaction(back).x' : 0}`,
      ),
    );
    expectOutputs(outputs, { flow: 0, left: 53, drag: 0, front, back }, 53 * tolerance);
  });

  it('refuses two values on the two sides', () => {
    const text = halves(method, 'boundary near on a.u1 { u: (0, 0) } boundary far on b.u0 { u: (0, 1) }');
    expect(codesOf(checkText(text), 'error')).toEqual(['conflicting-values']);
  });

  it('gives each enclosed chamber its own level and flux balance', async () => {
    const chambers = (motion) =>
      halves(
        method,
        `
      boundary plate on b.u0 { un: 0 } boundary walls where y == 0 or y == 1 { un: 0 }
      boundary ends on a.u0, b.u1 { ux: ${motion} } loads { body: (1, 0) }
      output left = p at (-0.5, 0.5) output right = p at (0.5, 0.5)`,
      );
    const result = await solveText(chambers(0));
    expectOutputs(result.steps.at(-1).outputs, { left: 0.5, right: -0.5 }, 10 * tolerance);
    expect(codesOf(checkText(chambers(1)), 'error')).toEqual(['volume-mismatch']);
  });
});

describe.each(Object.entries(FLOWS))('a flow under %s', (_name, method) => {
  it('is dragged by a traction along an interface', async () => {
    const outputs = await outputsOf(
      halves(
        method,
        `
      boundary walls on a.u0, b.u1 { u: (0, 0) } boundary ends where y == 0 or y == 1 { ux: 0 }
      boundary belt on a.u1 { traction: (0, 1) }
      output left = uy at (-1, 0.3) output right = uy at (1, 0.3) output drag = reaction(walls).y`,
      ),
    );
    expectOutputs(outputs, { left: 0.5, right: 0.5, drag: -1 }, 1e-8);
  });

  it.each(['u: (0, 1)', 'uy: 1'])('is dragged by an interface with %s', async (setting) => {
    const outputs = await outputsOf(
      halves(
        method,
        `
      boundary walls on a.u0, b.u1 { u: (0, 0) } boundary ends where y == 0 or y == 1 { ux: 0 }
      boundary belt on a.u1 { ${setting} }
      output left = uy at (-1, 0.3) output right = uy at (1, 0.3) output pull = reaction(belt).y`,
      ),
    );
    expectOutputs(outputs, { left: 0.5, right: 0.5, pull: 1 }, 1e-8);
  });
});

describe('an interface', () => {
  it.each(['mixed', 'taylor_hood'])('holds back a pressure in 3D under %s', async (name) => {
    const outputs = await outputsOf(
      halves(
        INCOMPRESSIBLE[name],
        `
      boundary plate on b.u0 { ux: 0 } boundary walls where y == 0 or y == 1 { u: (0, 0, 0) }
      boundary faces where z == 0 or z == 1 { uz: 0 }
      boundary inlet on a.u0 { pressure: 7 }
      output left = p at (-0.1, 0.5, 0.5) output right = p at (0.1, 0.5, 0.5) output force = reaction(plate).x`,
        'extrude: 1',
      ),
    );
    expectOutputs(outputs, { left: 7, right: 0, force: -7 }, 1e-8);
  });

  it('that leaves one element of pressure across a duct gets a warning', () => {
    const walls =
      'boundary walls on a.u1, a.v0, a.v1, a.w0, a.w1 { u: (0, 0, 0) } boundary inlet on a.u0 { pressure: 7 }';
    const text = halves(INCOMPRESSIBLE.mixed, walls, 'extrude: 1').replace('[2, 4, 2]', '2');
    expect(codesOf(checkText(text), 'warning')).toEqual(['undetermined-pressure']);
  });

  it('parts the recovered stresses of a plastic bar under a load', async () => {
    const outputs = await outputsOf(
      halves(
        'material plastic { E: 100, nu: 0, yield: 10 } formulation mixed',
        `
      boundary wall on a.u0 { u: (0, 0) } boundary middle on a.u1 { traction: (1, 0) }
      output left = sxx at (-0.05, 0.5) output right = sxx at (0.05, 0.5)`,
      ),
    );
    expectOutputs(outputs, { left: 1, right: 0 }, 1e-8);
  });

  it('that is curved takes `un` from both sides, if they agree', async () => {
    const rings = (value) => `
      patch a = annulus { radii: [1, 2], angles: [0, 90 * deg] } patch b = annulus { radii: [2, 3], angles: [0, 90 * deg] }
      ${INCOMPRESSIBLE.mixed} mesh { degree: 2, elements: 4 }
      boundary cuts on a.v0, a.v1, b.v0, b.v1 { un: 0 }
      boundary inner on a.u1 { un: 0 } boundary outer on b.u0 { un: ${value} }
      boundary bore on a.u0 { pressure: 3 } boundary rim on b.u1 { pressure: 1 }
      output inside = reaction(inner).x output outside = reaction(outer).x`;
    expectOutputs(await outputsOf(rings(0)), { inside: -6, outside: 2 }, 1e-5);
    expect(codesOf(checkText(rings(1)), 'error')).toEqual(['conflicting-values']);
  });

  it('parts the pressure of `nem` at a plate that ends inside the body', async () => {
    const model = (method) => `
      patch a = rectangle { from: (-1, 0), to: (0, 1) } patch b = rectangle { from: (0, 0), to: (1, 1) }
      patch c = rectangle { from: (-1, 1), to: (0, 2) } patch d = rectangle { from: (0, 1), to: (1, 2) }
      ${method} mesh { degree: 2, elements: 6 }
      boundary plate on a.u1 { u: (0, 0) } boundary walls where y == 0 or y == 2 { u: (0, 0) }
      boundary inlet where x == -1 { uy: 0, pressure: 1 } boundary outlet where x == 1 { uy: 0 }
      output jump = (p at (-0.01, 0.3)) - (p at (0.01, 0.3))`;
    const reference = await outputsOf(model(INCOMPRESSIBLE.mixed));
    expectClose((await outputsOf(model(INCOMPRESSIBLE.nem))).jump, reference.jump, 0.15);
  });
});
