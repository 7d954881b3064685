import { describe, expect, it } from 'vitest';
import { CLASSICS } from '../../../scripts/verification/classics.ts';
import { errorOfLast, keepsGrowing } from '../../../solver/accuracy/output-error.ts';
import { applyEvent, startProgress } from '../../../solver/process/progress.ts';
import { checkText, solveText } from '../../support/models.ts';
import { codesOf } from '../../support/numerics.ts';

const classic = (name) => CLASSICS.find((each) => each.name.startsWith(name))!;
const L_PLATE = `patch a = rectangle { from: (0, 0), to: (1, 1) } patch b = rectangle { from: (1, 0), to: (2, 1) }
  patch c = rectangle { from: (0, 1), to: (1, 2) } material elastic { E: 1e5, nu: 0.3 }
  boundary top on c.v1 { u: (0, 0) } boundary end on b.u1 { force: (0, -1) }`;

describe('the stated error covers the true one', () => {
  it.each([
    ['L-shape', 1e-3],
    ['Crack, opening', 1e-2],
    ["Cook's", 1e-2],
    ['Hole in a wide plate', 1e-1],
    ['Disc between two forces', 1e-2],
    ['Unlike rings of rubber', 1e-3],
  ])('%s, to %f', async (name, accuracy) => {
    const { text, truth } = classic(name);
    const result = await solveText(`${text} mesh { accuracy: ${accuracy} }`);
    const [{ value, error }] = result.estimates!;
    expect([result.status, result.ending, value]).toEqual(['solved', 'tolerance', result.outputs.q]);
    expect(Math.abs(value! - truth)).toBeLessThan(error!);
    expect(error).toBeLessThan(accuracy * Math.abs(value!));
    expect(result.unknowns).toBe(result.meshes!.at(-1)!.unknowns);
  });

  it.each([
    ['stream', 'material fluid { mu: 1 } formulation stream', 'u: exact'],
    ['raviart_thomas', 'material fluid { mu: 1 } formulation stokes { pair: raviart_thomas }', 'u: exact'],
    ['airy', 'material elastic { E: 1, nu: 0.3 } formulation airy', 'traction: exact'],
  ])('with %s, which keeps its patches whole', async (_name, physics, condition) => {
    const { estimates } = await solveText(`patch a = rectangle { from: (0.3, 0), to: (1, 1) }
      patch b = rectangle { from: (1, 0), to: (2, 1) } ${physics} mesh { accuracy: 1e-2 }
      exact { u: (x, y) / (x^2 + y^2), p: 0 } boundary rim on all { ${condition} } output q = sxy at (0.5, 0.5)`);
    const truth = physics.includes('fluid') ? -4 : -2 / 1.3;
    expect(Math.abs(estimates![0].value! - truth)).toBeLessThan(estimates![0].error!);
  });
});

it('sets aside an output that has no limit, and judges a zero by its fields', async () => {
  const result = await solveText(`${L_PLATE} mesh { accuracy: 1e-2 }
    output tip = uy at (2, 0) output corner = mises at (1, 1) output peak = maximum(mises) output R = reaction(top)`);
  const verdicts = Object.fromEntries(result.estimates!.map(({ name, verdict }) => [name, verdict]));
  expect(verdicts).toEqual({
    tip: 'settles',
    corner: 'diverges',
    peak: 'diverges',
    'R.x': 'settles',
    'R.y': 'settles',
  });
  expect(codesOf(result, 'warning')).toEqual(['singular-extremum', 'not-converging', 'not-converging']);
  expect(result.ending).toBe('tolerance');
});

describe('when it cannot go on', () => {
  const text = (mesh) => `${L_PLATE} mesh { ${mesh} } output tip = uy at (2, 0)`;

  it('keeps its best result, and says that the time was up', async () => {
    const result = await solveText(text('accuracy: 1e-6, time_limit: 1e-9'));
    expect([result.status, result.ending, result.estimates![0].verdict]).toEqual([
      'solved',
      'time',
      'unknown',
    ]);
    expect(result.outputs.tip).toBeLessThan(0);
    expect(codesOf(result, 'warning')).toContain('accuracy-missed');
  });

  it('leaves the last mesh and its errors to a caller that cancels, or that has only the events', async () => {
    const progress = startProgress();
    const signal = { aborted: false };
    const onEvent = (event) => {
      applyEvent(progress, event);
      signal.aborted = progress.result.meshes?.length === 3;
    };
    const result = await solveText(text('accuracy: 1e-8'), {}, { signal, onEvent });
    for (const { status, steps, estimates, outputs } of [result, progress.result]) {
      expect([status, steps.length, estimates![0].value]).toEqual(['cancelled', 1, outputs.tip]);
      expect(estimates![0].error).toBeGreaterThan(0);
    }
  });
});

it.each([
  ['nem', `${L_PLATE} formulation nem mesh { accuracy: 0.01 }`],
  ['locks', `${L_PLATE.replace('0.3', '0.499')} formulation displacement mesh { accuracy: 0.01 }`],
  ['infsup', `${L_PLATE} formulation mixed mesh { accuracy: 0.01 } output beta = infsup(h1)`],
  ['moves', `${L_PLATE.replace('(2, 1)', '(2 + t, 1)')} mesh { accuracy: 0.01 }`],
  ['without `in`', `${L_PLATE} mesh in a { accuracy: 0.01 }`],
  ['time_limit', `${L_PLATE} mesh { time_limit: 5 }`],
])('refuses by name: %s', (word, text) => {
  const errors = checkText(text).diagnostics.filter(({ severity }) => severity === 'error');
  expect(errors).toMatchObject([{ code: 'mesh-setting', message: expect.stringContaining(word) }]);
});

it('draws the indicator, whose elements add up to its share', async () => {
  const { picture, steps } = await solveText(
    `${L_PLATE} mesh { degree: 2, elements: 1 }`,
    {},
    { pictures: 'double' },
  );
  const [{ frame, errorShare }] = steps;
  const total = picture!.grids.reduce((sum, { offset }) => sum + frame!.values.mesh_error[offset], 0);
  expect(total).toBeCloseTo(errorShare!, 7);
});

describe('the error of a sequence', () => {
  const geometric = (rate, count = 6) => Array.from({ length: count }, (_, k) => 1 + rate ** k);
  it.each([0.1, 0.3, 0.5, 0.7, 0.85, -0.5])('covers what is left at the rate %f', (rate) => {
    const error = errorOfLast(
      geometric(rate),
      geometric(0, 6).map((_, k) => 0.1 ** k),
      1,
    )!;
    expect(error).toBeGreaterThan(Math.abs(rate) ** 5);
  });

  it('tells growth from slow convergence', () => {
    expect(keepsGrowing([1, 2, 3, 4, 5], 4)).toBe(true);
    expect(keepsGrowing([1, 2, 2.5, 2.75, 2.875], 4)).toBe(false);
    expect(keepsGrowing([5, 4, 3, 2, 1], 4)).toBe(false);
  });
});

it('warns that a plastic strain of exactly zero guides no refinement', async () => {
  const result =
    await solveText(`patch a = rectangle { from: (0, 0), to: (1, 1) } mesh { accuracy: 1e-2 } solve { steps: 1 }
    material plastic { E: 1e5, nu: 0.3, yield: 10 } formulation mixed boundary walls on a.u0, a.v0 { un: 0 }
    boundary end on a.u1 { traction: (1, 0) } output strain = maximum(ep) output held = ux at (0, 0)`);
  const warnings = result.diagnostics.filter(({ code }) => code === 'zero-unconfirmed');
  expect(warnings).toMatchObject([{ message: expect.stringContaining('`strain`') }]);
});
