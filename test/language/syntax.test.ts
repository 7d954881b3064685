import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { AstUtils, GrammarAST } from 'langium';
import { IgaTerminals, type IgaKeywordNames } from '../../grammar/generated/ast.ts';
import { IgaGrammar } from '../../grammar/generated/grammar.ts';
import { loadModel } from '../../grammar/lowering/load.ts';
import { RESERVED_WORDS } from '../../solver/model/words.ts';
import { outputsOf } from '../support/models.ts';
import { applyFix, faultsOf, PATCH, PLATE } from './support.ts';

describe('one fault, at its token, in the user’s terms', () => {
  test.each([
    ['mesh { degree: }', 'syntax', '}', 'Expected a value'],
    ['mesh { degree: elements: 3 }', 'syntax', 'degree:', 'needs a value'],
    ['mesh { deg }', 'syntax', 'deg', 'needs `:`'],
    ['mesh { degree: 2 }}', 'syntax', '}', 'closes nothing'],
    ['loads { body: (1, 0)) }', 'syntax', ')', 'closes nothing'],
    ['let a =\nlet b = a', 'syntax', '=', 'Expected a value after `=`'],
    ['let a = [1 2]', 'syntax', '2', 'comma'],
    ['boundary on plate.u0 {}', 'syntax', 'on', 'boundary NAME on'],
    ['boundary b on {}', 'syntax', '{', 'a side'],
    ['material { E: 1 }', 'syntax', '{', 'its kind'],
    ['output a = ux at 1, 2', 'syntax', '1', 'a point'],
    ['model "Plate\nlet a = 1', 'unclosed-bracket', '"Plate', 'never closed'],
    ['/* note\nlet a = 1', 'unclosed-bracket', '/*', 'never closed'],
    ['degree: 2', 'unknown-statement', 'degree', 'between the `{`'],
    ['let mesh = 4\nmesh { elements: mesh }', 'reserved-name', 'mesh', 'reserved'],
    ['let in = 0.0254\nlet a = 3 * in', 'reserved-name', 'in', 'reserved'],
    ['boundary all on all', 'reserved-name', 'all', 'reserved'],
    ['mesh { degree: solve }', 'reserved-name', 'solve', 'reserved'],
    ['material elastic { E: 210 GPa, nu: 0.3 }', 'foreign-syntax', 'GPa', 'no units'],
    ['let a = 5 % 2', 'foreign-syntax', '%', 'remainder'],
    ['let a = 1 @ 2', 'stray-character', '@', 'U+0040'],
    ['let a = 😀', 'stray-character', '\ud83d', 'U+1F600'],
  ])('%j', (statement, code, marked, words) => {
    expect(faultsOf(PATCH + statement)).toMatchObject([
      { code, marked, message: expect.stringContaining(words) },
    ]);
  });
});

describe('a habit gets our form, and its fix leaves no fault', () => {
  test.each([
    ['let a = 2**3', 'let a = 2^3'],
    ['let a = x.^2', 'let a = x^2'],
    ['let a = x²', 'let a = x^2'],
    ['let a = 2 × 3', 'let a = 2 * 3'],
    ['let a = 90°', 'let a = 90 * deg'],
    ['let a = 2x', 'let a = 2 * x'],
    ['let a = 2(1 + x)', 'let a = 2 * (1 + x)'],
    ['let a = 1 # one', 'let a = 1 // one'],
    ["% it's MATLAB", "// it's MATLAB"],
    ['let a = 1;', 'let a = 1'],
    ['mesh { degree: 2; elements: 4 }', 'mesh { degree: 2 elements: 4 }'],
    ['let a = [1; 2]', 'let a = [1, 2]'],
    ['mesh { degree = 2 }', 'mesh { degree: 2 }'],
    ['let a: 2', 'let a = 2'],
    ['let a := 2', 'let a = 2'],
    ['N = 4\nmesh { elements: N }', 'let N = 4\nmesh { elements: N }'],
    ['Mesh { degree: 2 }', 'mesh { degree: 2 }'],
    ['mesh { Degree: 2 }', 'mesh { degree: 2 }'],
    ['let a = PI', 'let a = pi'],
    ['let a = True', 'let a = true'],
    ['let a = log(2)', 'let a = ln(2)'],
    ['boundary b ON all', 'boundary b on all'],
    ['boundary b where x = 0', 'boundary b where x == 0'],
    ['boundary b where x == 0 && y > 0', 'boundary b where x == 0 and y > 0'],
    ['boundary b where x ~= 0', 'boundary b where x != 0'],
    ["model 'Plate'", 'model "Plate"'],
    ['material elastic { E: 1, nu: 0,3 }', 'material elastic { E: 1, nu: 0.3 }'],
    ['material elastic { E: 1, ν: 0.3 }', 'material elastic { E: 1, nu: 0.3 }'],
    ['let a = 1,5e3', 'let a = 1.5e3'],
    ['bondary b on all\noutput a = integral(1, b)', 'boundary b on all\noutput a = integral(1, b)'],
    ['mesh { degree: 2\nlet a = 1', 'mesh { degree: 2 }\nlet a = 1'],
    ['let a = (1, 2', 'let a = (1, 2)'],
    ['loads { body: [0, -1] }', 'loads { body: (0, -1) }'],
    ['mesh { elements: (2, 4) }', 'mesh { elements: [2, 4] }'],
    ['formulation displacement { plane: "stress" }', 'formulation displacement { plane: stress }'],
  ])('%j', (written, ours) => {
    const faults = faultsOf(PATCH + written);
    expect(faults).toHaveLength(1);
    expect(applyFix(PATCH + written, faults[0].fixes![0])).toBe(PATCH + ours);
    expect(faultsOf(PATCH + ours)).toEqual([]);
  });

  test('a comma that may separate thousands offers both readings', () => {
    expect(faultsOf('let E = 210,000')[0].fixes?.map(({ edits }) => edits[0].text)).toEqual([
      '210.000',
      '210000',
    ]);
  });
});

describe('the same model, written otherwise', () => {
  test.each<[string, (text: string) => string]>([
    ['on one line', (text) => text.replaceAll('\n', ' ')],
    ['a word to a line', (text) => text.replaceAll(' ', '\n')],
    ['backwards', (text) => text.split('\n').reverse().join('\n')],
    ['CRLF and tabs', (text) => text.replaceAll('\n', '\r\n').replaceAll(' ', '\t')],
    ['CR alone', (text) => text.replaceAll('\n', ' // note\r')],
    [
      'non-breaking and zero-width spaces',
      (text) => text.replaceAll(' ', '\u00a0').replaceAll('\n', '\u200b\n'),
    ],
    [
      'Fortran exponents and a pasted minus',
      (text) => text.replace('100', '1.0D+2').replace('F = 5', 'F = −(–50e−1)'),
    ],
    [
      'Greek and accented names',
      (text) => text.replace(/\bF\b/g, 'σ₁').replace('let N', 'let é').replace(': N', ': e\u0301'),
    ],
    ['without commas', (text) => text.replace('100, nu', '100 nu').replace('0.25 }', '0.25, }')],
    [
      'names that objects have',
      (text) =>
        text.replace(/\bF\b/g, 'constructor').replace(/\bN\b/g, '__proto__').replaceAll('plate', 'toString'),
    ],
  ])('%s', async (_, rewrite) => {
    expect((await outputsOf(rewrite(PLATE))).stretch).toBeCloseTo(0.1, 12);
  });

  test('a title keeps its own dashes, quotes and backslashes', () => {
    expect(loadModel('model "a – “b” \\n // c"').model.title).toBe('a – “b” \\n // c');
    expect(loadModel('model “Cook’s”').model.title).toBe('Cook’s');
  });
});

test('the grammar, the list of reserved words and the highlighting agree', () => {
  const keywords = AstUtils.streamAst(IgaGrammar())
    .filter(GrammarAST.isKeyword)
    .map(({ value }) => value as IgaKeywordNames);
  expect(keywords.filter((word) => IgaTerminals.ID.test(word)).toSet()).toEqual(new Set(RESERVED_WORDS));
  const { patterns } = JSON.parse(
    fs.readFileSync(new URL('../../grammar/iga.tmLanguage.json', import.meta.url), 'utf8'),
  ) as { patterns: { name?: string; match: string }[] };
  const coloured = patterns
    .filter(({ name }) => name?.startsWith('keyword'))
    .map(({ match }) => new RegExp(`^(?:${match})$`, 'u'));
  expect(RESERVED_WORDS.filter((word) => !coloured.some((pattern) => pattern.test(word)))).toEqual([]);
});
