import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadModel } from '../../grammar/lowering/load.ts';
import { checkText, EXAMPLES } from '../support/models.ts';
import { blocksOf, PAGES, proseOf, read, ROOT } from './pages.ts';

const blocks = PAGES.flatMap(blocksOf);
const ofKind = (wanted: string) => blocks.filter(({ kind }) => kind === wanted);
const faults = (diagnostics) =>
  diagnostics.filter(({ severity }) => severity !== 'info').map(({ line, message }) => `${line}: ${message}`);

describe('the models in the manual', () => {
  test.each(ofKind('iga'))('a whole one in $page checks without a fault', ({ text }) => {
    expect(faults(checkText(text).diagnostics)).toEqual([]);
  });

  test.each(ofKind('iga fragment'))('a fragment in $page lacks only its context', ({ text }) => {
    const { diagnostics } = loadModel(text, { path: path.join(EXAMPLES, 'fragment.iga') });
    const lacksContext = ({ code, message }) =>
      // A name that is nearly a known one is misspelt.
      code === 'missing-selection' || (code === 'unknown-name' && !/Did you mean `\w{4}/.test(message));
    expect(faults(diagnostics.filter((each) => !lacksContext(each)))).toEqual([]);
  });

  test('none escapes in an unmarked block', () => {
    const statement = /^(patch|material|formulation|mesh|boundary|output|let|study) /m;
    expect(ofKind('').filter(({ text }) => statement.test(text))).toEqual([]);
    expect(ofKind('iga').map(({ page }) => page)).toContain('README.md');
  });
});

/** As GitHub makes them from the headings. */
function anchorsOf(page: string): string[] {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function linksOf(page: string) {
  const targets = [...proseOf(page).matchAll(/\]\((?!\w+:)([^)\s]+)\)/g)].map(([, target]) =>
    target.split('#'),
  );
  return targets.map(([file, anchor]) => ({
    file: file ? path.join(path.dirname(page), file) : page,
    anchor,
  }));
}

const exists = (file: string) => fs.existsSync(path.join(ROOT, file));

test.each(PAGES)('the links of %s resolve', (page) => {
  const broken = linksOf(page).filter(
    ({ file, anchor }) => !exists(file) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('the source files that the manual names exist', () => {
  const named = PAGES.flatMap(
    (page) => proseOf(page).match(/(?<=`)(solver|extension|scripts|test)\/[\w./-]*(?=`)/g) ?? [],
  );
  // The page on architecture has its reader write that one.
  expect(named.filter((file) => !exists(file))).toEqual(['solver/materials/gent.ts']);
});

test('every page and every picture is linked, and the pictures stay small', () => {
  const linked = new Set(
    PAGES.flatMap((page) => linksOf(page).flatMap(({ file }) => (file === page ? [] : file))),
  );
  const pictures = fs.globSync('docs/images/**/*.*', { cwd: ROOT });
  expect([...PAGES, ...pictures].filter((file) => !linked.has(file))).toEqual([]);
  expect(pictures.reduce((sum, file) => sum + fs.statSync(path.join(ROOT, file)).size, 0)).toBeLessThan(1e6);
});

test('the index has each example once, with its picture', () => {
  const rows = read('examples/README.md').matchAll(/\/([\w-]+)\.webp\) +\| \[\1\.iga\]\(\1\.iga\)/g);
  const examples = fs.readdirSync(EXAMPLES).filter((name) => name.endsWith('.iga'));
  expect([...rows].map(([, name]) => `${name}.iga`).sort()).toEqual(examples.sort());
});
