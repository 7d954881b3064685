import { expect, test } from 'vitest';
import { solveText } from '../../support/models.ts';

const square = (formulation, more = '') => `
  patch a = rectangle { from: (0, 0), to: (1, 1) }
  material elastic { E: 1000, nu: 0.3 }
  formulation ${formulation}
  mesh { degree: 2, elements: 4 }
  boundary rim on all { u: (0.01 * x, 0) }
  boundary top on a.v1
  boundary corner on a.u1.v0
  ${more}`;

test.each(['displacement', 'mixed', 'nem'])(
  '%s finds a peak on a narrow ridge that runs askew',
  async (formulation) => {
    const { outputs, steps } = await solveText(
      square(
        formulation,
        `let f = 2 - 1e4 * (100 * ux - 0.7 * y - 0.1)^2 - (y - 0.777)^2
      output peak = maximum(f)
      output side = minimum(-ny * sin(3 * x), top)
      output point = maximum(ux + y, corner)`,
      ),
    );
    expect(outputs).toEqual({
      peak: expect.closeTo(2, 12),
      side: expect.closeTo(-1, 13),
      point: expect.closeTo(0.01, 13),
    });
    expect(steps[0].places).toMatchObject({
      peak: [expect.closeTo(0.6439, 5), expect.closeTo(0.777, 5)],
      point: [1, 0],
    });
  },
);

test('in 3D it searches the body, a side and an edge, and takes the higher of two near peaks', async () => {
  const { outputs } = await solveText(`
    patch a = box { from: (0, 0, 0), to: (1, 1, 1) }
    material elastic { E: 1000, nu: 0.3 }
    mesh { degree: 2, elements: 2 }
    boundary rim on all { u: (0.01 * x, 0, 0) }
    boundary side on a.w1
    boundary edge on a.w1.v0
    let f = cos(100 * ux - 0.31) * cos(y - 0.43) * cos(z - 0.77)
    output body = maximum(f)
    output onSide = maximum(f, side)
    output onEdge = maximum(f, edge)
    output twin = maximum(max(1 - 9 * (x - 0.25)^2, 1.000001 - 90 * (x - 0.813)^2))`);
  const expected = [1, Math.cos(0.23), Math.cos(0.23) * Math.cos(0.43), 1.000001];
  expect(Object.values(outputs)).toEqual(expected.map((value) => expect.closeTo(value, 13)));
});

test('a field that jumps counts from each side', async () => {
  const { outputs, diagnostics } = await solveText(`
    patch a = rectangle { from: (0, 0), to: (1, 1) }
    patch b = rectangle { from: (0, 1), to: (1, 2) }
    material elastic in a { E: 3000, nu: 0 }
    material elastic in b { E: 1000, nu: 0 }
    mesh { degree: 2, elements: 2 }
    boundary left where x == 0 { u: (0, 0) }
    boundary right where x == 1 { ux: 0.001 }
    output most = maximum(sxx * y)
    output least = minimum(sxx)`);
  expect(outputs).toEqual({ most: expect.closeTo(3, 10), least: expect.closeTo(1, 10) });
  expect(diagnostics.filter(({ severity }) => severity !== 'info')).toEqual([]);
});

test('a pole is searched, and an undefined value is an error', async () => {
  const { outputs } = await solveText(`
    patch a = annulus { radii: [0, 1], angles: [0, 90 * deg] }
    material elastic { E: 1000, nu: 0.3 }
    mesh { degree: 4, elements: 8 }
    boundary rim on all { u: (0.01 * x, 0) }
    output peak = maximum(100 * exx - x - y)`);
  expect(outputs.peak).toBeCloseTo(1, 8);
  const { diagnostics } = await solveText(square('displacement', 'output a = maximum(sqrt(x - 0.5))'));
  expect(diagnostics.map(({ code }) => code)).toContain('not-finite');
});

test.each([1, 0.001])('round-off beside the pole of a potential is no stress, at size %f', async (size) => {
  const { outputs } = await solveText(`
    let L = ${size}
    patch a { degree: 1, points: [[L * (2.6, 1.6), L * (1, 0.3)], [L * (3, 0), L * (1, 0.3)]] }
    material elastic { E: 1000, nu: 0.3 }
    formulation airy
    mesh { degree: 3, elements: 2 }
    boundary rim on all { traction: (3 * nx + ny, nx + 4 * ny) }
    output highest = maximum(sxx)
    output lowest = minimum(sxx)
    output beside = sxx at (L * (1 + 1e-7, 0.3))`);
  for (const name of ['highest', 'lowest', 'beside']) expect(outputs[name]).toBeCloseTo(3, 4);
});

const STEEL = 'material elastic { E: 210000, nu: 0.3 }\nmesh { degree: 2, elements: 6 }\n';
const BLOCK = `${STEEL}patch a = rectangle { from: (0, 0), to: (2, 1) }\n`;
const ELL = `${STEEL}
  patch a = rectangle { from: (0, 0), to: (1, 1) }
  patch b = rectangle { from: (1, 0), to: (2, 1) }
  patch c = rectangle { from: (0, 1), to: (1, 2) }
  boundary top on c.v1 { un: 0 }
  boundary left where x == 0 { un: 0 }
  boundary end on b.u1 { traction: (0, -1) }`;
const CAVITY = `patch a = rectangle { from: (0, 0), to: (1, 1) }
  material fluid { mu: 1 }
  mesh { degree: 2, elements: 6 }
  boundary walls on a.u0, a.u1, a.v0 { u: (0, 0) }`;
const CLAMPED = 'boundary wall on a.u0 { u: (0, 0) }\nboundary end on a.u1 { force: (0, -1) }';
const PINNED = `${BLOCK}boundary pin on a.u0.v0 { u: (0, 0) }\nboundary roller on a.u1.v0 { uy: 0 }\n`;

test.each([
  [ELL, 'maximum(mises)', 're-entrant'],
  [`${ELL}\nformulation nem`, 'maximum(mises)', 're-entrant'],
  [ELL, 'minimum(uy)', undefined],
  [
    ELL.replace('elastic {', 'plastic { yield: 100,') + '\nsolve { steps: 2 }',
    'maximum(mises)',
    're-entrant',
  ],
  [ELL.replace('elastic {', 'plastic { yield: 5,') + '\nsolve { steps: 2 }', 'maximum(mises)', undefined],
  [
    `${STEEL}patch a = rectangle { from: (0, 0), to: (1, 1) }
    patch b = rectangle { from: (0, 1), to: (1, 2) }
    material elastic in b { E: 1000, nu: 0.45 }
    boundary cuts on a.v0, a.u0, b.u0 { un: 0 }
    boundary top on b.v1 { pressure: 1 }`,
    'minimum(syy)',
    'between materials',
  ],
  [BLOCK + CLAMPED, 'maximum(s1)', 'corner of a support'],
  [BLOCK.replace('0.3', '0') + CLAMPED, 'maximum(s1)', undefined],
  [
    `${STEEL}patch a = box { from: (0, 0, 0), to: (2, 1, 1) }\n${CLAMPED.replace('-1)', '-1, 0)').replace('0, 0)', '0, 0, 0)')}`.replace(
      'ts: 6',
      'ts: 3',
    ),
    'maximum(sxx)',
    'corner of a support',
  ],
  [
    `${BLOCK}boundary wall on a.u0 { u: (0, 0) }\nboundary tip on a.u1.v1 { force: (0, -1) }`,
    'minimum(uy)',
    'load without area',
  ],
  ...[0, 7, 1000].map((shift) => [
    `patch a = quad { corners: [(1, 0), (3, 0.25), (3.475, 1.25), (1.475, 1)], move: (${shift}, 0) }
    material elastic { mu: 1000, nu: 0.5 }
    formulation nem { plane: stress }
    mesh { elements: [8, 4] }
    boundary wall on a.u1 { u: (0, 0) }
    boundary guide on a.v1 { un: 0 }
    boundary end on a.u0 { traction: (1, 0) }`,
    'maximum(mises)',
    'corner of a support',
  ]),
  [`${PINNED}boundary top on a.v1 { pressure: 1 }`, 'maximum(mises)', 'support without area'],
  [`${PINNED}boundary ends on a.u0, a.u1 { pressure: 1 - 2 * y }`, 'minimum(sxx + x)', undefined],
  [`${BLOCK}boundary cuts on a.u0, a.v0 { un: 0 }\nloads { body: (1, 1) }`, 'maximum(sxx + syy)', undefined],
  [`${CAVITY}\nboundary lid on a.v1 { u: (1, 0) }`, 'maximum(shear_rate)', 'jump'],
  [`${CAVITY}\nboundary lid on a.v1 { u: (sin(pi * x), 0) }`, 'maximum(p)', undefined],
])('a peak is called singular only where it is: %#', async (model, output, cause) => {
  const { status, diagnostics } = await solveText(`${model}\noutput peak = ${output}`);
  expect(status).toBe('solved');
  const messages = diagnostics
    .filter(({ code }) => code === 'singular-extremum')
    .map(({ message }) => message);
  expect(messages).toEqual(cause ? [expect.stringContaining(cause)] : []);
});
