import { describe, expect, it } from 'vitest';
import { formatExcess } from '../../../solver/diagnostics/wording.ts';
import { outputsOf, solveText } from '../../support/models.ts';
import { codesOf, expectClose } from '../../support/numerics.ts';

const warningsOf = async (text, set = {}) => {
  const result = await solveText(text, set);
  expect(result.status).toBe('solved');
  return codesOf(result, 'warning').filter((code) => code !== 'coarse-mesh');
};
const SQUARE = 'patch b = rectangle { from: (0, 0), to: (1, 1) }';
const STEEL = '{ E: 200000, nu: 0.3, yield: 200 + 2000 * ep }';

it('a sheet at finite strain keeps its Kirchhoff stress within the yield surface', async () => {
  const { peak } = await outputsOf(`
    patch P = rectangle { from: (0, 0), to: (2, 1) }
    material finite_plastic { mu: 1, kappa: 3, yield: 0.08 }
    formulation displacement { plane: stress }
    mesh { degree: 2, elements: 2 }
    boundary wall on P.u0 { u: (0, 0) }
    boundary end on P.u1 { u: (0.1, 0.2) }
    solve { steps: 2 }
    output peak = maximum((sqrt(1 + (p / 3)^2) - p / 3) * mises)`);
  expect(peak / 0.08).toBeCloseTo(1, 6);
});

describe('recovered plastic stresses', () => {
  it.each([
    ['plastic', 'displacement { plane: stress }', 0, 2],
    ['plastic', 'mixed', 5, 2],
    ['finite_plastic', 'displacement { plane: stress }', 5, 2],
    ['finite_plastic', 'mixed', 0, 2],
    ['plastic', 'mixed', 0, 3],
  ])(
    'lie on the yield surface of a bent %s beam, as %s with H = %d in %dD',
    async (kind, formulation, H, dimension) => {
      const z = (text) => (dimension === 3 ? `, ${text}` : '');
      const heights = [0.4, 0.5, 0.7, 0.85, 1];
      const outputs = await outputsOf(`
      patch b = ${dimension === 3 ? 'box' : 'rectangle'} { from: (0, -1${z(0)}), to: (4, 1${z(0.2)}) }
      material ${kind} { E: 1000, nu: 0.3, yield: 1 + ${H} * ep }
      formulation ${formulation}
      mesh { degree: ${dimension === 3 ? 2 : 3}, elements: [2, 4${z(2)}] }
      boundary s on b.u0 { ux: 0 }
      boundary e on b.u1 { ux: 0.08 * y }
      solve { steps: 4 }
      ${heights.map((y, k) => `output s${k} = (mises / (1 + ${H} * ep)) at (2, ${y}${z(0.1)})`).join('\n')}`);
      for (const share of Object.values(outputs)) expectClose(share, 1, kind === 'plastic' ? 1e-9 : 2e-3);
    },
  );
});

describe("Newton's method", () => {
  const cantilever = (E, load) => `
    patch b = rectangle { from: (0, 2), to: (1, 3) }
    material neo_hooke in b { E: ${E}, nu: 0.3 }
    mesh { degree: 2, elements: 2 }
    boundary f on b.u1 { traction: (0, ${load}) }
    solve { steps: 1 }
    output tip = uy at (1, 3)`;
  const held = 'boundary w on b.u0 { u: (0, 0) }';
  const neighbour = (E, y) => `
    patch a = rectangle { from: (-1, ${y}), to: (0, ${y + 1}) }
    material neo_hooke in a { E: ${E}, nu: 0 }
    boundary v on a.u0 { u: (0, 0) }`;
  const pulled = 'boundary e on a.u1 { ux: 0.1 }';

  it.each([
    ['a stiff body', 1, 0.2, `${held} ${neighbour(1e12, 0)} ${pulled}`],
    ['a bonded stiff material', 1, 0.2, `${neighbour(1e10, 2)} boundary e on a.v0, a.v1 { pressure: 1e3 }`],
    ['a heavily loaded body', 1, 1e-9, `${held} ${neighbour(1, 0)} ${pulled}`],
  ])('converges in a part beside %s', async (_, E, load, rest) => {
    const alone = await outputsOf(`${cantilever(E, load)} ${held}`);
    expectClose((await outputsOf(`${cantilever(E, load)} ${rest}`)).tip, alone.tip, 1e-5);
  });

  const loaded = (traction) => `${SQUARE} material plastic { E: 200000, nu: 0.3, yield: 200 }
    mesh { degree: 2, elements: 2 }
    boundary s on b.u0, b.v0 { un: 0 }
    boundary e on b.u1 { traction: (${traction}, 0) }`;

  it('unloads without a warning', async () => {
    expect(await warningsOf(loaded('100 * sin(pi * t)'))).toEqual([]);
  });

  it('names a plastic collapse', async () => {
    const { diagnostics, steps } = await solveText(loaded(250));
    expectClose(250 * steps.at(-1).t, 400 / Math.sqrt(3), 2e-3);
    expect(diagnostics.find(({ code }) => code === 'no-convergence').message).toMatch(
      /collapses plastically/,
    );
  });
});

describe('the stability of `mixed`', () => {
  const block = (height, material, end) => `
    patch b = box { from: (0, 0, 0), to: (1, ${height}, 1) }
    material ${material}
    formulation mixed
    mesh { degree: 2, elements: [2, ${2 * height}, 2] }
    boundary cuts on b.u0, b.v0, b.w0 { un: 0 }
    boundary end on ${end}`;

  it('keeps a plastic bar stable up to its peak force', async () => {
    const steel =
      'finite_plastic { mu: 80, kappa: 164, yield: 0.45 + 0.265 * (1 - exp(-16.93 * ep)) + 0.129 * ep }';
    expect(await warningsOf(block(2, steel, 'b.v1 { uy: 0.25 }'))).toEqual([]);
  });

  it("finds that Rivlin's cube is unstable above 2 mu", async () => {
    const cube = (T) =>
      block(1, 'neo_hooke { mu: 1, kappa: inf }', `b.u1, b.v1, b.w1 { traction: ${T} * (nx, ny, nz) }`);
    expect(await warningsOf(cube(1.9))).toEqual([]);
    expect(await warningsOf(cube(2.1))).toEqual(['unstable-equilibrium']);
  });
});

describe('steps', () => {
  const arch = (pressure, steps) => `
    patch a = annulus { radii: [9.95, 10.05], angles: [75 * deg, 90 * deg] }
    material neo_hooke { E: 1e4, nu: 0.3 }
    mesh { degree: 3, elements: [1, 12] }
    boundary c on a.v0 { u: (0, 0) }
    boundary s on a.v1 { ux: 0 }
    boundary l on a.u1 { pressure: ${pressure} }
    solve { steps: ${steps} }`;

  it.each([1, 3, 10, 40])('find the limit point of an arch, with %d of them', async (steps) => {
    const { diagnostics } = await solveText(arch(0.5, steps));
    expect(diagnostics.find(({ code }) => code === 'limit-point-jumped')?.message).toMatch(/t = 0\.49/);
  });

  it('find no limit point just below it, or in a load that is switched on', async () => {
    expect(await warningsOf(arch(0.24, 2))).toEqual([]);
    expect(await warningsOf(arch('if(t > 0.6, 0.2, 0.01 * t)', 4))).toEqual([]);
  });

  it.each([1, 7, 10])('follow five cycles, with %d of them', async (steps) => {
    const result = await solveText(`${SQUARE} material plastic ${STEEL}
      formulation displacement { plane: stress }
      mesh { degree: 1, elements: 1 }
      boundary s on b.u0, b.v0 { un: 0 }
      boundary e on b.u1 { ux: 0.01 * sin(2 * pi * 5 * t) }
      solve { steps: ${steps} }
      output e = ep at (1, 0)`);
    let [ep, plasticStrain] = [0, 0];
    for (const strain of [1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 0]) {
      const trial = 200000 * (0.01 * strain - plasticStrain);
      const flow = Math.max(0, Math.abs(trial) - 200 - 2000 * ep) / 202000;
      [ep, plasticStrain] = [ep + flow, plasticStrain + Math.sign(trial) * flow];
    }
    expect(result.steps).toHaveLength(steps);
    expectClose(result.outputs.e, ep, 1e-7);
  });

  it.each([
    ['-reaction(lid).x', 5, ['coarse-steps']],
    ['-reaction(lid).x', 100, []],
    ['sin(2 * pi * t)', 5, ['coarse-steps']],
    ['2', 1, []],
  ])('are judged for a state with the rate %s, with %d of them', async (rate, steps, expected) => {
    const text = `${SQUARE} material fluid { mu: 1 }
      mesh { degree: 2, elements: 2 }
      state v { start: 1, rate: ${rate} }
      boundary w on b.v0 { u: (0, 0) }
      boundary lid on b.v1 { u: (v, 0) }
      boundary ends on b.u0, b.u1 { uy: 0 }
      solve { duration: 5, steps: ${steps} }`;
    expect(await warningsOf(text)).toEqual(expected);
  });

  it.each(['', 'solve { duration: 1 }', 'solve { steps: 10 }'])(
    'are mended where a state misses the cycles of a load: %s',
    async (solve) => {
      const text = `${SQUARE} material fluid { mu: 1 }
      mesh { degree: 2, elements: 2 }
      state work { start: 0, rate: reaction(lid).x ^ 2 }
      boundary w on b.v0 { u: (0, 0) }
      boundary lid on b.v1 { u: (sin(10 * pi * t), 0) }
      boundary ends on b.u0, b.u1 { uy: 0 }
      output total = work
      ${solve}`;
      const { diagnostics } = await solveText(text);
      const [{ source, text: inserted }] = diagnostics.find(({ code }) => code === 'coarse-steps').fixes[0]
        .edits;
      const lines = text.split('\n');
      const line = lines[source.line - 1];
      lines[source.line - 1] = line.slice(0, source.column - 1) + inserted + line.slice(source.endColumn - 1);
      const mended = await solveText(lines.join('\n'));
      expect(codesOf(mended, 'warning')).toEqual([]);
      expectClose(mended.outputs.total, 0.5, 1e-6);
    },
  );

  const turn = (a) => `u: (x * cos(${a}) - y * sin(${a}) - x, x * sin(${a}) + y * cos(${a}) - y)`;
  it.each([
    [turn('0.3'), true],
    ['ux: -y * sin(0.3), uy: y * (cos(0.3) - 1)', true],
    [turn('0.3 * t'), false],
    ['u: (0.1 * y, 0)', false],
    ['u: (0, -0.01 * y)', false],
  ])('warn of a rotation along its chord in %s: %s', async (motion, expected) => {
    const text = `${SQUARE} material finite_plastic ${STEEL} mesh { degree: 2, elements: 2 } boundary i on b.u0 { ${motion} }`;
    expect((await warningsOf(text)).includes('scaled-rotation')).toBe(expected);
  });
});

it('shows that a ratio exceeds 1', () => {
  expect([1.00004, 1.04, 2, 1234].map(formatExcess)).toEqual(['1.00004', '1.04', '2', '1230']);
});

it('round-off in a component of a load is no reversal', async () => {
  const solved = (shear) =>
    solveText(`patch a = rectangle { from: (0, 0), to: (1, 1) } mesh { degree: 2, elements: 2 } solve { steps: 1 }
      material plastic { E: 1000, nu: 0.3, yield: 1 + 100 * ep } formulation mixed boundary base on a.v0 { u: (0, 0) }
      boundary top on a.v1 { traction: (${shear}, 1.5 * t) } output rise = uy at (0.5, 1)`);
  const [noisy, clean] = [await solved('0.1 * t + 0.2 * t - 0.3 * t'), await solved('0')];
  expect(noisy.diagnostics.map(({ code }) => code)).not.toContain('coarse-steps');
  expect(noisy.outputs.rise).toBeCloseTo(clean.outputs.rise, 12);
});
