import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadModel } from '../../grammar/lowering/load.ts';
import { complete } from '../../language-server/features/completion.ts';
import { foldingRanges } from '../../language-server/features/folding.ts';
import { hover } from '../../language-server/features/hover.ts';
import { outline } from '../../language-server/features/outline.ts';
import { semanticTokens } from '../../language-server/features/semantic-tokens.ts';
import { signatureHelp } from '../../language-server/features/signature-help.ts';
import { LIMITS } from '../../solver/model/limits.ts';
import { RESERVED_WORDS } from '../../solver/model/words.ts';
import {} from '../../solver/model/words.ts';
import { solveText } from '../support/models.ts';
import { analyse, PATCH, PLATE } from './support.ts';

const codesOf = (text: string) => loadModel(PATCH + text).diagnostics.map(({ code }) => code);
const nested = (depth: number, open = '(', close = ')') =>
  `let a = ${open.repeat(depth)}x${close.repeat(depth)}`;
const lets = (count: number, value: (previous: string) => string) =>
  Array.from(
    { length: count },
    (_, index) => `let a${count - index} = ${value(`a${count - index - 1}`)}\n`,
  ).join('');

describe('limits', () => {
  test('nesting up to the limit is read, and past it is refused with its depth', () => {
    expect(codesOf(nested(LIMITS.nesting, '-sin(1 + 2^'))).toEqual([]);
    expect(loadModel(nested(5000)).diagnostics).toMatchObject([
      { code: 'nesting-limit', message: expect.stringContaining('5000') },
    ]);
    expect(codesOf(nested(3))).toEqual([]);
  });

  test.each([
    ['signs', nested(5000, '-', '')],
    ['powers', nested(5000, '2^', '')],
    ['negations', nested(5000, 'not 1 < ', '')],
    ['components', nested(5000, '', '.x')],
    ['probes', nested(5000, '', ' at (0, 0)')],
    ['lists left open', nested(5000, '[', '')],
  ])('a run of %s is refused', (_, text) => expect(codesOf(text)).toEqual(['nesting-limit']));

  test('a long sum is no nesting', () => {
    expect(codesOf(`let a = ${'-1^2 + '.repeat(5000)}1`)).toEqual([]);
    expect(codesOf(`let a = not 0 < ${'-x^2 + '.repeat(200)}1`)).toEqual([]);
    expect(codesOf(`let a = ${'x + '.repeat(5000)}1`)).toEqual(['expression-limit']);
  });

  test('a long chain of lets is followed, and a long cycle is one fault', () => {
    const chain = lets(5000, (previous) => `${previous} + 1`);
    expect(loadModel(`${chain}let a0 = 0\noutput a = a5000`).model.outputs[0].value).toMatchObject({
      value: 5000,
    });
    expect(codesOf(`${chain}let a0 = a5000`)).toEqual(['circular-definition']);
  });

  test('lets that double are shared, not written out', async () => {
    const { outputs } = await solveText(
      `${PLATE}${lets(100, (a) => `(${a} + ${a}) / 2`)}let a0 = ux\noutput same = a100 at (2, 1)`,
    );
    expect(outputs.same).toBeCloseTo(0.1, 12);
  });

  test('lists and derivatives that multiply are cut short', () => {
    const rows = lets(3, (a) => `[${`${a}, `.repeat(1000)}]`);
    expect(codesOf(`${rows}let a0 = (0, 0, 0)\npatch q { degree: 1, points: a3 }`)).toEqual([
      'expression-limit',
    ]);
    expect(codesOf(`${lets(60, (a) => `diff(${a}, x)`)}let a0 = tan(x * exp(x))`)).toEqual([
      'expression-limit',
    ]);
  });

  test('a study says how many runs it has', () => {
    const values = `[${'1, '.repeat(40)}]`;
    expect(loadModel(`let a = 1 let b = 1 study { a: ${values}, b: ${values} }`).diagnostics).toMatchObject([
      { code: 'study-limit', message: expect.stringContaining('1,600') },
    ]);
  });

  test('a huge file, and one that is no model', () => {
    expect(codesOf(' '.repeat(LIMITS.modelBytes))).toEqual(['model-size-limit']);
    expect(codesOf(`let a = [${'1,'.repeat(600_000)}]`)).toEqual(['model-size-limit']);
    const codes = codesOf('1.0 @ foo\nbar\n'.repeat(5000));
    expect(codes.length).toBeLessThanOrEqual(101);
    expect(codes.at(-1)).toBe('too-many-faults');
  });
});

describe('mutated models', () => {
  const RICH = `model "Rich" // note
let r2 = x^2 + y^2
let method = mixed
state v { start: 1, rate: -reaction(wall).y }
patch a { degree: [1, 1], knots: [[0, 0, 1, 1], [0, 0, 1, 1]], points: [[(0, 0), (1, 0)], [(0, 1), (1, v)]], weights: [[1, 1], [1, 1]] }
patch b = annulus { radii: [1, 2], angles: [0, 90 * deg], center: (5, 0) }
material plastic in a, b { E: 100, nu: 0.3, yield: 1 + ep }
formulation method { subdivision: true }
mesh { degree: 2, elements: [2, 2] }
exact { u: curl(r2 * x), p: if(x < 1 and not y > 2, 1, 0) }
boundary wall on a.u0, b.v0 { u: exact }
boundary top where y == 1 { pressure: t }
solve { steps: 2, duration: 1 }
output e = error(grad(u)) + ux at (0.5, 0.5)
study { method: [mixed, displacement] }`;
  const piecesOf = (text: string) => text.match(/\w+|\s+|./g)!;
  const insertions = [
    ...new Set(piecesOf(RICH)),
    ...RESERVED_WORDS,
    ...'0 -1 0.5 inf 1e400 " /* ; # \0 é z constructor __proto__'.split(' '),
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.option(fc.constantFrom(...insertions))), {
    minLength: 1,
    maxLength: 3,
  });

  function mutated(text: string, changes: [number, number, string | null][]) {
    const pieces = piecesOf(text);
    for (const [at, removed, inserted] of changes) pieces.splice(at % pieces.length, removed, inserted ?? '');
    return pieces.join('');
  }

  function expectSound(text: string, cursor: number) {
    const { analysis, document } = analyse(text);
    for (const { code, message, line, column } of analysis.check.diagnostics) {
      expect(code, `${message}\n${text}`).not.toBe('internal-error');
      expect(message, text).not.toMatch(/undefined|\[object/);
      expect(line >= 1 && line <= document.lineCount && column >= 1, text).toBe(true);
    }
    const position = document.positionAt(cursor % (text.length + 1));
    for (const feature of [complete, hover, signatureHelp]) feature(analysis, position);
    for (const feature of [outline, foldingRanges, semanticTokens]) feature(analysis);
  }

  const runs = (count: number) => ({
    seed: 1,
    numRuns: count * Number(process.env.IGA_PROPERTY_FACTOR ?? 1),
  });

  test('give only diagnostics, and every editor feature answers', () => {
    fc.assert(
      fc.property(edits, fc.nat(), (changes, cursor) => expectSound(mutated(RICH, changes), cursor)),
      runs(150),
    );
  });

  test('as does any text at all', () => {
    const soup = fc
      .array(fc.constantFrom(...insertions), { maxLength: 30 })
      .map((pieces) => pieces.join(' '));
    fc.assert(fc.property(fc.oneof(soup, fc.string({ unit: 'binary' })), fc.nat(), expectSound), runs(150));
  });

  test('solve to finite outputs, or say why not', async () => {
    const property = fc.asyncProperty(edits, async (changes) => {
      const { status, outputs, diagnostics } = await solveText(
        mutated(PLATE, changes).replace(/\bN = \d{2,}/, 'N = 2'),
      );
      expect(diagnostics.some(({ severity }) => severity === 'error')).toBe(status !== 'solved');
      expect(Object.values(outputs).flat().every(Number.isFinite)).toBe(true);
    });
    await fc.assert(property, runs(150));
  });
});
