import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { BAR } from '../studies/support.ts';
import { iga, igaJson } from './support.ts';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'iga-studies-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

function fileOf(text: string): string {
  const file = path.join(folder, 'bar.iga');
  fs.writeFileSync(file, text);
  return file;
}

test('`iga study` prints and writes every run, also when one is invalid', async () => {
  const [csv, html] = ['runs.csv', 'runs.html'].map((name) => path.join(folder, name));
  const file = fileOf(`${BAR} study { N: [2, 3], method: [mixed] }`);
  const { status, out, error } = await iga(['study', file, '--csv', csv, '--html', html]);
  expect(status).toBe(1);
  expect(out).toMatch(/2 runs in .* 1 failed[^]*2 +mixed +33 +0\.02[^]*3 +mixed +invalid/);
  expect(error).toContain('With N = 3, method = mixed');
  expect(fs.readFileSync(csv, 'utf8')).toMatch(/^N,method,unknowns,tip,seconds,status\r\n2,mixed,33,0\.0/);
  expect(fs.readFileSync(html, 'utf8')).toContain('<title>Bar</title>');
});

test('`--set` holds a name of the study at one value', async () => {
  const json = await igaJson(
    'study',
    fileOf(`${BAR} study { N: [2, 4], F: [1, 2] }`),
    '--set',
    'N=1',
    '--threads',
    '1',
  );
  expect(json).toMatchObject({
    status: 0,
    runs: [1, 2].map((F) => ({
      set: { N: 1, F },
      unknowns: 12,
      outputs: { tip: expect.closeTo(0.004 * F, 12) },
    })),
  });
});

test('`iga converge` gives an estimate for each output', async () => {
  const json = await igaJson('converge', fileOf(BAR), '--refinements', '1');
  expect(json).toMatchObject({
    status: 0,
    ending: 'refinements',
    runs: [{ elements: [1, 1], own: false }, { own: true }, { used: true }],
    estimates: { tip: { verdict: 'exact', value: expect.closeTo(0.02, 12) } },
  });
});

test.each([
  [['study'], 1, 'no-study'],
  [['converge', '--set', 'N=0'], 1, expect.any(String)],
  [['converge', '--time', '1m'], 2, 'usage'],
  [['converge', '--refinements', '-1'], 2, 'usage'],
  [['study', '--set', 'M=1'], 2, 'bad-set'],
])('%j is refused', async ([command, ...flags], status, code) => {
  expect(await igaJson(command, fileOf(BAR), ...flags)).toMatchObject({ status, diagnostics: [{ code }] });
});
