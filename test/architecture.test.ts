// Imports point one way. An import of types alone counts too.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';

const ROOT = path.join(import.meta.dirname, '..');

/** Each may import from those before it. */
const SOLVER_ORDER = [
  'diagnostics',
  'cache.ts',
  'expression',
  'splines',
  'model',
  'kinematics',
  'linear',
  'geometry',
  'spaces',
  'assembly',
  'materials',
  'problem',
  'conditions',
  'formulations',
  'results',
  'analysis',
  'check.ts',
  'solve-mesh.ts',
  'accuracy',
  'solve.ts',
  'formats',
  'process',
  'studies',
];

const MAY_IMPORT = {
  solver: [],
  grammar: ['solver'],
  'language-server': ['solver', 'grammar'],
  library: ['solver', 'grammar'],
  extension: ['solver', 'grammar', 'language-server'],
  cli: ['solver', 'grammar', 'extension/webview', 'package.json'],
};

const IMPORT = /^(?:import|export) (type )?(?:[\w\s{},*$]+ from )?'([^']+)'|\bimport\('([^']+)'\)/gm;

const files = fs
  .globSync(`{${Object.keys(MAY_IMPORT).join()}}/**/*.{ts,cts}`, { cwd: ROOT })
  .map((file) => file.replaceAll('\\', '/'));
const textOf = (file: string) => fs.readFileSync(path.join(ROOT, file), 'utf8');

const imports = files.flatMap((from) =>
  [...textOf(from).matchAll(IMPORT)].map(([, type, written, lazy]) => {
    const name = written ?? lazy;
    const isOurs = name.startsWith('.');
    const to = isOurs ? path.posix.join(path.posix.dirname(from), name) : name;
    return { from, to, isOurs, isType: type !== undefined };
  }),
);
type Import = (typeof imports)[number];

const listed = (found: Import[]) => found.map(({ from, to }) => `${from} imports ${to}`);
const topOf = (file: string) => file.split('/')[0];
const rankOf = (file: string) =>
  SOLVER_ORDER.findLastIndex((part) => `${file}/`.startsWith(`solver/${part}/`));

/** The imports of packages that run when the files under a folder do. */
function packagesRunBy(folder: string): Import[] {
  const reached = new Set(files.filter((file) => file.startsWith(folder)));
  const running = Map.groupBy(
    imports.filter(({ isType }) => !isType),
    ({ from }) => from,
  );
  for (const file of reached)
    for (const { to, isOurs } of running.get(file) ?? []) if (isOurs) reached.add(to);
  return [...reached].flatMap((file) => running.get(file) ?? []).filter(({ isOurs }) => !isOurs);
}

test('the imports are found', () => {
  expect(listed(imports)).toEqual(
    expect.arrayContaining([
      'cli/result-files.ts imports extension/webview/report/results-report.ts',
      'extension/main.ts imports vscode',
    ]),
  );
  expect(packagesRunBy('cli/').map(({ to }) => to)).toContain('langium');
});

test('each top folder imports only those below it', () => {
  const wrong = imports.filter(
    ({ from, to, isOurs }) =>
      isOurs &&
      ![topOf(from), ...MAY_IMPORT[topOf(from)]].some((folder) => `${to}/`.startsWith(`${folder}/`)),
  );
  expect(listed(wrong)).toEqual([]);
});

test("the solver's folders keep their order", () => {
  expect(files.filter((file) => topOf(file) === 'solver' && rankOf(file) < 0)).toEqual([]);
  const wrong = imports.filter(({ from, to }) => topOf(from) === 'solver' && rankOf(to) > rankOf(from));
  expect(listed(wrong)).toEqual([]);
});

test('the solver knows nothing of Langium, VS Code or the DOM', () => {
  const wrong = imports.filter(
    ({ from, to }) => topOf(from) === 'solver' && /^(langium|vscode|three|chart\.js)/.test(to),
  );
  expect(listed(wrong)).toEqual([]);
  const DOM = /\b(document|navigator|localStorage)\.\w|\bHTML\w*Element\b/;
  expect(files.filter((file) => topOf(file) === 'solver' && DOM.test(textOf(file)))).toEqual([]);
});

test.each([
  ...['preview', 'results', 'study'].map((page) => [`extension/webview/${page}/`, /^(node:|vscode|langium)/]),
  ['grammar/', /^vscode/],
  ['language-server/', /^vscode$|^vscode-languageclient/],
  ['library/', /^(vscode|three|chart\.js)/],
  ['cli/', /^(vscode|three|chart\.js)/],
])('nothing that %s runs imports %s', (folder, forbidden) => {
  expect(listed(packagesRunBy(folder).filter(({ to }) => forbidden.test(to)))).toEqual([]);
});

test('paths suit file systems that ignore case, and Windows', () => {
  expect(new Set(files.map((file) => file.toLowerCase())).size).toBe(files.length);
  expect(files.filter((file) => /(^|\/)(con|prn|aux|nul|com\d|lpt\d)[./]|[<>:"|?*]/i.test(file))).toEqual([]);
});
