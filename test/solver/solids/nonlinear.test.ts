import { describe, expect, it } from 'vitest';
import { exampleText, outputsOf, solveText } from '../../support/models.ts';
import { codesOf, expectClose } from '../../support/numerics.ts';

/** A bar in uniaxial stress, as a block or as a sheet. */
const bar = (shape, material, end, steps) => {
  const isBlock = shape !== 'sheet';
  const corner = isBlock ? '(1, 1, 1)' : '(1, 1)';
  return `
    patch bar = ${isBlock ? 'box { from: (0, 0, 0)' : 'rectangle { from: (0, 0)'}, to: ${corner} }
    material ${material}
    formulation ${isBlock ? shape : 'displacement { plane: stress }'}
    mesh { degree: 1, elements: 2 }
    boundary rollers on bar.u0, bar.v0 ${isBlock ? ', bar.w0' : ''} { un: 0 }
    boundary end on bar.u1 { ${end} }
    solve { steps: ${steps} }
    output stress = sxx at ${corner} output stretch = ux at ${corner} output plastic = ep at ${corner}
    output volume = J at ${corner} output strain = exx at ${corner}`;
};

describe.each(['displacement', 'mixed', 'sheet'])('a bar, as %s', (shape) => {
  it('follows the closed form through tension, unloading and compression', async () => {
    const [E, H, initial] = [1000, 100, 1];
    const history = 'ux: if(t < 0.25, 0.016 * t, 0.008 - 0.016 * t)';
    const { steps } = await solveText(
      bar(shape, `plastic { E: ${E}, nu: 0.3, yield: ${initial} + ${H} * ep }`, history, 16),
    );
    let [ep, plasticStrain] = [0, 0];
    expect(steps).toHaveLength(16);
    for (const { outputs } of steps) {
      const trial = E * (Number(outputs.stretch) - plasticStrain);
      const flow = Math.max(0, Math.abs(trial) - initial - H * ep) / (E + H);
      ep += flow;
      plasticStrain += Math.sign(trial) * flow;
      expectClose(outputs.stress, trial - Math.sign(trial) * E * flow, 1e-8, 1);
      expectClose(outputs.plastic, ep, 1e-8, 0.01);
    }
    expect(plasticStrain).toBeLessThan(0);
  });

  it('keeps its plastic strain when a force is taken off', async () => {
    const load = 'pressure: -1.5 * (1 - abs(2 * t - 1))';
    const outputs = await outputsOf(bar(shape, 'plastic { E: 1000, nu: 0.3, yield: 1 + 10 * ep }', load, 4));
    expectClose(outputs.stretch, 0.05, 1e-8);
    expectClose(outputs.stress, 0, 1e-8, 1);
  });

  it('flows at the yield stress in Kirchhoff stress, to twice its length', async () => {
    const outputs = await outputsOf(
      bar(shape, 'finite_plastic { E: 1000, nu: 0.3, yield: 1 + 2 * ep }', 'ux: 1', 10),
    );
    expectClose(outputs.stress * outputs.volume, 1 + 2 * outputs.plastic, 1e-8);
    expectClose(outputs.plastic, Math.log(2) - outputs.stress / 1000, 1e-4);
    expectClose(outputs.strain, 1.5, 1e-9);
  });

  it.each(['neo_hooke { mu: 1, kappa: 4 }', 'finite_plastic { E: 100, nu: 0.3, yield: 0.2 + 2 * ep }'])(
    'of %s carries a follower pressure as its true stress',
    async (material) => {
      const outputs = await outputsOf(bar(shape, material, 'pressure: -0.8', 4));
      expectClose(outputs.stress, 0.8, 1e-9);
      expect(outputs.stretch).toBeGreaterThan(0.2);
    },
  );

  it('has the stress of a compressible Neo-Hookean solid', async () => {
    const { stress, volume: J } = await outputsOf(bar(shape, 'neo_hooke { mu: 1, kappa: 4 }', 'ux: 1', 2));
    expectClose(stress, (4 - J / 2) / J ** (5 / 3), 1e-9);
    expectClose(stress / 3, 2 * (J - 1 / J), 1e-9);
  });
});

it.each(['mixed', 'sheet'])(
  'an incompressible Mooney-Rivlin bar, as %s, has its closed form',
  async (shape) => {
    const outputs = await outputsOf(
      bar(shape, 'hyperelastic { energy: 0.4 * (I1 - 3) + 0.1 * (I2 - 3) }', 'ux: 2', 1),
    );
    expectClose(outputs.stress, 2 * (9 - 1 / 3) * (0.4 + 0.1 / 3), 1e-9);
  },
);

it('a written-out Neo-Hookean energy equals the built-in one', async () => {
  const energy =
    'hyperelastic { energy: 80.1938 / 2 * (I1bar - 3), volumetric: kappa / 4 * (J^2 - 1 - 2 * ln(J)) }';
  const written = exampleText('cook-rubber').replace(/neo_hooke \{.*\}/, energy);
  expect(written).toContain('volumetric');
  expectClose((await outputsOf(written)).tip, 6.7886702972, 1e-8);
});

it('a tiny load gives the linear answer', async () => {
  const { tip } = await outputsOf(exampleText('cook-rubber'), { F: 1e-4, N: 8, steps: 1 });
  expectClose(tip, 8.0354738035e-6, 1e-5);
});

it('a rigid turn leaves no stress', async () => {
  const result = await solveText(`
    patch p = rectangle { from: (0, 0), to: (3, 1) }
    material finite_plastic { E: 1000, nu: 0.3, yield: 100 } formulation mixed mesh { degree: 2, elements: 2 }
    boundary hub on p.u0 { u: (-y * sin(2 * t), y * cos(2 * t) - y) } solve { steps: 20 }
    output stress = norm(mises) output tip = uy at (3, 0)`);
  expect(result.diagnostics).toEqual([]);
  expectClose(result.outputs.stress, 0, 1e-9, 1);
  expectClose(result.outputs.tip, 3 * Math.sin(2), 1e-10);
});

describe("Newton's method", () => {
  it('repeats Table 2 of Kadapa et al.', async () => {
    const { steps } = await solveText(exampleText('cook-rubber'), { newton: 'plain' });
    const { residuals } = steps.at(-1);
    [4.4096, 0.44918, 0.00020436].forEach((value, index) => expectClose(residuals[index], value, 1e-4));
    expect(residuals).toHaveLength(4);
  });

  it('converges quadratically under a follower pressure', async () => {
    const { steps, outputs } = await solveText(exampleText('tube-inflation'));
    expectClose(outputs.growth, 0.5, 1e-4);
    const [a, b, c, d] = steps.at(-1).residuals;
    for (const ratio of [b / a ** 2, c / b ** 2, d / c ** 2]) expect(ratio).toBeLessThan(10);
  });

  it('cuts a step that is too long, and reports the steps asked for', async () => {
    const { steps, outputs } = await solveText(exampleText('block').replace('steps: 15', 'steps: 1'), {
      q: 1200,
    });
    expect(steps.map(({ t }) => t)).toEqual([1]);
    expectClose(outputs.compression, 74.59590089, 1e-6);
  });

  it.each(['displacement', 'mixed'])("warns of a column past Euler's load, by %s", async (method) => {
    const column = `
      let share = 1
      patch column = rectangle { from: (0, 0), to: (1, 40) }
      material neo_hooke { E: 12, nu: 0 } formulation ${method} mesh { degree: 3, elements: [2, 8] }
      boundary foot on column.v0 { u: (0, 0) }
      boundary head on column.v1 { force: (0, -share * pi^2 / (4 * 40^2)) }
      solve { steps: 2 }`;
    expect(codesOf(await solveText(column, { share: 0.98 }), 'warning')).toEqual([]);
    expect(codesOf(await solveText(column, { share: 1.02 }), 'warning')).toEqual(['unstable-equilibrium']);
  });

  it('stops at the limit load, says so, and keeps the steps', async () => {
    const result = await solveText(
      bar('mixed', 'plastic { E: 1000, nu: 0.3, yield: 1 }', 'pressure: -1 / 0.63', 10),
      {},
      { pictures: true },
    );
    expect([result.status, codesOf(result, 'error')]).toEqual(['failed', ['no-convergence']]);
    expect(result.diagnostics.at(-1).message).toMatch(/t = 0\.6(3|29).*limit load/);
    expect(result.steps).toHaveLength(7);
    expect(result.unconverged.t).toBeGreaterThan(result.steps.at(-1).t);
    expect(result.unconverged.residuals[0]).toBeGreaterThan(0);
    expect(result.steps.every(({ frame }) => frame)).toBe(true);
    expectClose(result.outputs.stress, 1, 2e-3);
  });

  it.each(['guarded', 'plain'])('never ends inside out when %s', async (newton) => {
    const model = bar(
      'displacement',
      'hyperelastic { energy: (I1 - 3) / 2 - (J - 1), volumetric: 2 * (J - 1)^2 }',
      'ux: -1.5',
      3,
    );
    const result = await solveText(model.replace('steps: 3', `steps: 3, newton: ${newton}`));
    expect(result.status).toBe('failed');
    expect(result.steps.length).toBeGreaterThan(0);
    expect(result.steps.every(({ outputs }) => Number(outputs.volume) > 0)).toBe(true);
  });
});

describe('the examples match an independent code', () => {
  it.each([
    ['block', {}, 'compression', 56.757272654, 1e-6],
    ['cook-plastic', {}, 'tip', 6.8268238153, 1e-4],
    ['shell', { N: 4 }, 'deflection', 13.582747855, 1e-6],
    ['torsion', {}, 'torque', 3.5966767365, 1e-6],
  ])('%s', async (name, set, output, value, tolerance) => {
    expectClose((await outputsOf(exampleText(name), set))[output], value, tolerance);
  });

  it('footing, on the mesh of that code', async () => {
    const crowded = (name: string, xs: number[]): string => {
      const rows = [0, 4.9, 5].map((y) => `[${xs.map((x) => `(${x}, ${y})`).join(', ')}]`);
      return `patch ${name} { degree: [2, 2], points: [${rows.join(', ')}] }`;
    };
    const text = exampleText('footing')
      .replace(/^patch under .*/m, crowded('under', [0, 0.45, 0.5]))
      .replace(/^patch beside .*/m, crowded('beside', [0.5, 0.6, 5]))
      .replace(/^mesh .*/m, 'mesh { degree: 2, elements: 8 }');
    expectClose((await outputsOf(text)).bearing, 5.232991181, 1e-5);
  });

  it('necking', async () => {
    const { steps, outputs } = await solveText(exampleText('necking'));
    expectClose(Math.max(...steps.map((step) => Number(step.outputs.force))), 9.1476813818, 1e-4);
    expectClose(outputs.neck, 2.7159992769, 1e-3);
  });
});

describe('the engineering examples', () => {
  it("the footing levels off at Prandtl's load", async () => {
    const { steps, diagnostics } = await solveText(exampleText('footing'));
    expect(diagnostics).toEqual([]);
    for (const { outputs } of steps.slice(10)) expectClose(outputs.bearing, 2 + Math.PI, 2.5e-3);
  });

  it('the bush stiffens, and its supports balance', async () => {
    const { steps, diagnostics } = await solveText(exampleText('rubber-mount'), { N: 4 });
    const forces = steps.map(({ outputs }) => Number(outputs.force));
    expect(diagnostics).toEqual([]);
    expect(forces[9] - forces[8]).toBeGreaterThan(forces[0]);
    expect(steps.at(-1).balance.mismatch).toBeLessThan(1e-8);
  });

  it('the notch keeps a compressive stress', async () => {
    const outputs = await outputsOf(exampleText('notched-bar'), { N: 4 });
    expect(outputs.root_stress).toBeLessThan(-100);
    expect(outputs.opening).toBeGreaterThan(0);
  });
});

describe('hard cases', () => {
  const square = (material, rest) => `patch a = rectangle { from: (0, 0), to: (1, 1) }
    material ${material} formulation mixed mesh { degree: 2, elements: 4 } ${rest}`;

  it("finds no false equilibrium past Gent's limit of stretch", async () => {
    const force = (3.5 - 1 / 3.5 ** 2) / (1 - (3.5 ** 2 + 2 / 3.5 - 3) / 10);
    const gent = 'hyperelastic { energy: -5 * ln(1 - (I1bar - 3) / 10) }';
    const { stretch } = await outputsOf(bar('sheet', gent, `force: (${force}, 0)`, 4));
    expectClose(stretch, 2.5, 1e-9);
  });

  it('eases in a load that no shorter step makes smaller', async () => {
    const text = (solve) =>
      square(
        'neo_hooke { mu: 1, nu: 0.4999 }',
        `boundary wall on a.u0 { u: (0, 0) }
        boundary end on a.u1 { force: (0, 3) } solve { ${solve} } output tip = uy at (1, 1)`,
      );
    const [sudden, ramped] = [
      await outputsOf(text('steps: 1, duration: 1')),
      await outputsOf(text('steps: 5')),
    ];
    expectClose(sudden.tip, ramped.tip, 1e-8);
  });

  it('zeroes the mean pressure of an enclosed rubber whose energy is not isochoric', async () => {
    const shear =
      'boundary walls on all { u: (y, 0) } solve { steps: 2 } output mean = integral(p) output normal = sxx at (0.5, 0.5)';
    const { mean, normal } = await outputsOf(square('hyperelastic { energy: (I1 - 3) / 2 }', shear));
    expectClose(mean, 0, 1e-10, 1);
    expectClose(normal, 2 / 3, 1e-10);
  });

  it('refuses to change the volume of an enclosed rubber', async () => {
    const stretch = 'boundary walls on all { u: (x / 10, 0) } solve { steps: 1 }';
    const { status, diagnostics } = await solveText(square('neo_hooke { mu: 1, nu: 0.5 }', stretch));
    expect(status).toBe('invalid');
    expect(diagnostics.at(-1)?.message).toMatch(/changes the volume by 10 %/);
  });

  it('does not call a block unstable under a follower tension', async () => {
    const text = bar('mixed', 'neo_hooke { mu: 1, nu: 0.5 }', 'pressure: -0.44', 1).replace(
      'degree: 1',
      'degree: 2',
    );
    const { diagnostics, outputs } = await solveText(text);
    expect(diagnostics).toEqual([]);
    expectClose(outputs.stress, 0.44, 1e-9);
  });
});
