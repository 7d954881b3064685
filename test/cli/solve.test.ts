import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, geoPdesSquare, PLATE } from '../language/support.ts';
import { iga, igaJson } from './support.ts';

const modelWith = (text: string | Uint8Array) => folderWith({ 'my model.iga': text })('my model.iga');

test('a solve, for a reader', async () => {
  const { status, out, error } = await iga([
    'solve',
    modelWith(`model "Bar"\n${PLATE}exact { u: (0.05 * x, 0) }`),
  ]);
  expect({ status, error }).toEqual({ status: 0, error: '' });
  expect(out).toMatch(/^Bar\n2D, 1 patch, area 2, 24 unknowns\nSolved in .* s\n\n {2}stretch += 0\.1\n/);
  expect(out).toMatch(/L2 errors.*\n {2}u +0\.01021/);
  expect(out).toContain('Balance: loads (5, 0), reactions (-5, 0)');
});

test('a solve, as JSON', async () => {
  const outputs = { stretch: expect.closeTo(0.2, 12) };
  expect(
    await igaJson('solve', modelWith(PLATE), '--set', 'F=1', '--set', 'N=1', '--set', 'F=if(N == 1, 10, 0)'),
  ).toEqual({
    status: 0,
    format: 1,
    diagnostics: [],
    geometry: { dimension: 2, patches: 1, interfaces: 0, measure: expect.closeTo(2, 12) },
    unknowns: 12,
    outputs,
    steps: [expect.objectContaining({ t: 1, residuals: expect.any(Array), outputs })],
    timings: expect.objectContaining({
      assembly: expect.any(Number),
      solve: expect.any(Number),
      total: expect.any(Number),
    }),
  });
});

test('a terminal sees progress, which is wiped at the end', async () => {
  const { error } = await iga(['solve', modelWith(`${PLATE}solve { steps: 2 }`)], { isLive: true });
  expect(error).toContain('24 unknowns');
  expect(error.endsWith('\r\x1b[K')).toBe(true);
});

test('a fault is shown at its line, with no control character of the file', async () => {
  const file = modelWith(
    PLATE.replace('mesh { degree: 2, elements: N }', '\tmesh { elemnts: N } // \x1b[2J'),
  );
  expect(await iga(['solve', file])).toEqual({
    status: 1,
    out: '',
    error: [
      `${file}:6:9: error: \`mesh\` has no setting \`elemnts\`. Did you mean \`elements\`? [unknown-setting]`,
      '    6 | \tmesh { elemnts: N } // ?[2J',
      '      | \t       ^^^^^^^\n',
    ].join('\n'),
  });
  expect((await igaJson('solve', file)).diagnostics).toEqual([
    { severity: 'error', code: 'unknown-setting', message: expect.any(String), line: 6, column: 9 },
  ]);
});

test('a fault that shows only in assembly exits 1', async () => {
  const result = await igaJson('solve', modelWith(`${PLATE}loads { body: (sqrt(x - 1), 0) }`));
  expect(result).toMatchObject({ status: 1, diagnostics: [{ severity: 'error', line: 11 }] });
});

test('a failed solve exits 3, and keeps its converged steps', async () => {
  const file = modelWith(PLATE.replace(/material.*/, 'material plastic { E: 100, nu: 0.3, yield: 2.6 }'));
  const { status, steps } = await igaJson('solve', file, '--csv', `${file}.csv`);
  expect(status).toBe(3);
  expect(steps.at(-1).t).toBeCloseTo(0.51, 1);
  expect(fs.readFileSync(`${file}.csv`, 'utf8').trim().split('\n')).toHaveLength(steps.length + 1);
});

test.each([
  [[], 'Give a command'],
  [['slove', 'MODEL'], 'solve'],
  [['solve'], 'model'],
  [['solve', 'MODEL', 'MODEL'], 'arguments'],
  [['solve', 'MODEL', '--sett', 'N=1'], '--set'],
  [['solve', 'MODEL', '--set', 'N'], 'N=16'],
  [['solve', 'MODEL', '--set', 'n=1'], '`N`'],
  [['solve', 'MODEL', '--set', 'N=('], 'Expected a value'],
  [['solve', 'missing.iga'], 'no such file'],
  [['solve', '.'], 'folder'],
  [['solve', 'a.txt'], 'import "a.txt"'],
  [['solve', 'MODEL', '--html'], 'Give a file'],
  [['solve', 'MODEL', '--csv', 'MODEL'], 'replace the input'],
  [['solve', 'MODEL', '--csv', 'other.iga'], 'named as a model'],
  [['solve', 'MODEL', '--csv', 'nowhere/a.csv'], 'folder does not exist'],
  [['solve', 'MODEL', '--csv', 'a.out', '--html', 'a.out'], 'its own file'],
  [['solve', 'MODEL', '--vtk', 'a.vtk'], '.vtu'],
  [['solve', 'MODEL', '--threads', '0'], 'whole number'],
  [['solve', 'MODEL', '--ranks', '2'], '--backend petsc'],
  [['solve', 'MODEL', '--backend', 'petsc', '--launcher', 'srun "a'], 'quote'],
  [['solve', 'imports.iga', '--csv', 'a.txt'], 'replace the input'],
])('wrong usage exits 2: %j', async (args, words) => {
  const files = { MODEL: PLATE, 'a.txt': geoPdesSquare(), 'imports.iga': 'import "a.txt"' };
  const at = folderWith(files);
  const line = args.map((arg) => (/MODEL|\./.test(arg) ? at(arg) : arg));
  const { status, out, error } = await iga(line);
  expect({ status, out }).toEqual({ status: 2, out: '' });
  if (args.at(-1) !== '--html') expect(error).toContain(words);
  expect(JSON.parse((await iga([...line, '--json'])).out)).toMatchObject({
    format: 1,
    diagnostics: [{ severity: 'error' }],
  });
  expect(
    Object.fromEntries(fs.readdirSync(at('')).map((name) => [name, fs.readFileSync(at(name), 'utf8')])),
  ).toEqual(files);
});

test('help is no fault', async () => {
  expect(await iga(['solve', '--help'])).toMatchObject({ status: 0, out: expect.stringContaining('--set') });
});

test('results are written as CSV, VTK and HTML', async () => {
  const at = folderWith({ 'a.iga': `${PLATE}output corner = u at (2, 1)\nsolve { steps: 2 }` });
  expect(
    (await iga(['solve', at('a.iga'), '--csv', at('a.csv'), '--vtk', at('a.pvd'), '--html', at('a.html')]))
      .status,
  ).toBe(0);
  expect((await iga(['solve', at('a.iga'), '--vtk', at('last.vtu')])).status).toBe(0);
  const read = (name: string) => fs.readFileSync(at(name), 'utf8');
  const [header, ...rows] = read('a.csv').trim().split('\r\n');
  expect(header).toBe('t,stretch,corner.x,corner.y');
  expect(rows[0].split(',').map(Number)).toEqual(
    [0.5, 0.05, 0.05, -0.00625].map((value) => expect.closeTo(value, 12)),
  );
  expect(read('a.pvd')).toContain('a_0002.vtu');
  expect(read('last.vtu')).toBe(read('a_0002.vtu'));
  expect(read('a.html')).toMatch(/^<!doctype html>/i);
});

test('the matrix is that of the free unknowns', async () => {
  const file = modelWith(PLATE);
  expect((await iga(['solve', file, '--threads', '1', '--matrix', `${file}.mtx`])).status).toBe(0);
  expect(fs.readFileSync(`${file}.mtx`, 'utf8')).toMatch(
    /^%%MatrixMarket matrix coordinate real symmetric\n(%.*\n)*24 24 /,
  );
});

test('a launcher that is missing fails the solve, and is named', async () => {
  const file = modelWith(PLATE);
  const result = await igaJson(
    'solve',
    file,
    '--backend',
    'petsc',
    '--launcher',
    `"${file}.missing" -n {ranks}`,
  );
  expect(result).toMatchObject({
    status: 3,
    diagnostics: [{ message: expect.stringContaining('my model.iga.missing') }],
  });
});

describe('files as people save them', () => {
  const text = `// Länge in µm\n${PLATE}`;
  test.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16, big-endian', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(text, 'latin1')],
  ])('%s', async (_, bytes) => {
    const file = folderWith({ 'a.iga.txt': bytes })('a.iga.txt');
    expect((await igaJson('solve', file)).outputs.stretch).toBeCloseTo(0.1, 12);
  });
});

test('the entry point runs as a process, with its exit status', () => {
  const main = path.join(import.meta.dirname, '../../cli/main.ts');
  const { status, stdout } = spawnSync(process.execPath, [main, 'solve', modelWith('let a = b'), '--json'], {
    encoding: 'utf8',
  });
  expect(status).toBe(1);
  expect(JSON.parse(stdout).diagnostics[0].code).toBe('unknown-name');
});
