import { TextDocument } from 'langium';
import { describe, expect, test } from 'vitest';
import { codeActions } from '../../language-server/features/code-actions.ts';
import { codeLenses } from '../../language-server/features/code-lenses.ts';
import { definition, fileLinks } from '../../language-server/features/definition.ts';
import { foldingRanges } from '../../language-server/features/folding.ts';
import { hover } from '../../language-server/features/hover.ts';
import { inlayHints, SolvedOutputs } from '../../language-server/features/inlay-hints.ts';
import { outline } from '../../language-server/features/outline.ts';
import { references } from '../../language-server/features/references.ts';
import { rename } from '../../language-server/features/rename.ts';
import { SEMANTIC_LEGEND, semanticTokens } from '../../language-server/features/semantic-tokens.ts';
import { signatureHelp } from '../../language-server/features/signature-help.ts';
import { analyse, folderWith, geoPdesSquare, PATCH, PLATE } from './support.ts';

const EVERYWHERE = { start: { line: 0, character: 0 }, end: { line: 1000, character: 0 } };

/** The text with the cursor put where `marked` has it. */
const at = (marked: string, text = PLATE) => text.replace(marked.replace('‸', ''), marked);

describe('hover', () => {
  const RING = 'patch ring = annulus { radii: [1, 2], angles: [0, 180 * deg] }\nboundary bore on ring.u0\n';
  test.each([
    ['a setting', at('elem‸ents:'), ['equal elements', 'Default: `1`']],
    ['a word', at('str‸ess'), ['stress']],
    ['a constant', `${PLATE}let ‸a = [F / 2, (1, N)]`, ['let a = [2.5, (1, 2)]']],
    ['a varying let', `${PLATE}let a = (x * t, 0)\nlet b = a‸`, ['(x * t, 0)', 'depends on `x` and `t`']],
    ['derived constants', at('ela‸stic'), ['mu = 40', 'lambda = 40', 'kappa = 66.6667']],
    [
      'a patch',
      at('patch ri‸ng', RING),
      ['2 × 5 control points', 'area is 4.71239', 'v: degree 2, 2 spans, C0'],
    ],
    ['a side', at('ring.u‸0', RING), ['From (1, 0) to (-1, 0)', 'length is 3.14159']],
    ['a boundary', at('boundary e‸nd'), ['`plate.u1`', 'length is 1']],
    ['a field', at('= u‸x at'), ['along x']],
    ['a function', `${PLATE}let a = ata‸n2(1, 1)`, ['atan2(y, x)']],
    ['a statement', at('me‸sh'), ['Refines']],
  ])('%s', (_, text, phrases) => {
    const { analysis, position } = analyse(text);
    const { value } = hover(analysis, position)!.contents as { value: string };
    for (const phrase of phrases) expect(value).toContain(phrase);
  });
});

test.each([
  ['(F‸, 0)', 0, 4],
  ['on pl‸ate.u1', 2, 6],
  ['plate.u‸1', 2, 6],
])('definition of %s', (marked, line, character) => {
  const { analysis, position } = analyse(at(marked));
  expect(definition(analysis, position)).toMatchObject([
    { targetSelectionRange: { start: { line, character } } },
  ]);
});

test('an imported name leads to its import, and the path to the file', () => {
  const file = folderWith({ 'a.txt': geoPdesSquare() })('model.iga');
  const { analysis, position } = analyse('boundary b on le‸ft\nimport "a.txt"', { file });
  expect(definition(analysis, position)).toMatchObject([
    { targetSelectionRange: { start: { line: 1, character: 7 } } },
  ]);
  expect(fileLinks(analysis)).toMatchObject([{ target: expect.stringMatching(/a\.txt$/) }]);
  expect(() => rename(analysis, position, 'other')).toThrow('imported');
});

test('references keep to their name space', () => {
  const { analysis, position } = analyse(
    `${PATCH}let a = 1\nboundary ‸a on all\noutput b = a * reaction(a).x`,
  );
  const starts = (withDeclaration: boolean) =>
    references(analysis, position, withDeclaration).map(({ range }) => range.start);
  expect(starts(false)).toEqual([{ line: 3, character: 24 }]);
  expect(starts(true)).toHaveLength(2);
});

describe('rename', () => {
  function renamed(text: string, name: string) {
    const { analysis, position, document } = analyse(text);
    return TextDocument.applyEdits(document, rename(analysis, position, name)!.changes![document.uri]);
  }

  test('changes uses and study keys, but no setting, word or comment', () => {
    const text = (name: string) =>
      `${PATCH}let ${name} = 2 // stress\nformulation mixed { plane: stress, pressure_degree: ${name} }\nstudy { ${name}: [1] }`;
    expect(renamed(text('stress').replace('let ', 'let ‸'), 'k')).toBe(text('k'));
    expect(renamed('let ‸degree = 2 mesh { degree: degree }', 'k')).toBe('let k = 2 mesh { degree: k }');
    expect(renamed(at('patch ‸plate'), 'bar')).toBe(PLATE.replaceAll('plate', 'bar'));
  });

  test.each([
    ['N', 'in use'],
    ['ux', 'in use'],
    ['mesh', 'reserved'],
    ['2a', 'not a name'],
    ['a b', 'not a name'],
  ])('refuses %s', (name, reason) => expect(() => renamed(at('let ‸F'), name)).toThrow(reason));

  test('refuses to miss a use in a broken statement', () => {
    expect(() => renamed('let ‸a = 1\nlet b = a +', 'c')).toThrow('line 2');
  });
});

test('outline', () => {
  const symbols = outline(analyse(`${PLATE}loads {`).analysis);
  expect(symbols.map(({ name, detail }) => `${name}: ${detail}`)).toEqual([
    'F: 5',
    'N: 2',
    'plate: rectangle',
    'material: elastic',
    'formulation: displacement',
    'mesh: ',
    'wall: on plate.u0',
    'base: on plate.v0',
    'end: on plate.u1',
    'stretch: ux at (2, 1)',
    'loads: ',
  ]);
  expect(symbols[3].children).toMatchObject([{ name: 'E', detail: '100' }, { name: 'nu' }]);
});

test('folding', () => {
  const { analysis } = analyse(
    '// a\n// b\npatch a {\n  points: [\n    [(0, 0)],\n    [(1, 1)]]\n}\nmesh { degree: 2 }',
  );
  expect(foldingRanges(analysis)).toEqual([
    { startLine: 0, endLine: 1, kind: 'comment' },
    { startLine: 2, endLine: 5 },
    { startLine: 3, endLine: 5 },
  ]);
});

test('semantic colours tell a let from a setting, a word and a coordinate of its name', () => {
  const { data } = semanticTokens(
    analyse(`${PATCH}let stress = sin(x)\nformulation mixed { plane: stress, pressure_degree: stress }`)
      .analysis,
  );
  const types = data
    .filter((_, index) => index % 5 === 3)
    .map((type) => SEMANTIC_LEGEND.semanticTokensOptions.legend.tokenTypes[type]);
  expect(types.join(' ')).toBe(
    'class type property property variable function parameter type property enumMember property variable',
  );
});

test.each([
  ['let a = atan2(‸', 'atan2(y, x)', 0],
  ['let a = if(x < 1, (1, 2), (3, ‸', 'if(condition, a, b)', 2],
  ['let a = integral(max(1, 2), ‸)', 'integral(f, B?)', 1],
  ['let a = max(1, 2, 3‸', 'max(a, b, ...)', 1],
])('signature help in %j', (text, label, activeParameter) => {
  const { analysis, position } = analyse(text);
  expect(signatureHelp(analysis, position)).toMatchObject({ signatures: [{ label }], activeParameter });
});

test.each([
  ['a misspelling', at('elem‸nts', PLATE.replace('elements', 'elemnts'))],
  [
    'an odd count, in its let',
    at('elements: ‸N', PLATE.replace('N = 2', 'N = 3').replace(/displacement.*/, 'mixed')),
  ],
  [
    'a knot vector',
    PLATE.replace(
      /= rectangle.*/,
      '{ degree: 1, knots: [[‸0, 1], [0, 0, 1, 1]], points: [[(0, 0), (2, 0)], [(0, 1), (2, 1)]] }',
    ),
  ],
])('a quick fix mends %s', (_, text) => {
  const { analysis, position, document } = analyse(text);
  const [action] = codeActions(analysis, { start: position, end: position });
  const mended = TextDocument.applyEdits(document, action.edit!.changes![document.uri]);
  expect(analyse(mended).analysis.check.diagnostics).toEqual([]);
});

test('code lenses', () => {
  const lenses = codeLenses(analyse(`// note\n${PLATE}study { N: [2] }`).analysis);
  expect(
    lenses.map(({ range, command }) => [range.start.line, command?.command, command?.arguments]),
  ).toEqual([
    [1, 'iga.solve', ['untitled:model']],
    [1, 'iga.preview', ['untitled:model']],
    [1, 'iga.converge', ['untitled:model']],
    [11, 'iga.study', ['untitled:model']],
  ]);
});

test("inlay hints give the unknowns and each output's last value, stale once the model has changed", () => {
  const solved = new SolvedOutputs();
  const labels = (text: string) =>
    inlayHints(analyse(text).analysis, solved, EVERYWHERE).map(({ label }) => label);
  // 2 components on 4 x 4 control points, less 4 on each of two sides.
  expect(labels(PLATE)).toEqual(['24 unknowns']);
  solved.record(analyse(PLATE).analysis, 1, { stretch: 0.1 });
  expect(labels(`// only a comment\n${PLATE}`)[1]).toBe('= 0.1');
  expect(labels(PLATE.replace('F = 5', 'F = 6'))[1]).toBe('was 0.1 (stale)');
  solved.record(analyse(PLATE, { version: 2 }).analysis, 1, { stretch: 0.2 });
  expect(labels(PLATE)[1]).toBe('was 0.2 (stale)');
});
