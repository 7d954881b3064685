import fs from 'node:fs';
import { expect, test } from 'vitest';
import { checkLoaded } from '../../grammar/lowering/check.ts';
import { loadModel } from '../../grammar/lowering/load.ts';
import { itemsOf, vectorOf } from '../../solver/model/values.ts';
import { solveModel } from '../../solver/solve.ts';
import { faultsOf, folderWith, geoPdesSquare, PATCH } from './support.ts';

test('several imports solve as one body, with their named boundaries', async () => {
  const at = folderWith({
    'a b.txt': geoPdesSquare(0, ['wall']),
    'parts/b.txt': geoPdesSquare(1, ['seam', 'end', 'bottom', 'top']),
  });
  const text = `import "a b.txt" import "parts\\b.txt"
    material elastic { E: 100, nu: 0 } formulation displacement
    boundary fixed on wall { ux: 0 }
    boundary base on p1.v0, p2.v0 { uy: 0 }
    boundary end { traction: (5, 0) }
    output mean = integral(ux, end)
    output length = integral(1, top)
    output support = reaction(wall).x`;
  const { model, diagnostics, inputs } = loadModel(text, { path: at('model.iga') });
  expect(diagnostics).toEqual([]);
  expect(inputs).toEqual([at('a b.txt'), at('parts/b.txt')]);
  expect((await solveModel(model)).outputs).toEqual({
    mean: expect.closeTo(0.1, 12),
    length: expect.closeTo(1, 12),
    support: expect.closeTo(-5, 10),
  });
});

test('a file is read once, and again when it changes', () => {
  const at = folderWith({ 'a.txt': geoPdesSquare() });
  const nurbs = () => {
    const [patch] = loadModel('import "a.txt"', { path: at('model.iga') }).model.patches;
    return 'imported' in patch ? patch.imported : undefined;
  };
  expect(nurbs()).toBe(nurbs());
  fs.writeFileSync(at('a.txt'), geoPdesSquare(10));
  expect(nurbs()?.points[0]).toBe(10);
});

test.each([
  ['broken.txt', /^broken\.txt, line 9: /],
  ['missing.g2', /no such file.*missing\.g2/],
  ['folder', /a folder/],
  ['empty.g2', /^empty\.g2: .*empty/],
  ['', /file's name/],
])('a fault of "%s" lands on the import, and nothing follows from it', (name, message) => {
  const at = folderWith({
    'broken.txt': geoPdesSquare().replace('\n0 0 1 1\n1 1', '\n0 0 oops 1\n1 1'),
    'folder/a': '',
    'empty.g2': '',
  });
  const text = `mesh in p1 { degree: 2 }\nimport "${name}"\nboundary left { ux: 0 }\nboundary b on right, p2.u0\noutput a = reaction(other).z`;
  expect(checkLoaded(loadModel(text, { path: at('model.iga') })).diagnostics).toMatchObject([
    { line: 2, column: 8, message: expect.stringMatching(message) },
  ]);
});

test('names that clash with an import, or are not in it', () => {
  const options = { path: folderWith({ 'a.txt': geoPdesSquare(5) })('model.iga') };
  expect(faultsOf(`import "a.txt"\n${PATCH.replace('plate', 'p1')}`, options)).toMatchObject([
    { code: 'duplicate-name', line: 2 },
  ]);
  expect(faultsOf('import "a.txt"\nboundary b on rigth', options)).toMatchObject([
    { message: expect.stringContaining('`right`') },
  ]);
});

test('a CSV file of points is read as a list, and its faults give its line', () => {
  const at = folderWith({
    'flat.csv': 'x;y;z\n0,5;0,25;0\n1;0,75;0\n',
    'lifted.csv': '1, 0.5, 0\n1, 0.7, 2\n',
  });
  const load = (name: string) =>
    loadModel(`${PATCH}formulation nem { nodes: "${name}" }`, { path: at('model.iga') });
  const { model, inputs } = load('flat.csv');
  expect(itemsOf(model.formulation!.settings.nodes!).map((node) => vectorOf(node))).toEqual([
    [0.5, 0.25],
    [1, 0.75],
  ]);
  expect(inputs).toEqual([at('flat.csv')]);
  expect(load('lifted.csv').diagnostics).toMatchObject([
    { line: 2, message: expect.stringMatching(/^lifted\.csv, line 2: .*2D/) },
  ]);
});
