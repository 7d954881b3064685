import { expect, test } from 'vitest';
import { constant } from '../../../solver/expression/build.ts';
import { evaluate } from '../../../solver/expression/compile.ts';
import { principalValues } from '../../../solver/expression/principal-values.ts';
import { tensor } from '../../../solver/expression/tensor.ts';
import { completeFrame, drawableFields } from '../../../solver/results/derived-samples.ts';
import { checkText, outputsOf, solveText } from '../../support/models.ts';

test.each([
  [3, 1, -2],
  [5, 5, 1],
  [5, 1, 1],
  [2, 2, 2],
  [0, 0, 0],
  [1 + 1e-9, 1, -4],
])('the principal values %d, %d and %d keep their digits in a turned tensor', (...values) => {
  const axes = [
    [2, 3, 6],
    [3, -6, 2],
    [6, 2, -3],
  ];
  const turned = tensor(3, (i, j) =>
    constant(values.reduce((sum, each, k) => sum + (each * axes[k][i] * axes[k][j]) / 49, 0)),
  );
  principalValues(turned, 3).forEach((each, k) =>
    expect(Math.abs(evaluate(each) - values[k])).toBeLessThan(1e-14),
  );
});

const bar = (material, formulation, strain) => `
  patch a = rectangle { from: (0, 0), to: (1, 1) }
  material ${material}
  formulation ${formulation}
  mesh { degree: 2, elements: 2 }
  boundary cuts on a.u0, a.v0 { un: 0 }
  boundary grip on a.u1 { ux: ${strain} }
  output force = reaction(grip).x
  output energy = integral(strain_energy)
  output stretch = stretch1 at (0.3, 0.4)
  output largest = s1 at (0.3, 0.4) - sxx at (0.3, 0.4)`;

test.each([
  ['elastic { E: 10, nu: 0.3 }', 'displacement', 0.01],
  ['elastic { E: 10, nu: 0.5 }', 'stokes', 0.01],
  ['neo_hooke { mu: 1, kappa: 5 }', 'mixed', 0.5],
  ['neo_hooke { mu: 1, kappa: 5 }', 'displacement { plane: stress }', 0.5],
  ['hyperelastic { energy: 0.4 * (I1 - 3) + 0.1 * (I2 - 3) }', 'mixed', 0.5],
  ['hyperelastic { energy: (I1 - 3) / 2 - ln(J), volumetric: 2 * ln(J)^2 }', 'mixed', 0.5],
  ['finite_plastic { mu: 1, kappa: 5, yield: 100 }', 'mixed', 0.5],
])('the energy of %s under %s grows by the work of the force', async (material, formulation, strain) => {
  const step = 1e-4 * strain;
  const [less, more] = [
    await outputsOf(bar(material, formulation, strain - step)),
    await outputsOf(bar(material, formulation, strain + step)),
  ];
  expect((more.energy - less.energy) / step / (more.force + less.force)).toBeCloseTo(1, 5);
  expect(more.stretch).toBeCloseTo(1 + strain + step, 8);
  expect(more.largest).toBeCloseTo(0, 8);
});

test('scattered nodes have the energy too', async () => {
  const { energy } = await outputsOf(bar('elastic { E: 10, nu: 0.3 }', 'nem { plane: stress }', 0.01));
  expect(energy / 5e-4).toBeCloseTo(1, 2);
});

test('the energy of rubber keeps its digits at a tiny strain, and plastic work is not stored', async () => {
  const rubber = await outputsOf(bar('neo_hooke { E: 10, nu: 0.3 }', 'displacement { plane: stress }', 1e-7));
  expect(rubber.energy / 5e-14).toBeCloseTo(1, 5);
  const metal = await outputsOf(
    bar('plastic { E: 1000, nu: 0.3, yield: 1 }', 'displacement { plane: stress }', 0.01),
  );
  expect(metal.energy).toBeCloseTo(1 / 2000, 10);
});

const TUBE = `
  patch a = annulus { radii: [1, 2], angles: [0, 90 * deg] }
  material elastic { E: 1000, nu: 0.25 }
  mesh { degree: 4, elements: 8 }
  boundary cuts where x == 0 or y == 0 { un: 0 }
  boundary bore where x^2 + y^2 == 1 { pressure: 3 }`;

test('polar components follow Lamé, and a page derives the same', async () => {
  const text = `${TUBE}
    exact { u: 1.25e-3 * (0.5 + 4 / (x^2 + y^2)) * (x, y) }
    let safety = 250 / mises
    let share = stt / maximum(stt)
    let p = 2 * sxx
    let lacking = psi
    output values = (srr, stt, srt) at (0.9, 1.2)
    output motion = (ur, ut) at (0.9, 1.2)
    output wrong = error(stt) + error(tresca) + error(strain_energy)`;
  const { outputs, picture, steps, diagnostics } = await solveText(text, {}, { pictures: 'double' });
  [1 - 4 / 2.25, 1 + 4 / 2.25, 0].forEach((value, k) => expect(outputs.values[k]).toBeCloseTo(value, 3));
  expect(outputs.motion).toEqual([expect.closeTo(1.25e-3 * (0.75 + 4 / 1.5), 7), expect.closeTo(0, 7)]);
  expect(outputs.wrong).toBeLessThan(2e-3);

  expect(Object.keys(steps[0].frame!.values)).not.toContain('stt');
  expect(drawableFields(picture!).map(({ name }) => name)).toEqual(
    expect.arrayContaining(['stt', 'safety', 'let p']),
  );
  expect(diagnostics.filter(({ code }) => code === 'not-drawn')).toHaveLength(1);
  const { values } = completeFrame(picture!, steps[0].frame!);
  for (const point of [0, 777, 3000]) {
    const [x, y] = [0, 1].map((axis) => picture!.positions[3 * point + axis] + picture!.origin[axis]);
    expect(values.stt[point]).toBeCloseTo(1 + 4 / (x * x + y * y), 2);
    expect(values.s1[point]).toBeCloseTo(values.stt[point], 6);
    expect(values.share[point]).toBeCloseTo(values.stt[point] / 5, 2);
    expect(values.safety[point] * values.mises[point]).toBeCloseTo(250, 10);
  }
});

const SHEAR = `
  patch a = rectangle { from: (-1, -1), to: (1, 1) }
  material fluid { mu: 2 }
  mesh { degree: 2, elements: 2 }
  boundary rim on all { u: (3 * y + 1, 0) }`;

test('on the axis, the polar directions are x and y', async () => {
  const outputs = await outputsOf(`${SHEAR}
    output radial = ur at (0, 0)
    output shear = srt at (0, 0)
    output rate = shear_rate at (0, 0)`);
  expect(outputs).toEqual({
    radial: expect.closeTo(1, 10),
    shear: expect.closeTo(6, 10),
    rate: expect.closeTo(3, 10),
  });
});

test.each([
  [SHEAR, 'stretch1', 'shear_rate'],
  [SHEAR, 'strain_energy', 'stores no energy'],
  [TUBE, 'shear_rate', '`fluid`'],
  [
    'patch a = rectangle { from: (0, 0), to: (1, 1) }\nformulation airy\nmesh { degree: 2, elements: 4 }',
    's1',
    "Poisson's",
  ],
])('a field that a model cannot have is refused by name', (model, name, reason) => {
  const fault = checkText(`${model}\noutput a = integral(${name})`).diagnostics.find(
    ({ code }) => code === 'missing-field',
  );
  expect(fault?.message).toContain(name);
  expect(fault?.message).toContain(reason);
});

test("the user's own names keep their meaning, without a warning", async () => {
  const { outputs, diagnostics } = await solveText(`${SHEAR}
    let s1 = 7
    output ur = 5
    let twice = 2 * ur
    output a = integral(s1 * ur * twice)
    output srt = srt at (0.5, 0)
    output b = srt at (0, 0.5)`);
  expect(outputs).toMatchObject({
    a: expect.closeTo(1400, 9),
    srt: expect.closeTo(6, 9),
    b: expect.closeTo(-6, 9),
  });
  expect(diagnostics.filter(({ severity }) => severity !== 'info')).toEqual([]);
});
