import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { folderWith, geoPdesSquare, PLATE } from '../language/support.ts';
import { iga, igaJson } from './support.ts';

describe('check', () => {
  test('a model', async () => {
    const file = folderWith({ 'a.iga': PLATE })('a.iga');
    expect(await iga(['check', file])).toEqual({
      status: 0,
      error: '',
      out: `${file}: no errors\n2D, 1 patch, area 2, 24 unknowns\n`,
    });
    expect(await igaJson('check', file, '--set', 'N=1e6')).toMatchObject({
      status: 1,
      diagnostics: [{ line: 6 }],
    });
  });

  test('a geometry file, with its boundaries', async () => {
    const file = folderWith({ 'a.txt': geoPdesSquare() })('a.txt');
    expect((await iga(['check', file])).out).toContain('Boundaries: left, right');
    expect(await igaJson('check', file)).toMatchObject({
      status: 0,
      geometry: { dimension: 2, patches: 1, measure: expect.closeTo(1, 12) },
    });
  });

  test("a geometry file's fault is on its own line", async () => {
    const file = folderWith({ 'a.txt': geoPdesSquare().replace('1 1 1 1', '1 1 -1 1') })('a.txt');
    expect(await igaJson('check', file)).toMatchObject({
      status: 1,
      diagnostics: [{ line: 10, message: expect.stringContaining('weight') }],
    });
  });
});

describe('convert', () => {
  const RING =
    'let R = 2\npatch ring = annulus { radii: [1, R], angles: [0, 90 * deg] }\nboundary bottom where y == 0';

  test.each(['g2', 'txt', 'xml'])('a model goes to .%s and back with its area', async (ending) => {
    const at = folderWith({ 'a.iga': RING });
    expect((await iga(['convert', at('a.iga'), at(`b.${ending}`), '--set', 'R=3'])).status).toBe(0);
    expect((await iga(['convert', at(`b.${ending}`), at('c.iga')])).status).toBe(0);
    expect((await igaJson('check', at('c.iga'))).geometry.measure).toBeCloseTo(2 * Math.PI, 9);
    if (ending !== 'g2') expect(fs.readFileSync(at('c.iga'), 'utf8')).toContain('boundary bottom on p1.v0');
    expect((await iga(['format', '--check', at('c.iga')])).status).toBe(0);
  });

  test('nothing is replaced unasked, and an input never', async () => {
    const at = folderWith({ 'a.txt': geoPdesSquare(), 'a.iga': 'import "a.txt"' });
    const statusOf = async (from: string, to: string, ...flags: string[]) =>
      (await iga(['convert', at(from), at(to), ...flags])).status;
    expect(await statusOf('a.txt', 'a.iga')).toBe(2);
    expect(await statusOf('a.iga', 'a.txt', '--force')).toBe(2);
    expect(await statusOf('a.txt', 'a.step')).toBe(2);
    expect(fs.readFileSync(at('a.txt'), 'utf8')).toBe(geoPdesSquare());
    expect(await statusOf('a.txt', 'a.iga', '--force')).toBe(0);
    expect(fs.readFileSync(at('a.iga'), 'utf8')).toContain('boundary left on p1.u0');
  });
});

describe('format', () => {
  const UNTIDY = 'let  é=1 // é\r\n';
  const TIDY = 'let é = 1 // é\r\n';

  test('checks, prints, and writes in place with the mark and the line ends kept', async () => {
    const file = folderWith({ 'a.iga': `\uFEFF${UNTIDY}` })('a.iga');
    expect((await iga(['format', '--check', file])).status).toBe(1);
    expect(await iga(['format', '--stdout', file])).toMatchObject({ status: 0, out: TIDY });
    expect(fs.readFileSync(file, 'utf8')).toBe(`\uFEFF${UNTIDY}`);
    expect((await iga(['format', file])).status).toBe(0);
    expect(fs.readFileSync(file, 'utf8')).toBe(`\uFEFF${TIDY}`);
    expect((await iga(['format', '--check', file])).status).toBe(0);
  });

  test('leaves a broken model and another encoding alone, and goes on to the next file', async () => {
    const files = {
      'broken.iga': Buffer.from('let  a = ('),
      'old.iga': Buffer.from(UNTIDY, 'latin1'),
      'good.iga': UNTIDY,
    };
    const at = folderWith(files);
    expect((await iga(['format', ...Object.keys(files).map(at)])).status).toBe(1);
    expect(Object.keys(files).map((name) => fs.readFileSync(at(name)))).toEqual([
      files['broken.iga'],
      files['old.iga'],
      Buffer.from(TIDY),
    ]);
  });
});
