import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { complete } from '../../language-server/features/completion.ts';
import { STARTER_MODEL, statementSnippets } from '../../language-server/features/snippets.ts';
import { MATERIALS } from '../../solver/materials/materials.ts';
import { solveText } from '../support/models.ts';
import { analyse, faultsOf, folderWith, geoPdesSquare, PATCH } from './support.ts';

const PRELUDE = `${PATCH}let N = 2\nlet mode = stress\nboundary wall on plate.u0\noutput first = 1\n`;

function itemsAt(text: string, file?: string) {
  const { analysis, position } = analyse(text, { file });
  return complete(analysis, position);
}

const labelsAt = (text: string, file?: string) => itemsAt(text, file).map(({ label }) => label);

/** A snippet with every placeholder accepted. */
function expanded(body: string) {
  const values = new Map([...body.matchAll(/\$\{(\d+):([^}]*)\}/g)].map(([, stop, value]) => [stop, value]));
  return body
    .replace(/\$\{\d+\|([^,|]*)[^}]*\}/g, '$1')
    .replace(/\$\{(\d+):[^}]*\}|\$(\d+)/g, (_, a, b) => values.get(a ?? b) ?? '');
}

describe('exactly what may stand there', () => {
  test.each([
    ['mesh { degree: 2, ‸ }', ['elements', 'continuity', 'size', 'accuracy', 'time_limit', 'join_within']],
    [
      'mesh {\n degree: 2\n el‸\n continuity: 1\n}',
      ['elements', 'size', 'accuracy', 'time_limit', 'join_within'],
    ],
    [
      'mesh { ‸\nlet a = 1',
      ['degree', 'elements', 'continuity', 'size', 'accuracy', 'time_limit', 'join_within'],
    ],
    ['patch q = rectangle { from: (0, 0), ‸ }', ['to', 'extrude', 'revolve', 'turn', 'move']],
    ['let m = displacement\nformulation m { ‸ }', ['plane']],
    ['formulation mixed { plane: ‸ }', ['strain', 'stress', 'axisymmetric', 'mode']],
    ['material ‸', Object.keys(MATERIALS)],
    ['material elastic in ‸', ['plate']],
    ['boundary b ‸', ['on', 'where']],
    ['boundary b on ‸', ['plate.u0', 'plate.u1', 'plate.v0', 'plate.v1', 'all']],
    ['boundary b on plate.‸', ['u0', 'u1', 'v0', 'v1']],
    ['boundary b on plate.u1.‸ { ux: 0 }', ['v0', 'v1']],
    ['output a = reaction(‸)', ['wall']],
    ['output a = integral(max(ux, 0), w‸', ['wall']],
    ['output a = reaction(wall).‸', ['x', 'y']],
    ['output a = infsup(‸)', ['h1', 'seminorm']],
    ['output a = ux ‸', ['at']],
    ['study { N: [1], ‸ }', ['mode']],
    ['let ‸', []],
    ['model material ‸', []],
    ['let a = 1.‸', []],
    ['let a = 1 /‸', []],
    ['// mesh { ‸', []],
  ])('%j', (text, labels) => expect(labelsAt(PRELUDE + text)).toEqual(labels));
});

describe('names, by what the place may depend on', () => {
  test.each([
    ['mesh { elements: 2 * ‸ }', ['N', 'pi', 'floor'], ['x', 't', 'ux', 'first', 'integral']],
    ['boundary b on all { traction: ‸ }', ['exact', 'x', 'nx', 't'], ['z', 'ux', 'reaction']],
    ['boundary b on all { traction: (0, ‸) }', ['y', 'N'], ['exact', 'ux']],
    ['material hyperelastic { energy: ‸ }', ['I1bar', 'J'], ['ep', 'x']],
    ['output a = ‸', ['ux', 'mises', 'first', 'reaction', 'N'], ['a', 'I1']],
    ['let a = ‸', ['N', 'x', 'mixed'], ['a']],
    [
      'formulation mixed\nma‸',
      ['material elastic', 'patch annulus', 'mesh'],
      ['formulation mixed', STARTER_MODEL.label],
    ],
  ])('%j', (text, offered, withheld) => {
    const labels = labelsAt(PRELUDE + text);
    expect(labels).toEqual(expect.arrayContaining(offered));
    expect(labels.filter((label) => withheld.includes(label))).toEqual([]);
  });
});

test('a setting comes with its meaning and the shape of its value', () => {
  expect(itemsAt('patch b = box { from: (0, 0, 0), to: (1, 1, 1) }\nloads { ‸ }')).toMatchObject([
    {
      insertText: 'body: (${1:0}, ${2:0}, ${3:0})',
      documentation: { value: expect.stringContaining('per undeformed volume') },
    },
  ]);
});

test('an empty file offers a model that solves', async () => {
  const [first] = itemsAt('‸');
  const { diagnostics, outputs } = await solveText(expanded(first.insertText!));
  expect(diagnostics).toEqual([]);
  // Timoshenko: F L^3 / (3 E I) + F L / (5/6 G A).
  expect(outputs.tip).toBeCloseTo(-(0.256 + 0.0125), 2);
});

test('every snippet is sound as it is inserted', () => {
  const contributed = JSON.parse(
    fs.readFileSync(new URL('../../grammar/snippets.json', import.meta.url), 'utf8'),
  ) as Record<string, { body: string[] }>;
  const bodies = [
    ...statementSnippets(['plate.u0'], 2)
      .filter(({ label }) => label !== 'import' && label !== 'slit' && !label.includes('drawing'))
      .map(({ body }) => body),
    ...Object.values(contributed).map(({ body }) => body.join('\n')),
  ];
  for (const body of bodies)
    expect(faultsOf(`${PATCH}let N = 2 let degree = 2\n${expanded(body)}`), body).toEqual([]);
});

test("paths, and an imported file's names", () => {
  const file = folderWith({ 'a.txt': geoPdesSquare(), 'notes.md': '', 'more/ring.g2': '' })('model.iga');
  expect(labelsAt('import "‸"', file)).toEqual(['a.txt', 'more/']);
  expect(itemsAt('import "more/r‸"', file)).toMatchObject([
    { textEdit: { newText: 'ring.g2', range: { start: { character: 13 }, end: { character: 14 } } } },
  ]);
  expect(labelsAt('import "nowhere/‸', file)).toEqual([]);
  expect(labelsAt('import "a.txt"\nboundary b on ‸', file).slice(0, 3)).toEqual(['left', 'right', 'p1.u0']);
});
