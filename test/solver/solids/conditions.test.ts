import { describe, expect, it } from 'vitest';
import { checkText, exampleText, outputsOf, solveText } from '../../support/models.ts';
import { codesOf, expectClose } from '../../support/numerics.ts';

const plate = (rest, nu = 0.25) => `patch plate = rectangle { from: (0, 0), to: (2, 1) }
  material elastic { E: 100, nu: ${nu} } formulation mixed mesh { degree: 2, elements: 4 }
  ${rest}`;

describe('supports', () => {
  it('slide on slanted sides, and share the corner by its directions', async () => {
    const outputs = await outputsOf(`
      patch wedge = quad { corners: [(0, 0), (2, 0), (3, 1), (1, 1)] }
      material elastic { E: 100, nu: 0.25 } formulation displacement mesh { degree: 2, elements: 2 }
      boundary base on wedge.v0 { un: 0 } boundary slope on wedge.u0 { un: 0 }
      boundary outside on wedge.u1, wedge.v1 { pressure: 5 }
      output stress = syy at (1, 0.5)
      output base_x = reaction(base).x output base_y = reaction(base).y
      output slope_x = reaction(slope).x output slope_y = reaction(slope).y`);
    const expected = { stress: -5, base_x: 0, base_y: 10, slope_x: 5, slope_y: -5 };
    for (const [name, value] of Object.entries(expected)) expectClose(outputs[name], value, 1e-11, 5);
  });

  it.each(['', 'extrude: 1'])('expand a bore by un, with its reaction %s', async (extrude) => {
    const outputs = await outputsOf(`
      patch ring = annulus { radii: [1, 2], angles: [0, 90 * deg] ${extrude} }
      material elastic { mu: 1, nu: 0.5 } formulation mixed mesh { degree: 3, elements: [6, 4 ${extrude && ', 2'}] }
      boundary bore on ring.u0 { un: -0.1 }
      boundary cuts on ring.v0, ring.v1 ${extrude && ', ring.w0, ring.w1'} { un: 0 }
      output outer = ux at (2, 0 ${extrude && ', 0.3'}) output force = reaction(bore).x`);
    expectClose(outputs.outer, 0.05, 1e-5);
    expectClose(outputs.force, 0.15, 1e-5);
  });

  it('open a slit, and warn of a probe on it', async () => {
    const result = await solveText(`
      patch a = rectangle { from: (0, 0), to: (1, 1) } patch b = rectangle { from: (0, -1), to: (1, 0) }
      slit a.v0, b.v1
      material elastic { E: 1, nu: 0 } formulation displacement
      boundary top on a.v1 { u: (0, 1) } boundary bottom on b.v0 { u: (0, -1) }
      output middle = uy at (0.5, 0) output force = reaction(top).y`);
    expectClose(result.outputs.force, 0, 1e-12, 1);
    expect(codesOf(result, 'warning')).toEqual(['two-valued']);
  });

  it('warn of a probe on the slit of a cut ring', async () => {
    const result = await solveText(`
      patch ring = annulus { radii: [1, 2] } slit ring.v0, ring.v1
      material elastic { E: 1, nu: 0 } formulation displacement mesh { degree: 3, elements: 2 }
      solve { small_strain: true } boundary first on ring.v0 { u: (0, 1) } boundary last on ring.v1 { u: (0, 0) }
      output middle = uy at (1.5, 0)`);
    expect(codesOf(result, 'warning')).toEqual(['two-valued']);
  });

  it('accept the same value twice', () => {
    const check = checkText(plate('boundary a on all { u: (0, y) } boundary b on plate.u0 { un: 0 }'));
    expect(check.diagnostics).toEqual([]);
  });

  it('let the normal component win at a corner, with a warning', async () => {
    const result = await solveText(
      plate(`boundary top on plate.v1 { u: (1, 0) } boundary wall on plate.u0 { u: (0, 0) }
             output corner = ux at (0, 1) solve { small_strain: true }`),
    );
    expectClose(result.outputs.corner, 0, 1e-13, 1);
    expect(codesOf(result, 'warning')).toEqual(['discontinuous-support']);
  });
});

describe('loads', () => {
  it('spread a total force over sides, edges or corners', async () => {
    const outputs = await outputsOf(`
      patch p = box { from: (0, 0, 0), to: (2, 3, 4) }
      material elastic { E: 1e9, nu: 0.3 } formulation displacement mesh { degree: 2 }
      boundary wall on p.u0 { u: (0, 0, 0) }
      boundary faces on p.u1, p.w1 { force: (1, 0, 0) }
      boundary edge on p.u1.v1 { traction: (0, 0.5, 0) }
      boundary corners on p.u1.v0.w0, p.u1.v1.w0 { force: (0, 0, 3) }
      output force = reaction(wall) output turning = moment(wall)`);
    [-1, -2, -3].forEach((value, axis) => expectClose(outputs.force[axis], value, 1e-10));
    [-0.5, 6 - 8 / 3, -2.5].forEach((value, axis) => expectClose(outputs.turning[axis], value, 1e-9));
  });

  it('are ramped unless they mention t', async () => {
    const { steps } = await solveText(
      plate(`boundary wall on plate.u0 { u: (0, 0) } solve { steps: 2 }
             boundary a on plate.u1 { force: (4, 0) } boundary b on plate.v1 { force: (0, 3 + 0 * t) }
             output force = reaction(wall)`),
    );
    expect(
      steps.map(({ outputs }) => [outputs.force].flat().map((value) => Number(value.toFixed(9)))),
    ).toEqual([
      [-2, -3],
      [-4, -3],
    ]);
  });
});

describe('free modes', () => {
  it('of a balanced body are removed, with a note', async () => {
    const result = await solveText(
      plate(`boundary ends on plate.u0, plate.u1 { pressure: -1 }
             output mean = integral(u) output spin = integral(x * uy - y * ux) output stress = sxx at (0, 0)`),
    );
    for (const value of [result.outputs.mean, result.outputs.spin].flat()) expectClose(value, 0, 1e-14, 1);
    expectClose(result.outputs.stress, 1, 1e-11);
    expect(result.diagnostics[0].message).toMatch(
      /sliding along x, sliding along y or rotating about \(1, 0.5\)/,
    );
  });

  it.each([
    [
      'boundary a on plate.u0 { ux: 0 } boundary b on plate.u1 { force: (0, 2) }',
      /sliding along y.*force of 2/,
    ],
    [
      'boundary a on plate.u0.v0 { u: (0, 0) } boundary b on plate.u1 { force: (0, 2) }',
      /rotating about \(0, 0\).*moment of 4/,
    ],
  ])('that the loads drive are an error: %s', (conditions, message) => {
    expect(
      checkText(plate(conditions)).diagnostics.find(({ severity }) => severity === 'error').message,
    ).toMatch(message);
  });

  it('include the rotation that a sliding circle allows', () => {
    const { diagnostics } = checkText(`
      patch ring = annulus { radii: [1, 2], center: (5, 7) } material elastic { E: 1, nu: 0 }
      boundary rim on ring.u1 { un: 0 } boundary bore on ring.u0 { traction: (-ny, nx) }`);
    expect(diagnostics.at(-1).message).toMatch(/from rotating about \(5, 7\), and the loads/);
  });

  it('are found for each separate body', () => {
    const check = checkText(
      plate(`patch loose = rectangle { from: (3, 0), to: (4, 1) }
             boundary wall on plate.u0 { u: (0, 0) } loads { body: (0, -1) }`),
    );
    expect(check.diagnostics.at(-1).message).toMatch(/the body of patch loose from sliding along y/);
  });

  it('leave more than a constant open in an enclosed pressure of one element, which gets a warning', () => {
    const enclosed = plate('boundary walls on all { u: (0, 0) }', 0.5);
    expect(codesOf(checkText(enclosed), 'warning')).toEqual([]);
    expect(codesOf(checkText(enclosed.replace('elements: 4', 'elements: 2')), 'warning')).toEqual([
      'undetermined-pressure',
    ]);
  });

  it('include the pressure of an enclosed incompressible body', async () => {
    const outputs = await outputsOf(
      plate(
        'boundary walls on all { un: 0 } loads { body: (0, -4) } output bottom = p at (1, 0) output moved = norm(u)',
        0.5,
      ),
    );
    expectClose(outputs.bottom, 2, 1e-11);
    expectClose(outputs.moved, 0, 1e-14, 1);
  });
});

describe('faults known without solving', () => {
  const held = 'boundary wall on plate.u0 { u: (0, 0) }';
  it.each([
    [`${held} boundary again on plate.u0 { ux: 1 }`, 'conflicting-values'],
    ['boundary wall on plate.u0 { ux: 0, un: 1 }', 'conflicting-values'],
    [`${held} boundary end on plate.u1 { traction: (ln(y - 0.5), 0) }`, 'not-finite'],
    ['boundary wall on plate.u0 { u: (1 / y, 0) }', 'not-finite'],
    [`${held} boundary tip on plate.u1.v1 { traction: (0, 1) }`, 'misplaced-condition'],
    [`${held} boundary tip on plate.u1.v1 { un: 0 }`, 'misplaced-condition'],
    [`${held} boundary tip on plate.u1.v1, plate.v0 { force: (0, 1) }`, 'misplaced-condition'],
    ['boundary wall on plate.u0 { uz: 0 }', 'misplaced-condition'],
    [`${held} exact { p: 1 } loads { body: exact }`, 'exact-incomplete'],
    [`${held} exact { p: 1 } output e = error(u)`, 'missing-exact'],
    [`${held} output far = ux at (2.001, 0)`, 'point-outside'],
    [`${held} output stream = psi at (1, 0)`, 'missing-field'],
  ])('%s', (text, code) => expect(codesOf(checkText(plate(text)), 'error')).toEqual([code]));

  it('a change of volume in an enclosed incompressible body', () => {
    expect(codesOf(checkText(plate('boundary walls on all { u: (x, 0) }', 0.5)), 'error')).toEqual([
      'volume-mismatch',
    ]);
  });

  it.each([
    [{ method: 'displacement' }, 'will-lock', 'mixed'],
    [{ method: 'displacement', nu: 0.5 }, 'wrong-formulation', 'mixed'],
    [{ subdivision: false }, 'unstable-pair', 'true'],
    [{ N: 5 }, 'odd-elements', '6'],
  ])('%o has the quick fix of %s', (set, code, text) => {
    const edited = Object.entries(set).reduce(
      (model, [name, value]) => model.replace(new RegExp(`let ${name} = .*`), `let ${name} = ${value}`),
      exampleText('cook'),
    );
    const [
      {
        edits: [edit],
      },
    ] = checkText(edited).diagnostics.find((each) => each.code === code).fixes;
    expect(edit.text).toBe(text);
    expect(edited.split('\n')[edit.source.line - 1]).toMatch(/^let /);
  });
});

describe('loads that jump inside an element', () => {
  it.each(['mixed', 'nem', 'stream', 'stokes { pair: nedelec }'])(
    'keep their total in %s',
    async (formulation) => {
      const strip = `boundary wall on plate.u0 { u: (0, 0) }
      boundary top on plate.v1 { pressure: if(x > 0.7 and x < 0.83, 1, 0) } output held = reaction(wall).y`;
      const { held } = await outputsOf(plate(strip, 0.5).replace('mixed', formulation));
      expectClose(held, 0.13, 1e-9);
    },
  );

  it('get a warning if the jump moves, or the load is narrow', () => {
    for (const load of ['if(abs(x - 1.1 * t) < 0.1, 1, 0)', 'exp(-((x - 1.1) / 0.03)^2)']) {
      const text = plate(
        `boundary wall on plate.v0 { u: (0, 0) } boundary top on plate.v1 { pressure: ${load} }`,
      );
      expect(codesOf(checkText(text), 'warning')).toEqual(['load-missed']);
    }
  });

  it('are matched by an `integral` that jumps', async () => {
    const { area } = await outputsOf(plate('output area = integral(if(x < 0.3, 1, 0))'));
    expectClose(area, 0.3, 1e-10);
  });

  it('keep it on faces, on edges and in the body', async () => {
    const { fx, fy, fz } = await outputsOf(`
      patch a = box { from: (0, 0, 0), to: (2, 1, 3) } material elastic { E: 1, nu: 0.3 }
      boundary wall on a.u0 { u: (0, 0, 0) }
      boundary face on a.v1 { pressure: if(x > 0.7 and z < 1.3, 1, 0) }
      boundary edge on a.u1.w1 { traction: (0, 0, floor(3 * y)) }
      loads { body: (if(x > 1.1 and y < 0.3 and z > 0.2, 1, 0), 0, 0) }
      output fx = reaction(wall).x output fy = reaction(wall).y output fz = reaction(wall).z`);
    expectClose(fx, -0.9 * 0.3 * 2.8, 1e-9);
    expectClose(fy, 1.3 * 1.3, 1e-9);
    expectClose(fz, -1, 1e-9);
  });
});

it.each([
  ['x < 1e-9', 1],
  ['abs(x - 2) < 1e-12', 1],
  ['x > 2 - 1e-9 or y < 1e-6', 3],
  ['not abs(x) < 1e-9', 5],
  ['abs(ny) < 1e-9', 2],
])('`where %s` respects its own tolerance', async (condition, expected) => {
  const { length } = await outputsOf(
    plate(`boundary sides where ${condition} output length = integral(1, sides)`),
  );
  expectClose(length, expected, 1e-12);
});

it('stops when a moving patch turns inside out between two steps', async () => {
  const result = await solveText(`
    state height { start: 1, rate: -1 } solve { duration: 2, steps: 3 }
    patch a = rectangle { from: (0, 0), to: (2, height) } material elastic { E: 1, nu: 0.3 }
    boundary wall on a.u0 { u: (0, 0) }`);
  expect(codesOf(result, 'error')).toEqual(['patch-inverted']);
  expect(result.steps).toHaveLength(2);
});
