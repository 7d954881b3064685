import { describe, expect, test } from 'vitest';
import { outputsOf, solveText } from '../../support/models.ts';
import { codesOf, expectClose } from '../../support/numerics.ts';
import { expectRefusal, modelIn, placedPair, placement, PLACEMENTS } from '../potential/support.ts';

const SQUARE = 'patch a = rectangle { from: (0, 0), to: (1, 1) }';
const solid = (text) => modelIn('stream', `material elastic { mu: 40, nu: 0.5 } ${text}`);
const fluid = (text) => modelIn('stream', `material fluid { mu: 1 } ${text}`);

describe('invariance', () => {
  function placed(options) {
    const place = placement(options);
    const { point, vector, scale, Y } = place;
    return outputsOf(
      solid(`${placedPair(place)}
        boundary inlet on a.u0 { u: ${scale} * ${vector(`${Y} * (1 - ${Y})`, 0)} }
        boundary wall on a.v0 { u: (0, 0) }
        boundary slide on a.v1, b.v1 { un: 0 }
        boundary end on b.u1 { traction: ${vector(3, 5)} }
        output size = norm(u) / ${scale}^2
        output pressure = p at ${point(1, 0.5)}
        output stress = mises at ${point(2.5, 0.5)}
        output force = sqrt(reaction(wall).x^2 + reaction(wall).y^2) / ${scale}`),
      { N: 8 },
    );
  }

  let reference;
  test.each(Object.entries(PLACEMENTS))('a model gives the same when it is %s', async (_, options) => {
    reference ??= await placed({});
    const moved = await placed(options);
    for (const name of ['size', 'pressure', 'stress']) expectClose(moved[name], reference[name], 1e-7);
    // What interpolation leaves of the balance is handed back along the axes.
    expectClose(moved.force, reference.force, 1e-4);
  });

  test('four patches in any orientation give what one gives', async () => {
    const rest = `
      boundary walls where x == 0 or y == 0 { u: (0, 0) }
      loads { body: (x * y, -80) }
      output v = uy at (0.9, 0.8)
      output pressure = p at (0.3, 0.7)`;
    const whole = await outputsOf(solid(SQUARE + rest), { N: 16 });
    const split = await outputsOf(
      solid(`
        patch a = rectangle { from: (0, 0), to: (0.5, 0.5) }
        patch b = quad { corners: [(1, 0.5), (0.5, 0.5), (0.5, 0), (1, 0)] }
        patch c = quad { corners: [(0, 0.5), (0, 1), (0.5, 1), (0.5, 0.5)] }
        patch d = quad { corners: [(1, 0.5), (1, 1), (0.5, 1), (0.5, 0.5)] } ${rest}`),
      { N: 8 },
    );
    expectClose(split.v, whole.v, 1e-4);
    expectClose(split.pressure, whole.pressure, 1e-3);
  });
});

describe('supports and reactions', () => {
  test('an L on two walls and a slide agrees with `mixed`', async () => {
    const text = solid(`${SQUARE}
      patch b = rectangle { from: (1, 0), to: (2, 1) }
      patch c = rectangle { from: (0, 1), to: (1, 2) }
      boundary right on b.u1 { u: (0.01, 0.02) }
      boundary top on c.v1 { u: (0, 0) }
      boundary floor on a.v0 { un: 0 }
      loads { body: (3 * y, -5) }
      output v = uy at (0.5, 1)
      output pressure = p at (0.5, 0.5)
      output normal = sxx at (1.5, 0.5)
      output pull = reaction(top).y
      output push = reaction(floor).y
      output turn = moment(right)`);
    const stream = await outputsOf(text, { N: 24 });
    const mixed = await outputsOf(text, { N: 16, method: 'mixed' });
    for (const name of Object.keys(mixed)) expectClose(stream[name], mixed[name], 0.02);
  });

  test('a quarter of a thick tube is held exactly by its planes of symmetry', async () => {
    const { outputs, steps } = await solveText(
      solid(`
        patch a = annulus { radii: [1, 2], angles: [0, 90 * deg] }
        boundary bore on a.u0 { pressure: 60 }
        boundary bottom on a.v0 { uy: 0 }
        boundary left on a.v1 { un: 0 }
        output opening = ux at (1, 0)
        output bottom_force = reaction(bottom).y
        output left_force = reaction(left).x`),
      { N: 8 },
    );
    expectClose(outputs.opening, 1, 1e-5);
    expectClose(outputs.bottom_force, -60, 1e-10);
    expectClose(outputs.left_force, -60, 1e-10);
    expectClose(steps[0].balance!.reactions[0], -60, 1e-10);
  });

  test('a beam rests on two corners', async () => {
    const outputs = await outputsOf(
      solid(`
        patch a = rectangle { from: (0, 0), to: (4, 1) }
        boundary pin on a.u0.v0 { u: (0, 0.1) }
        boundary roller on a.u1.v0 { uy: 0 }
        boundary top on a.v1 { pressure: x }
        output lift = uy at (0, 0)
        output left = reaction(pin).y
        output right = reaction(roller).y`),
    );
    expectClose(outputs.lift, 0.1, 1e-10);
    expectClose(outputs.left, 8 / 3, 1e-8);
    expectClose(outputs.right, 16 / 3, 1e-8);
  });

  test('a load on the interface of two fluids shears them both exactly', async () => {
    const outputs = await outputsOf(
      modelIn(
        'stream',
        `${SQUARE}
         patch b = rectangle { from: (1, 0), to: (2, 1) }
         material fluid in a { mu: 1 }
         material fluid in b { mu: 1000 }
         boundary walls on a.u0, b.u1 { u: (0, 0) }
         boundary ends where y == 0 or y == 1 { ux: 0 }
         boundary sheet on a.u1 { traction: (0, 1001) }
         output speed = uy at (0.5, 0.3)`,
      ),
    );
    expectClose(outputs.speed, 0.5, 1e-8);
  });

  test('each of two bodies has its own free motions and pressure', async () => {
    const result = await solveText(
      solid(`${SQUARE}
        patch b = annulus { radii: [1, 2], center: (5, 0) }
        boundary ends on a.u0, a.u1 { pressure: 2 }
        boundary rim on b.u1 { un: 0 }
        boundary bore on b.u0 { un: 0 }
        loads { body: (0, if(x > 2, -1, 0)) }
        output drift = integral(if(x < 2, ux, 0))
        output squeezed = p at (0.5, 0.5)
        output head = p at (5, 1.5)
        output buoyancy = reaction(bore).y`),
    );
    expect(codesOf(result, 'info')).toEqual(['free-motion', 'free-motion', 'free-pressure']);
    expectClose(result.outputs.drift, 0, 1e-12, 1);
    expectClose(result.outputs.squeezed, 1, 1e-9);
    expectClose(result.outputs.head, -1.5, 2e-3);
    expectClose(result.outputs.buoyancy, -Math.PI, 2e-3);
  });

  test('the driven cavity is symmetric, and does not leak', async () => {
    const result = await solveText(
      fluid(`${SQUARE}
        boundary lid on a.v1 { u: (1, 0) }
        boundary walls on a.u0, a.u1, a.v0 { u: (0, 0) }
        output vortex = psi at (0.5, 0.765)
        output leak = norm(u, walls)
        output left = p at (0.25, 0.75)
        output right = p at (0.75, 0.75)`),
      { N: 16 },
    );
    expect(codesOf(result, 'info')).toContain('discontinuous-support');
    // The known strength of the vortex in Stokes flow.
    expectClose(result.outputs.vortex, -0.100076, 2e-3);
    expectClose(result.outputs.leak, 0, 1e-12, 1);
    expectClose(result.outputs.left, -Number(result.outputs.right), 1e-8);
  });

  test('a wall that only slides along itself drives Couette flow', async () => {
    const { speed, torque } = await outputsOf(
      fluid(`
        patch a = annulus { radii: [1, 2] }
        boundary rotor on a.u0 { u: (-y, x) }
        boundary stator on a.u1 { u: (0, 0) }
        output speed = uy at (1.5, 0)
        output torque = moment(rotor)`),
      { N: 6 },
    );
    expectClose(speed, (4 / 1.5 - 1.5) / 3, 1e-3);
    expectClose(torque, (16 * Math.PI) / 3, 1e-3);
  });

  test('an inflow that jumps inside an element keeps its flux', async () => {
    const { flux } = await outputsOf(
      fluid(`${SQUARE}
        boundary walls on a.v0, a.v1 { u: (0, 0) }
        boundary inlet on a.u0 { u: (if(abs(y - 0.5) < 0.213, 1, 0), 0) }
        boundary outlet on a.u1
        output flux = integral(ux, outlet)`),
    );
    expectClose(flux, 0.426, 1e-10);
  });

  test('a slender beam keeps its digits', async () => {
    const result = await solveText(
      solid(`
        patch a = rectangle { from: (0, 0), to: (30, 1) }
        boundary wall on a.u0 { u: (0, 0) }
        boundary end on a.u1 { force: (0, 1) }
        solve { small_strain: true }
        output moment = integral(sxx * (0.5 - y) * if(x > 15, 1, 0))`),
      { N: 16 },
    );
    expect(result.diagnostics).toEqual([]);
    expect(result.steps[0].balance!.mismatch).toBeLessThan(1e-10);
    expectClose(result.outputs.moment, 15 ** 2 / 2, 1e-2);
  });
});

describe('refusals', () => {
  const WALL = 'boundary wall on a.u0 { u: (0, 0) }';
  const BOX = 'patch a = box { from: (0, 0, 0), to: (1, 1, 1) }';
  test.each([
    [
      'a compressible solid',
      modelIn('stream', `${SQUARE} material elastic { E: 1, nu: 0.3 }`),
      /`formulation mixed`/,
    ],
    ['rubber', modelIn('stream', `${SQUARE} material neo_hooke { mu: 1, nu: 0.5 }`), /`formulation mixed`/],
    [
      'an oblique component',
      fluid('patch a = annulus { radii: [1, 2], angles: [0, 1] } boundary w on a.u0 { ux: 0 }'),
      /`ux` on a.u0.*`formulation stokes`/,
    ],
    [
      'a force on a pole',
      solid('patch a = annulus { radii: [0, 1] } boundary w on a.u0 { force: (1, 0) }'),
      /degenerates/,
    ],
    [
      'two patches in 3D',
      solid(`${BOX} patch b = box { from: (1, 0, 0), to: (2, 1, 1) }`),
      /several patches in 3D/,
    ],
    ['a closed tube', solid('patch a = annulus { radii: [1, 2], extrude: 1 }'), /on itself in 3D/],
    ['a held edge', solid(`${BOX} boundary w on a.u0.v0 { ux: 0 }`), /edge or a corner in 3D/],
  ])('%s', (_, text, pattern) => {
    expect(expectRefusal(text, 'wrong-formulation', pattern).fixes).toHaveLength(1);
  });

  test('a mesh that is too poor', () => {
    const { fixes } = expectRefusal(solid(SQUARE + WALL), 'degree-too-low', /degree of 2/, { degree: 1 });
    expect(fixes![0].edits[0].text).toBe('2');
    const channel = solid(`${SQUARE} boundary walls on a.u0, a.u1 { u: (0, 0) }`);
    expectRefusal(channel, 'too-few-layers', /a.u0 and a.u1/, { degree: 2, N: 1 });
  });

  test('data that admit no solution', () => {
    expectRefusal(fluid(`${SQUARE} boundary w on all { u: (x, 0) }`), 'volume-mismatch', /outflow of 1,/);
    expectRefusal(
      solid(`${SQUARE} boundary w on a.u1 { pressure: 1 }`),
      'unbalanced-loads',
      /sliding along x/,
    );
    expectRefusal(
      solid(`${SQUARE} ${WALL} boundary v on a.u0 { ux: 1 }`),
      'conflicting-values',
      /two different/,
    );
    expectRefusal(solid(`${SQUARE} boundary w on a.u0 { u: (sqrt(y - 2), 0) }`), 'not-finite', /`u`/);
  });

  test('results that it does not have', () => {
    expectRefusal(solid(`${SQUARE} ${WALL} output b = infsup(h1)`), 'no-inf-sup', /`stokes`/);
    expectRefusal(solid(`${BOX} output s = psi at (0, 0, 0)`), 'missing-field', /not unique/);
  });

  test('a straight corner gets a warning', async () => {
    const result = await solveText(
      solid(`patch a = quad { corners: [(0, 0), (1, 0), (2, 0), (0, 1)] } ${WALL}`),
    );
    expect(codesOf(result, 'warning')).toEqual(['singular-map', 'no-load']);
  });
});
