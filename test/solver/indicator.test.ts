import { describe, expect, test } from 'vitest';
import type { Fix } from '../../solver/diagnostics/diagnostic.ts';
import { indicateErrors } from '../../solver/results/indicator/indicator.ts';
import { sumOf } from '../../solver/results/indicator/errors.ts';
import type { KeptStep } from '../../solver/results/kept-step.ts';
import { exampleText, solveText, type Replacements } from '../support/models.ts';

async function solved(text: string, set: Replacements = {}) {
  const { status, diagnostics, outputs } = await solveText(text, set);
  expect(status).toBe('solved');
  return { warning: diagnostics.find(({ code }) => code === 'coarse-mesh'), value: outputs.value as number };
}

async function indicated(text: string, set: Replacements = {}) {
  const kept: KeptStep[] = [];
  const { outputs } = await solveText(text, set, { onKept: (step) => kept.push(step) });
  const [{ setup, problem, solution, variables }] = kept;
  const state = { coefficients: solution.coefficientsFor([]), variables };
  return { ...indicateErrors(setup, problem, state), value: outputs.value as number };
}

function applied(text: string, { edits }: Fix) {
  const lines = text.split('\n');
  const latestFirst = edits.toSorted((a, b) => b.source.column - a.source.column);
  for (const { source, text } of latestFirst) {
    const line = lines[source.line - 1];
    lines[source.line - 1] = line.slice(0, source.column - 1) + text + line.slice(source.endColumn - 1);
  }
  return lines.join('\n');
}

const MESH = 'mesh { degree: k, elements: N }';

/** Its value is the deflection over that of Euler's beam. */
const BEAM = `let k = 2
let N = 4
let angle = 0
let size = 1
let E = 1
let a = size * (cos(angle), sin(angle))
let n = (-a.y, a.x)
patch b = quad { corners: [(0, 0), 100 * a, 100 * a + n, n] }
material elastic { E: E, nu: 0 }
${MESH}
boundary wall on b.u0 { u: (0, 0) }
boundary end on b.u1 { force: n / size }
output value = (ux * n.x + uy * n.y) at (100 * a.x, 100 * a.y) / size * E / 4e6`;

const ARCH = `patch b = annulus { radii: [0.99, 1.01], angles: [0, 90 * deg] }
material elastic { E: 1, nu: 0 }
mesh { degree: 2, elements: [1, 4] }
boundary wall on b.v0 { u: (0, 0) }
boundary end on b.v1 { force: (0, 1) }
output value = uy at (0, 1) / (pi / 4 * 12 / 0.02^3)`;

const PLATE = `patch b = box { from: (0, 0, 0), to: (1, 1, 0.02) }
material elastic { E: 1, nu: 0 }
mesh { degree: 2, elements: [2, 2, 1] }
boundary rim on b.u0, b.u1, b.v0, b.v1 { u: (0, 0, 0) }
loads { body: (0, 0, 1) }
output value = uz at (0.5, 0.5, 0) / (0.001265 * 12 / 0.02^2)`;

const STEP = `let k = 2
let N = 4
patch a = rectangle { from: (-4, 0), to: (-1, 1) }
patch b = rectangle { from: (-4, 1), to: (-1, 2) }
patch c = rectangle { from: (-1, 1), to: (1, 2) }
patch d = rectangle { from: (1, 1), to: (4, 2) }
patch e = rectangle { from: (1, 0), to: (4, 1) }
material fluid { mu: 1 }
formulation stream
${MESH}
boundary inlet where x == -4 { u: (1.5 * (1 - y^2 / 4), 0) }
boundary wall where y == 2 { u: (0, 0) }
boundary axis where y == 0 or x == 4 { uy: 0 }
boundary body on a.u1, c.v0, e.u0 { u: (0, 0) }
output value = -2 * reaction(body).x / 222.2`;

describe('the indicator', () => {
  test.each([
    [2, 1],
    [2, 2],
    [2, 4],
    [2, 8],
  ])('follows the error of a locking beam of degree %d with %d elements', async (k, N) => {
    const { share, value, patches } = await indicated(BEAM, { k, N });
    expect(share / (1 - value)).toBeGreaterThan(0.6);
    expect(share / (1 - value)).toBeLessThan(1.6);
    const [along, across] = patches[0].byDirection.map(sumOf);
    expect(across).toBeLessThan(0.01 * along);
  });

  test('is the same in other units, and nearly so when turned', async () => {
    const { share } = await indicated(BEAM);
    expect((await indicated(BEAM, { size: 1e-3, E: 2e11 })).share / share).toBeCloseTo(1, 4);
    expect((await indicated(BEAM, { angle: 0.6 })).share / share).toBeCloseTo(1, 0);
  });

  test.each([
    ['thick-cylinder', {}, 4],
    ['stokes-square', { degree: 1 }, 4],
    ['stream-square', {}, 4],
  ])('falls as the square of the error in energy on %s', async (name, set, order) => {
    const coarse = await indicated(exampleText(name), { ...set, N: 8 });
    const fine = await indicated(exampleText(name), { ...set, N: 16 });
    expect(Math.abs(Math.log2(coarse.share / fine.share) - order)).toBeLessThan(0.5);
  });

  test.each(['airy-bending', 'stream-channel', 'two-layers'])(
    'is zero for the exact solution of %s',
    async (name) => {
      expect((await indicated(exampleText(name))).share).toBeLessThan(1e-18);
    },
  );
});

describe('the warning', () => {
  test.each([
    ['no mesh', BEAM.replace(MESH, ''), /Without a `mesh`/],
    ['a mesh without elements', BEAM.replace(MESH, 'mesh { degree: 2 }'), /along u.*lock in shear/],
    ['shear locking', BEAM, /along u.*lock in shear/],
    ['membrane locking', ARCH, /along v.*membrane locking/],
    ['a thin plate', PLATE, /lock in shear/],
    ['a re-entrant corner', STEP, /re-entrant corner/],
    [
      'a re-entrant corner at degree 3',
      STEP.replace('k = 2', 'k = 3').replace('N = 4', 'N = 2'),
      /re-entrant corner/,
    ],
  ])('tells of %s, and its fix helps', async (_name, text, cause) => {
    const before = await solved(text);
    expect(Math.abs(before.value - 1)).toBeGreaterThan(0.1);
    expect(before.warning?.message).toMatch(cause);
    // A rough accuracy is enough to show that, and far quicker.
    const after = await solved(
      applied(text, before.warning!.fixes![0]).replace('accuracy: 1e-3', 'accuracy: 0.3'),
    );
    expect(Math.abs(after.value - 1)).toBeLessThan(Math.abs(before.value - 1) / 2);
  });

  test.each([
    ['rubber', 'material neo_hooke { E: 1e7, nu: 0 }'],
    [
      'a plastic body',
      'material plastic { E: 1e7, nu: 0, yield: 1e9 }\nformulation displacement { plane: stress }',
    ],
  ])('judges %s under load, though it ends without', async (_name, material) => {
    const text = BEAM.replace(/material.*/, material).replace('force: n', 'force: (1 - abs(2 * t - 1)) * n');
    expect((await solved(`${text}\nsolve { steps: 4 }`, { k: 1 })).warning).toBeDefined();
  });

  test('`accuracy` closes in on a corner no further than a stream function bears', async () => {
    const result = await solveText(STEP.replace(MESH, 'mesh { degree: 3, elements: 2, accuracy: 1e-3 }'));
    expect(result.diagnostics.map(({ code }) => code)).not.toContain('round-off');
    expect(result.outputs.value).toBeCloseTo(1, 2);
  });

  test('tells of too few scattered nodes', async () => {
    const text = `${BEAM}\nformulation nem`;
    expect((await solved(text, { k: 1 })).warning?.message).toMatch(/more nodes/);
  });

  const square = (rest: string) => `patch b = rectangle { from: (0, 0), to: (1, 1) }\n${rest}`;
  const SOLID = 'material elastic { E: 1, nu: 0.3 }\n';
  const RING = 'patch b = annulus { radii: [1, 2] }\n';
  const AT_REST =
    'material fluid { mu: 1 }\nmesh { degree: 2, elements: 4 }\nboundary w on all { u: (0, 0) }\nloads { body: (0, -9) }';
  test.each([
    ['one cubic element in bending', BEAM.replace(MESH, 'mesh { degree: 3 }')],
    [
      'tension without a mesh',
      square(`${SOLID}boundary w on b.u0, b.v0 { un: 0 }\nboundary e on b.u1 { traction: (1, 0) }`),
    ],
    [
      'a rigid motion',
      square(`${SOLID}mesh { degree: 2, elements: 2 }\nboundary w on b.u0 { u: (1 - y, 2) }`),
    ],
    [
      'a point load',
      square(
        `${SOLID}mesh { elements: 8 }\nboundary w on b.v0 { u: (0, 0) }\nboundary e on b.u1.v1 { force: (0, 1) }`,
      ),
    ],
    [
      'a lid',
      square(
        'material fluid { mu: 1 }\nmesh { elements: 8 }\nboundary w on b.u0, b.u1, b.v0 { u: (0, 0) }\nboundary lid on b.v1 { u: (1, 0) }',
      ),
    ],
    ['a fluid at rest', RING + AT_REST],
    ['a stream function at rest', `${RING}${AT_REST}\nformulation stream`],
    [
      'clamped corners on few quartic elements',
      `${exampleText('l-plate')}`.replace('N = 4', 'N = 2').replace('degree = 2', 'degree = 4'),
    ],
  ])('is silent on %s', async (_name, text) => {
    expect((await solved(text)).warning).toBeUndefined();
  });

  test('does not depend on the corner at which a patch starts', async () => {
    const shareOf = async (corners: string, wall: string, tip: string) => {
      const { share } = await indicated(`
        patch b = quad { corners: [${corners}] }
        material elastic { E: 1000, nu: 0.3 }
        mesh { degree: 2, elements: 2 }
        boundary w on b.${wall} { u: (0, 0) }
        boundary e on b.${tip} { force: (0, 1) }`);
      return share;
    };
    const first = await shareOf('(0, 0), (2, 0), (1.5, 1), (0, 2)', 'u0', 'u1.v1');
    const second = await shareOf('(1.5, 1), (0, 2), (0, 0), (2, 0)', 'u1', 'u0.v0');
    expect(second / first).toBeCloseTo(1, 8);
  });

  test.each(['mixed', 'stokes', 'stream'])('of %s does not heed the level of the pressure', async (kind) => {
    const text = square(`
      let level = 0
      material elastic { mu: 1000, nu: 0.5 }
      formulation ${kind}
      mesh { degree: 2, elements: 2 }
      boundary w on b.u0 { u: (0, 0) }
      boundary e on b.v1 { traction: (sin(9 * x), 0) }
      boundary air on all { pressure: level }`);
    const [gauge, absolute] = [await indicated(text), await indicated(text, { level: 1e5 })];
    expect(gauge.share).toBeGreaterThan(0.1);
    expect(absolute.share / gauge.share).toBeCloseTo(1, 2);
  });
});
