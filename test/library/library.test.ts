import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { check, ExpressionError, load, parse, solve } from '../../library/index.ts';
import { EXAMPLES, exampleText } from '../support/models.ts';

// Uniaxial stress: sxx = F t, ux = F t x / 100, uy = -F t y / 400.
const BAR = `let F = 10
let twice = 2 * sxx
patch bar = rectangle { from: (0, 0), to: (2, 1) }
material elastic { E: 100, nu: 0.25 }
formulation displacement { plane: stress }
mesh { degree: 2, elements: 2 }
boundary left on bar.u0 { ux: 0 }
boundary bottom on bar.v0 { uy: 0 }
boundary right on bar.u1 { traction: (F * t, 0) }
solve { steps: 4 }
output tip = ux at (2, 1)
`;

const near = (value) => (Array.isArray(value) ? value.map(near) : expect.closeTo(value, 11));

describe('reading and checking', () => {
  test('a fault is data, in the model, the check and the solution', async () => {
    const model = parse(BAR.replace('traction', 'tration'));
    const fault = { severity: 'error', code: 'unknown-setting', line: 9, column: 28, endColumn: 35 };
    expect(model.diagnostics).toMatchObject([fault]);
    expect(check(model)).toMatchObject({ ok: false, diagnostics: [fault], geometry: { measure: near(2) } });
    const solution = await solve(model);
    expect(solution).toMatchObject({ status: 'invalid', diagnostics: [fault], steps: [] });
    expect(() => solution.evaluate('ux', [[0, 0]])).toThrow('No step was solved');
  });

  test('check counts the unknowns, and finds what the text alone does not show', () => {
    expect(check(parse(`\ufeff${BAR}`))).toMatchObject({ ok: true, diagnostics: [], unknowns: 24 });
    const outside = parse(`${BAR}output far = ux at (9, 9)`);
    expect(outside.diagnostics).toEqual([]);
    expect(check(outside).diagnostics).toMatchObject([{ code: 'point-outside' }]);
  });

  test('set takes numbers and expressions', async () => {
    for (const F of [2.5e-7, '5e-7 / 2'])
      expect((await solve(parse(BAR, { set: { F } }))).outputs.tip).toBeCloseTo(5e-9, 20);
    expect(parse(BAR, { set: { G: 1 } }).diagnostics).toMatchObject([{ code: 'bad-set' }]);
    expect(() => parse(BAR, { set: { F: undefined as never } })).toThrow(TypeError);
  });

  test('load takes a path or a URL, any encoding, and files beside the model', () => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'iga library '));
    onTestFinished(() => fs.rmSync(folder, { recursive: true }));
    const file = path.join(folder, 'bar.iga');
    expect(check(load(file)).diagnostics).toMatchObject([{ code: 'unreadable-file' }]);
    fs.writeFileSync(file, `\ufeff${BAR}`, 'utf16le');
    expect(check(load(pathToFileURL(file))).ok).toBe(true);
    expect(load(path.join(EXAMPLES, 'scattered-nodes.iga')).diagnostics).toEqual([]);
  });

  test('a model shows nothing of its insides, and nothing else passes for one', async () => {
    expect(Object.keys(parse(BAR))).toEqual(['diagnostics']);
    await expect(solve(BAR as never)).rejects.toThrow('`parse` or `load`');
  });
});

describe('evaluate', () => {
  test('gives numbers, vectors and matrices at any step, and null outside', async () => {
    const { evaluate } = await solve(parse(BAR));
    const point = [1.3, 0.4];
    expect(evaluate('mises', [point, [2.1, 0], Float64Array.of(2, 1)])).toEqual([near(10), null, near(10)]);
    expect(evaluate('u', [point], { step: 1 })).toEqual([near([0.065, -0.005])]);
    const gradient = [
      [0.1, 0],
      [0, -0.025],
    ];
    expect(evaluate('grad(u)', [point])).toEqual([near(gradient)]);
    expect(evaluate('twice + F * t + x + tip', [point], { step: -4 })).toEqual([near(5 + 2.5 + 1.3 + 0.05)]);
    expect(evaluate('sxx + reaction(left).x', [point], { step: 0 })).toEqual([near(0)]);
    expect(evaluate('x > 1', [point])).toEqual([1]);
    expect(evaluate('sqrt(-x)', [point])).toEqual([NaN]);
  });

  test('says what is wrong with its arguments', async () => {
    const { evaluate } = await solve(parse(BAR), { keep: 'last' });
    for (const text of ['misses', 'ux +', '', 'nx', 'z', 'psi', '"u"', 'ux at (9, 9)'])
      expect(() => evaluate(text, [[1, 1]]), text).toThrow(ExpressionError);
    expect(() => evaluate('misses', [])).toThrow('`mises`');
    for (const points of [[1, 1], [[1, 1, 0]], [[NaN, 0]], [null]])
      expect(() => evaluate('ux', points as never)).toThrow('Point 0 is not 2 finite numbers');
    expect(() => evaluate('ux', [], { step: 4 })).toThrow('from 0 to 3');
    expect(() => evaluate('ux', [], { step: 2 })).toThrow('not kept');
    expect(evaluate('ux', [[2, 0]], { step: 3 })).toEqual([near(0.2)]);
  });

  test('warns where the value jumps', async () => {
    const { evaluate } = await solve(
      parse(`patch a = rectangle { from: (0, 0), to: (1, 1) }
        patch b = rectangle { from: (0, 1), to: (1, 2) }
        material elastic in a { E: 1, nu: 0 }
        material elastic in b { E: 3, nu: 0 }
        boundary left where x == 0 { u: (0, 0) }
        boundary right where x == 1 { ux: 1 }`),
    );
    const codes: string[] = [];
    const points = [0.5, 1, 1.5].map((y) => [0.5, y]);
    expect(evaluate('sxx', points, { onWarning: ({ code }) => codes.push(code) })).toEqual(near([1, 2, 3]));
    expect(codes).toEqual(['two-valued']);
  });

  const square = (material: string, formulation: string, top: string) => `
    patch p1 = rectangle { from: (0, 0), to: (1, 1) }
    material ${material}
    formulation ${formulation}
    mesh { degree: 3, elements: 4 }
    boundary base on p1.v0 { u: (0, 0) }
    boundary top on p1.v1 { ${top} }
    solve { steps: 4 }`;
  const SHEAR = 'traction: (0.1 * t^2, 0)';
  const CYCLE = 'u: (0, 0.03 * sin(3 * t))';
  const LID = 'u: (t^2 * x^2 * (1 - x)^2, 0)';
  const WALLS = '\nboundary walls on p1.u0, p1.u1 { u: (0, 0) }';
  const MOVING = square('elastic { E: 1, nu: 0.3 }', 'displacement', SHEAR).replace('(1, 1)', '(1 + t, 1)');

  test.each([
    ['plastic', square('plastic { E: 100, nu: 0.3, yield: 1 + 5 * ep }', 'mixed', CYCLE), ['mises', 'ep']],
    ['rubber', square('neo_hooke { E: 1, nu: 0.45 }', 'mixed', SHEAR), ['sxy']],
    ['nem', square('elastic { E: 1, nu: 0.3 }', 'nem', SHEAR), ['sxy']],
    ['stokes', square('fluid { mu: 1 }', 'stokes', LID) + WALLS, ['psi', 'p']],
    ['stream', square('fluid { mu: 1 }', 'stream', LID) + WALLS, ['psi', 'p']],
    ['moving', MOVING, ['sxx']],
  ])('equals `at` in every step of a %s model', async (_, text, fields) => {
    const expressions = [...fields, 'ux', 'uy * reaction(base).x'];
    const outputs = expressions.map((each, index) => `\noutput o${index} = (${each}) at (0.3, 0.6)`);
    const asked = await solve(parse(text + outputs.join('')));
    expect(asked.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    expect(asked.steps).toHaveLength(4);
    // Without outputs, nothing has been recovered by the end of the solve.
    for (const { evaluate } of [await solve(parse(text)), asked]) {
      for (const [step, { outputs }] of asked.steps.entries()) {
        const values = expressions.map((each) => evaluate(each, [[0.3, 0.6]], { step })[0]);
        expect(values).toEqual(near(Object.values(outputs)));
      }
    }
  });
});

describe('a running solve', () => {
  const rubber = () => parse(exampleText('cook-rubber'), { set: { N: 4 } });

  test('tells its progress, and keeps the converged steps when it is aborted', async () => {
    const controller = new AbortController();
    const types: string[] = [];
    const { status, steps, outputs, evaluate } = await solve(rubber(), {
      signal: controller.signal,
      onProgress({ type }) {
        types.push(type);
        if (type === 'iteration' && types.filter((each) => each === 'step').length === 2) controller.abort();
      },
    });
    expect(types.join(' ')).toMatch(/^start( iteration)+ step( iteration)+ step iteration$/);
    expect([status, steps.length, outputs]).toEqual(['cancelled', 2, steps[1].outputs]);
    const whole = await solve(rubber());
    expect(evaluate('u', [[48, 60]])).toEqual(near(whole.evaluate('u', [[48, 60]], { step: 1 })));
  });

  test('hears a timer, and a signal that is aborted already', async () => {
    const long = parse(BAR.replace('steps: 4', 'steps: 100000'));
    expect((await solve(long, { signal: AbortSignal.timeout(50) })).status).toBe('cancelled');
    expect(await solve(long, { signal: AbortSignal.abort() })).toMatchObject({
      status: 'cancelled',
      steps: [],
    });
  });

  test('is not disturbed by another', async () => {
    const model = rubber();
    const both = await Promise.all([solve(model), solve(parse(BAR)), solve(model)]);
    const { outputs } = await solve(model);
    expect(both.map((each) => each.outputs)).toEqual([outputs, { tip: near(0.2) }, outputs]);
  });
});
