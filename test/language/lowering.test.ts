import { describe, expect, test } from 'vitest';
import { loadModel } from '../../grammar/lowering/load.ts';
import { packModel, unpackModel } from '../../language-server/transport.ts';
import { evaluate } from '../../solver/expression/compile.ts';
import { leavesOf, type Expr } from '../../solver/expression/expression.ts';
import { expressionsOf } from '../../solver/model/values.ts';
import { checkText, modelOf, outputsOf, solveText } from '../support/models.ts';
import { faultsOf, PATCH, PLATE, textAt } from './support.ts';

const BOX = 'patch cube = box { from: (0, 0, 0), to: (1, 1, 1) }\n';

function valueOf(expression: string, geometry = PATCH) {
  const { settings } = modelOf(`${geometry}exact { p: ${expression} }`).exact!;
  return evaluate(expressionsOf(settings.p!)[0], { x: 2, y: 3, z: 5, t: 0.5 });
}

function outputOf(text: string) {
  return modelOf(`${PATCH}boundary wall on plate.u0\n${text}`).outputs.at(-1)!.value;
}

describe('expressions, at (2, 3, 5)', () => {
  test.each([
    ['1 + 2 * 3 - 4 / 8', 6.5],
    ['10 - 3 - 2', 5],
    ['12 / 3 / 2 * 4', 8],
    ['-2^2', -4],
    ['2^3^2', 512],
    ['2^-1 * 4', 2],
    ['- -x + +y', 5],
    ['.5 + 2. + 1e-3 + 2.1E+1', 23.501],
    ['180 * deg / pi', 1],
    ['if(x < 1 and y < 1 or x == 2, 1, 0)', 1],
    ['if(x == 2 or y < 1 and x < 1, 1, 0)', 1],
    ['if(not x + 1 == 3 or y == 3, 1, 0)', 1],
    ['if(not x == 1 and y == 1, 1, 0)', 0],
    ['if(mixed == displacement, 1, 0)', 0],
    ['if(x > 1, (1, 2), (3, 4)).y', 2],
    ['(2 * (x, y) - (1, 1) / 2).y', 5.5],
    ['(-(x, y)).x^2', 4],
    ['min(4, x, y) + max(x, y) + floor(-0.5) + abs(-x) + sign(-y)', 5],
    ['atan2(1, 0)', Math.PI / 2],
    ['dot((x, y), (y, x))', 12],
    ['diff(diff(x^3 * y, x), x)', 36],
    ['diff(x * t^2, t)', 2],
    ['grad(x * y^2).y', 12],
    ['grad((x * y^2, x)).x.y', 12],
    ['(grad((x * y, x)) * (1, 10)).x', 23],
    ['div((x^2, x * y))', 6],
    ['div(grad((x^2 * y, 0))).x', 6],
    ['curl(x * y^2).x * 100 + curl(x * y^2).y', 1191],
    ['curl((-y, x))', 2],
  ])('%s', (expression, value) => expect(valueOf(expression)).toBeCloseTo(value, 12));

  test('the curl in 3D', () =>
    expect(valueOf('dot(curl((y * z, x^2, y^2)), (1, 10, 100))', BOX)).toBe(6 + 30 - 100));
});

describe('faults of meaning', () => {
  test.each([
    ['let a = lenght\nlet length = 1', 'unknown-name', 'lenght', '`length`'],
    ['let a = sin', 'unknown-name', 'sin', 'sin(a)'],
    ['let a = pow(2, 3)', 'unknown-function', 'pow', 'a^b'],
    ['let a = sin(1, 2)', 'wrong-arguments', 'sin(1, 2)', 'sin(a)'],
    ['let a = 1\nlet a = 2', 'duplicate-name', 'a', 'line 2'],
    ['let a = b\nlet b = a + 1\nlet c = a', 'circular-definition', 'a', 'a uses b uses a'],
    ['output a = b\noutput b = a', 'circular-definition', 'a', 'itself'],
    ['let a = 0 < x < 1', 'chained-comparison', '0 < x < 1', 'and'],
    ['let a = (1, 2) + 1', 'wrong-type', '(1, 2) + 1', 'a vector'],
    ['let a = (1, 2) * (3, 4)', 'wrong-type', '(1, 2) * (3, 4)', 'dot'],
    ['let a = (x < 1) * 2', 'wrong-type', '(x < 1)', 'if('],
    ['let a = (1, 2).z', 'wrong-axis', 'z', '`x` and `y`'],
    ['let a = z', 'wrong-axis', 'z', '2D'],
    ['let a = grad(nx)', 'wrong-dependence', 'nx', 'differentiate'],
    ['let k = 2\nlet a = diff(k^2, k)', 'wrong-type', 'k', 'not a variable'],
    ['patch q = rectangel { from: (0, 0) }', 'unknown-kind', 'rectangel', '`rectangle`'],
    ['patch q = rectangle { from: (2, 0) }', 'missing-setting', 'q', '`to`'],
    ['patch q = rectangle { form: (2, 0), to: (3, 1) }', 'unknown-setting', 'form', '`from`'],
    ['patch q = annulus { radii: [1, 2, 3] }', 'wrong-type', '[1, 2, 3]', 'a list of 2 numbers'],
    ['patch q { degree: 1, points: [[(0, 0), 1]] }', 'wrong-type', '1', 'a point'],
    ['patch q = rectangle { from: (2, 0), to: (3, 1 + y) }', 'wrong-dependence', 'y', 'position'],
    ['material elastic { E: 1, nu: 0.3, yield: 1 }', 'unknown-setting', 'yield', '`plastic`'],
    ['material elastic { E: -1, nu: 0.3 }', 'value-range', '-1', 'positive'],
    ['material elastic { E: 1 / 0, nu: 0.3 }', 'constant-not-finite', '1 / 0', 'infinite'],
    ['material elastic { E: sqrt(-1), nu: 0.3 }', 'constant-not-finite', 'sqrt(-1)', 'NaN'],
    ['let k = 1 + x\nmaterial elastic { E: 2 * k, nu: 0.3 }', 'wrong-dependence', 'k', 'constant'],
    ['material elastic in plat { E: 1, nu: 0 }', 'unknown-name', 'plat', '`plate`'],
    ['material hyperelastic { energy: I1, volumetric: J + I1 }', 'wrong-dependence', 'I1', '`energy`'],
    ['formulation mixed { plane: strian }', 'unknown-word', 'strian', '`strain`'],
    ['let m = elastic\nformulation m', 'unknown-word', 'm', '`mixed`'],
    ['formulation mixed\nformulation mixed', 'duplicate-statement', 'formulation', 'line 2'],
    ['mesh { degree: 2 }\nmesh { elements: 2 }', 'duplicate-statement', 'mesh', '`in`'],
    ['mesh in plate { degree: 2 }\nmesh in plate { degree: 3 }', 'duplicate-statement', 'plate', 'line 2'],
    ['mesh { degree: 2, degree: 3 }', 'duplicate-setting', 'degree', 'twice'],
    ['mesh { elements: [2, 2.5] }', 'value-range', '2.5', 'whole'],
    ['mesh { degree: 13 }', 'value-range', '13', 'to 12'],
    ['solve { steps: 1e9 }', 'value-range', '1e9', '100000'],
    ['boundary b on plate.w0', 'unknown-side', 'w0', '`v1`'],
    ['boundary b on plate.u0.u1', 'unknown-side', 'u1', 'u1.v0'],
    ['boundary a on plate\nboundary b on a', 'unknown-side', 'a', 'PATCH.u0'],
    ['boundary b { ux: 0 }', 'missing-selection', 'b', '`on all`'],
    ['boundary b where x', 'wrong-type', 'x', 'condition'],
    ['boundary b on all { u: (0, 0, 0) }', 'wrong-type', '(0, 0, 0)', '2D'],
    ['boundary b on all { u: 0 }', 'wrong-type', '0', '(a, b)'],
    ['boundary b on all { force: (y, 0) }', 'wrong-dependence', 'y', 'position'],
    ['boundary b on all { pressure: ux at (0, 0) }', 'wrong-dependence', 'ux at (0, 0)', 'results'],
    ['loads { body: (nx, 0) }', 'wrong-dependence', 'nx', 'normal'],
    ['output a = ux at (0, 0) + uy', 'wrong-dependence', 'uy', 'uy at'],
    ['output a = ux at (x, 0)', 'wrong-dependence', 'x', 'varies'],
    ['output a = integral(nx)', 'wrong-dependence', 'nx', 'boundary'],
    ['output a = reaction(plate.u0)', 'wrong-type', 'plate.u0', 'boundary NAME on'],
    ['output a = error(u)', 'error-needs-exact', 'error(u)', 'exact'],
    ['output a = infsup(l2)', 'unknown-word', 'l2', '`h1`'],
    ['output a = grad(u) at (0, 0)', 'wrong-type', 'grad(u) at (0, 0)', 'matrix'],
    ['let N = 1\nstudy { n: [1] }', 'unknown-name', 'n', '`N`'],
    ['let N = 1\nstudy { N: 4 }', 'wrong-type', '4', 'list'],
  ])('%j', (statements, code, marked, words) => {
    expect(faultsOf(PATCH + statements)).toMatchObject([
      { severity: 'error', code, marked, message: expect.stringContaining(words) },
    ]);
  });
});

test.each([
  ['norm(reaction(wall))', 1],
  ['norm(u) at (1, 1)', 1],
  ['diff(ux at (1, 1), x)', 1],
  ['norm(u - u at (1, 1)) + norm((1, 0)) + diff(ux, x) at (1, 1)', 0],
])('a single result where a field is meant warns: %s', (value, count) => {
  const codes = faultsOf(`${PLATE}output a = ${value}`).map(({ code }) => code);
  expect(codes).toEqual(Array(count).fill('uniform-result'));
});

describe('names', () => {
  test('hiding a coordinate, t or a field warns, and hiding anything else does not', () => {
    const text = 'let x = 1\nlet t = 1\nlet p = 1\nlet pi = 3\nlet min = min(1, 2)\nlet mixed = 2';
    expect(faultsOf(text).map(({ severity, marked }) => `${severity} ${marked}`)).toEqual([
      'warning x',
      'warning t',
      'warning p',
    ]);
    expect(valueOf('pi + x', `${PATCH}let pi = 3\nlet x = 10\n`)).toBe(13);
  });

  test('where a word is expected, a let counts only if it holds one', () => {
    const planeOf = (lets: string, value: string) =>
      modelOf(`${PATCH}${lets}\nformulation displacement { plane: ${value} }`).formulation?.settings.plane;
    expect(planeOf('let stress = 100', 'stress')).toMatchObject({ text: 'stress' });
    expect(planeOf('let stress = 100 let plane = stress', 'plane')).toMatchObject({ text: 'stress' });
    expect(planeOf('let stress = strain', 'stress')).toMatchObject({ text: 'strain' });
    expect(planeOf('output stress = 1', 'stress')).toMatchObject({ text: 'stress' });
    expect(planeOf('let thin = true', 'if(thin, stress, strain)')).toMatchObject({ text: 'stress' });
  });

  test('an output named as a field hides it only where fields cannot stand', async () => {
    const outputs = await outputsOf(
      `${PLATE}output ux = ux at (1, 0)\noutput far = ux at (2, 0)\noutput ratio = far / ux\noutput F = 2 * F`,
    );
    expect(outputs.far).toBeCloseTo(0.1, 12);
    expect(outputs.ratio).toBeCloseTo(2, 10);
    expect(outputs.F).toBe(10);
  });

  test('a let that hides an output from another output warns', () => {
    expect(faultsOf(`${PATCH}let a = 1\noutput a = 2\noutput b = a`)).toMatchObject([
      { code: 'shadowed-name', line: 4 },
    ]);
  });
});

describe('the model', () => {
  test('a let is lowered once and shared', () => {
    const [first, second] = expressionsOf(
      modelOf(`${PATCH}let r = x^2 + y^2\nloads { body: (r, r) }`).loads!.settings.body!,
    );
    expect(first).toBe(second);
  });

  test('a value knows where it is written out, and whether it mentions t', () => {
    const text = `${PATCH}let M = 2 + 1\nlet N = M\nlet ramp = 0 * t\nmesh { elements: N }\nboundary b on all { ux: 1 + ramp, uy: 1 }`;
    const { meshes, boundaries } = modelOf(text);
    expect(textAt(text, meshes[0].settings.elements!.source)).toBe('N');
    expect(textAt(text, meshes[0].settings.elements!.definition!)).toBe('2 + 1');
    expect(boundaries[0].settings.ux?.usesTime).toBe(true);
    expect(boundaries[0].settings.uy?.usesTime).toBeUndefined();
  });

  test("another formulation's setting is dropped, with a warning unless a let holds the kind", () => {
    const written = loadModel(`${PATCH}formulation displacement { subdivision: false }`);
    expect(written.diagnostics).toMatchObject([{ severity: 'warning', code: 'ignored-setting' }]);
    expect(written.model.formulation?.settings).toEqual({});
    expect(faultsOf(`${PATCH}let m = displacement\nformulation m { subdivision: 7 }`)).toEqual([]);
  });

  test("a material's own variables replace the fields of their names, through lets too", () => {
    const { settings } = modelOf(`${PATCH}let h = 2 * ep\nmaterial plastic { E: 1, nu: 0, yield: 1 + h }`)
      .materials[0];
    expect(evaluate(expressionsOf(settings.yield!)[0], { ep: 3 })).toBe(7);
  });

  test('a count within rounding of a whole number is that number', () => {
    expect(modelOf(`${PATCH}solve { steps: 0.3 / 0.1 }`).solve?.settings.steps).toMatchObject({
      expr: { value: 3 },
    });
  });

  test('parts, and exact as a word', () => {
    const [edge] = modelOf(`${BOX}boundary edge on cube.w1.u0 { u: exact }`).boundaries;
    expect(edge).toMatchObject({
      selection: { parts: [{ patch: 0, ends: [0, null, 1] }] },
      settings: { u: { type: 'word' } },
    });
  });

  test('reactions and moments', () => {
    expect(outputOf('output a = reaction(wall)')).toMatchObject([
      { asks: 'reaction', boundary: 0, axis: 0 },
      { axis: 1 },
    ]);
    expect(outputOf('output a = moment(wall)')).toMatchObject({ asks: 'moment', axis: 2 });
    expect(outputOf('output a = moment(wall).z')).toMatchObject({ asks: 'moment', axis: 2 });
  });

  test('error compares with the exact fields, inside an integral too', () => {
    const leavesIn = (expr: Expr): string[] =>
      leavesOf([expr]).flatMap((leaf) =>
        'of' in leaf ? leavesIn(leaf.of) : leaf.kind === 'field' ? `${leaf.name} ${leaf.exact}` : [],
      );
    const error = outputOf('exact { p: x }\noutput a = error(p - integral(ux))') as Expr;
    expect(new Set(leavesIn(error))).toEqual(new Set(['p false', 'p true', 'ux false', 'ux true']));
  });

  test('queries give their closed forms', async () => {
    const { outputs } = await solveText(
      `${PLATE}exact { u: (0.05 * x + 1, -0.0125 * y) }
      output size = norm(ux)
      output off = error(u)
      output slope = error(grad(u))
      output flux = integral(dot(u, (nx, ny)), end)
      output corner = u at (2, 1)`,
    );
    expect(outputs).toMatchObject({
      size: expect.closeTo(0.05 * Math.sqrt(8 / 3), 12),
      off: expect.closeTo(Math.SQRT2, 12),
      slope: expect.closeTo(0, 12),
      flux: expect.closeTo(0.1, 12),
      corner: [expect.closeTo(0.1, 12), expect.closeTo(-0.0125, 12)],
    });
  });

  test('states, which a rate may reach through an output', () => {
    const { states } = modelOf(`${PATCH}state v { start: 3, rate: drag }\noutput drag = -2 * v`);
    expect(states[0].start).toBe(3);
    expect(evaluate(states[0].rate, { 'state v': 4 })).toBe(-8);
  });

  test('a study gives texts to set and labels to show', () => {
    const text = `${PLATE}let m = mixed\nlet sizes = [N, 2 * N]\nstudy { N: sizes, m: [displacement, mixed], F: [1 / 4, 5 * t] }`;
    expect(loadModel(text).study).toMatchObject([
      { name: 'N', values: ['2', '4'], labels: [2, 4] },
      { name: 'm', values: ['displacement', 'mixed'], labels: ['displacement', 'mixed'] },
      { name: 'F', values: ['1 / 4', '5 * t'], labels: [0.25, '5 * t'] },
    ]);
  });

  test('it crosses a process boundary unchanged', () => {
    const loaded = loadModel(`${PLATE}material elastic in plate { mu: 1, kappa: inf }`);
    expect(unpackModel(packModel(loaded))).toEqual(loaded);
  });
});

describe('set', () => {
  test('replaces a let by an expression of other lets', async () => {
    expect((await outputsOf(PLATE, { F: '10 * N' })).stretch).toBeCloseTo(0.4, 12);
  });

  test.each([
    [{ f: '1' }, 'bad-set', '`F`'],
    [{ F: '1 +' }, 'bad-set', 'Expected a value'],
    [{ F: '0,5' }, 'bad-set', 'decimal'],
    [{ F: '' }, 'bad-set', 'missing'],
    [{ F: '1 output a = 2' }, 'bad-set', 'cannot follow'],
    [{ F: '2 * F' }, 'circular-definition', 'itself'],
    [{ F: 'G' }, 'unknown-name', 'In `F=G`: `G`'],
  ])('%j', (set, code, words) => {
    expect(faultsOf(PLATE, { set })).toMatchObject([
      { code, line: 1, message: expect.stringContaining(words) },
    ]);
  });
});

describe('a half-typed model', () => {
  const lines = PLATE.trimEnd().split('\n');

  test.each(lines.map((line, index) => [line, index]))(
    'cut anywhere in %j, it has no fault but on that line',
    (line, index) => {
      const start =
        line.startsWith('let') || line.startsWith('patch') ? line.indexOf('=') : line.indexOf(' ');
      for (let length = start; length < line.length; length++) {
        const text = lines.with(index, line.slice(0, length)).join('\n');
        if (faultsOf(text).length === 0) continue;
        const { diagnostics, geometry } = checkText(text);
        expect(
          diagnostics.map((each) => each.line),
          text,
        ).toEqual([index + 1]);
        expect(geometry === undefined, text).toBe(line.startsWith('patch'));
      }
    },
  );

  test('a fault of the geometry shows beside a fault of the text', () => {
    const folded = 'patch a = quad { corners: [(0, 0), (2, 0), (0, 1), (2, 1)] }\nmesh { degre: 2 }';
    expect(checkText(folded).diagnostics.map(({ line }) => line)).toEqual([1, 2]);
  });
});
