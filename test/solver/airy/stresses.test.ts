import { describe, expect, test } from 'vitest';
import { exampleText, outputsOf } from '../../support/models.ts';
import { expectClose } from '../../support/numerics.ts';
import {
  convergence,
  CURVED_PAIR,
  modelIn,
  placedPair,
  placement,
  PLACEMENTS,
} from '../potential/support.ts';

const ERROR = 'output stress_error = sqrt(error(sxx)^2 + error(syy)^2 + error(sxy)^2)';
const MATERIAL = 'material elastic { E: 100, nu: 0.3 }';
const RING = 'patch a = annulus { radii: [1, 2] }';
const FOUR_SQUARES = `
  patch a = rectangle { from: (-1, -1), to: (0, 0) }
  patch b = quad { corners: [(1, 0), (0, 0), (0, -1), (1, -1)] }
  patch c = rectangle { from: (-1, 0), to: (0, 1) }
  patch d = quad { corners: [(0, 0), (0, 1), (1, 1), (1, 0)] }`;
const airy = (text) => modelIn('airy', text);
const stressesOf = (F) =>
  `let F = ${F} exact { sxx: diff(diff(F, y), y), syy: diff(diff(F, x), x), sxy: -diff(diff(F, x), y) }`;

describe('the examples of Held et al.', () => {
  test.each(['direct', 'symmetric'])('bending and shear are exact in the %s form', async (form) => {
    for (const set of [{}, { bending: 0, shear: 10 }]) {
      const { error_stress } = await outputsOf(exampleText('airy-bending'), { form, ...set });
      expect(error_stress).toBeLessThan(1e-10);
    }
  });

  test.each(['direct', 'symmetric'])('so is a shear that varies, in the %s form', async (form) => {
    const set = { form, N: 2, F: 'x * y^3 - 3 * x * y' };
    expect((await outputsOf(exampleText('airy-plate'), set)).error_stress).toBeLessThan(1e-10);
  });

  test.each([
    ['direct', 4, 2],
    ['symmetric', 4, 3],
  ])('the %s form of degree %i converges with the power %i', async (form, degree, order) => {
    const { rates } = await convergence(exampleText('airy-plate'), 16, { form, degree });
    expectClose(rates.error_stress, order, 0.25, 1);
  });
});

describe('closed forms', () => {
  test.each([2, 3, 4])('degree %i has its rate on two curved patches', async (degree) => {
    const text = airy(`${CURVED_PAIR} ${stressesOf('x * exp(x / 2) * sin(y / 2)')} ${ERROR}
      boundary edges on all { traction: exact }`);
    expect((await convergence(text, 6, { degree })).rates.stress_error).toBeGreaterThan(degree - 1.1);
  });

  test("a full ring has Lamé's stresses, and the strains of its material", async () => {
    const text = airy(`${RING} ${MATERIAL} ${stressesOf('(x^2 + y^2) / 2 - 2 * ln(x^2 + y^2)')} ${ERROR}
      boundary bore on a.u0 { pressure: 3 }
      output hoop = syy at (1, 0)
      output along = szz at (1.2, 0.9)
      output pressure = p at (1.2, 0.9)
      output strain = eyy at (2, 0)`);
    const { rates } = await convergence(text, 3);
    expect(rates.stress_error).toBeGreaterThan(1.95);
    const fine = await outputsOf(text, { degree: 6, N: 6 });
    expectClose(fine.hoop, 5, 1e-4);
    expectClose(fine.along, 0.6, 1e-4);
    expectClose(fine.pressure, -2.6 / 3, 1e-4);
    expectClose(fine.strain, (2 * (1 - 0.3 ** 2)) / 100, 1e-4);
  });

  test("Kirsch's hole triples the stress", async () => {
    const { concentration, beside } = await outputsOf(exampleText('airy-kirsch'));
    expectClose(concentration, 3, 0.01, 1);
    expectClose(beside, -1, 0.01, 1);
  });

  test('a hole may carry a net force and moment, on patches of either hand', async () => {
    const sectors = [0, 1, 2].map(
      (k) => `
        patch inner${k} = annulus { radii: [1, 1.5], angles: [${120 * k} * deg, ${120 * k + 120} * deg] }
        patch outer${k} = annulus { radii: [1.5, 2], angles: [${120 * k + 120} * deg, ${120 * k} * deg] }`,
    );
    // Kelvin's point force, and a couple.
    const text = airy(`${sectors.join('')} ${MATERIAL} ${ERROR}
      let r2 = x^2 + y^2
      exact { u: (x^2 / r2 - (3 - 4 * 0.3) * ln(r2) / 2, x * y / r2) + (-y, x) / r2 }
      boundary edges on all { traction: exact }`);
    expect((await convergence(text, 2)).rates.stress_error).toBeGreaterThan(1.95);
  });

  test.each([
    ['a ring in plane stress', RING, 'stress'],
    ['a disc in plane strain', 'patch a = annulus { radii: [0, 1] }', 'strain'],
  ])('%s takes a body force that varies', async (_, patch, plane) => {
    const text = airy(`${patch} ${MATERIAL} ${ERROR}
      exact { u: (sin(x) * y, exp(x / 2 + y / 3)) }
      loads { body: exact }
      boundary edges on all { traction: exact }
      output strain_error = error(exx)`);
    const { rates } = await convergence(text, 3, { plane });
    expect(Math.min(rates.stress_error, rates.strain_error)).toBeGreaterThan(1.95);
  });

  test('a disc between two point forces has the stresses of the Brazilian test at its pole', async () => {
    const { across, along } = await outputsOf(
      airy(`
        patch a = annulus { radii: [0, 1], angles: [-90 * deg, 90 * deg] }
        patch b = annulus { radii: [0, 1], angles: [90 * deg, 270 * deg] }
        boundary top on a.u1.v1 { force: (0, -pi) }
        boundary bottom on a.u1.v0 { force: (0, pi) }
        output across = sxx at (0, 0)
        output along = syy at (0, 0)`),
      { N: 16 },
    );
    expectClose(across, 1, 0.01);
    expectClose(along, -3, 0.01);
  });

  test('loads that cancel to round-off balance', async () => {
    const text = airy(
      `${RING} boundary bore on a.u0 { pressure: 0.1 * 3, traction: 0.3 * (nx, ny) } output hoop = syy at (1, 0)`,
    );
    expectClose((await outputsOf(text)).hoop, 0, 1e-12, 1);
  });

  test('rounded loads leave no spike in a corner', async () => {
    const { spike } = await outputsOf(
      airy(`
        patch a = rectangle { from: (0, 0), to: (3, 1) }
        loads { body: (0, -1 / 3) }
        boundary floor on a.v0 { pressure: 0.3333333 }
        output spike = abs(sxx at (0, 0)) + abs(sxx at (3, 0)) + abs(sxx at (0, 1)) + abs(sxx at (3, 1))`),
      { N: 32 },
    );
    expect(spike).toBeLessThan(1e-6);
  });
});

describe('agreement with `displacement`', () => {
  const PROBES = 'output first = syy at (0.6, -0.6) output second = sxy at (-0.4, 0.5)';
  test.each([
    [
      'two materials',
      airy(`
        patch a = annulus { radii: [0.3, 0.7] }
        patch b = annulus { radii: [0.7, 1] }
        material elastic in a { E: 100, nu: 0.2 }
        material elastic in b { E: 2000, nu: 0.45 }
        boundary bore on a.u0 { pressure: 1 + nx * ny } ${PROBES}`),
    ],
    [
      'a point force inside',
      airy(`${FOUR_SQUARES} ${MATERIAL} ${PROBES}
        boundary middle on a.u1.v1 { force: (0, 2) }
        boundary floor where y == -1 { traction: (0, -1) }`),
    ],
    [
      'a crack',
      airy(`${FOUR_SQUARES} ${MATERIAL} slit a.v1, c.v0
        boundary ends where abs(y) == 1 { pressure: -1 }
        output second = sxy at (-0.4, 0.5)`),
    ],
    ['a ring on a pin', exampleText('airy-pinned-ring')],
  ])('%s', async (_, text) => {
    const stresses = await outputsOf(text, { N: 12 });
    const reference = await outputsOf(text, { N: 12, method: 'displacement' });
    for (const name of Object.keys(reference)) expectClose(stresses[name], reference[name], 0.01);
  });
});

describe('invariance', () => {
  function placed(options) {
    const place = placement(options);
    const { point, vector, Y } = place;
    // A uniform pressure, and the bending stress sxx = Y.
    const normal = `(${vector(1, 0)}.x * nx + ${vector(1, 0)}.y * ny)`;
    const text = airy(`${placedPair(place)}
      boundary edges on all { pressure: 1, traction: ${vector(`${Y} * ${normal}`, 0)} }
      boundary one on a.u0.v0 { force: ${place.scale} * ${vector(-3, -1)} }
      boundary other on b.u1.v1 { force: ${place.scale} * ${vector(3, 1)} }
      output stress = mises at ${point(1.2, 0.5)}
      output pressure = p at ${point(2.5, 0.4)}`);
    return outputsOf(text, { N: 6, plane: 'stress' });
  }

  test.each(Object.entries(PLACEMENTS))('a model gives the same when it is %s', async (_, options) => {
    const [reference, moved] = [await placed({}), await placed(options)];
    for (const name of Object.keys(reference)) expectClose(moved[name], reference[name], 1e-7);
  });

  test('the direct form takes a turned, left-handed rectangle', async () => {
    const { point } = placement({ angle: 0.5, mirror: -1 });
    const text = airy(`${stressesOf('x * y^3 + x^2 * y')} ${ERROR}
      patch a = quad { corners: [${point(0, 0)}, ${point(2, 0)}, ${point(2, 1)}, ${point(0, 1)}] }
      boundary edges on all { traction: exact }`);
    expect((await outputsOf(text, { form: 'direct', degree: 4, N: 2 })).stress_error).toBeLessThan(1e-9);
  });
});
