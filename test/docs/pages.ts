import fs from 'node:fs';
import path from 'node:path';

export const ROOT = path.join(import.meta.dirname, '../..');

export const PAGES = fs.globSync(['README.md', 'docs/*.md', 'examples/README.md'], { cwd: ROOT }).sort();

export const read = (file: string) => fs.readFileSync(path.join(ROOT, file), 'utf8');

const FENCED = /^```(.*)\n([^]*?)^```$/gm;

/** The fenced blocks of a page, each with what follows its opening fence, such as `iga fragment`. */
export function blocksOf(page: string) {
  return [...read(page).matchAll(FENCED)].map(([, kind, text]) => ({ page, kind, text }));
}

export const proseOf = (page: string) => read(page).replace(FENCED, '');

/** What the tutorial has its reader type, in order. */
export const TUTORIAL_BLOCKS = blocksOf('docs/tutorial.md')
  .filter(({ kind }) => kind === 'iga fragment')
  .map(({ text }) => text);

/** The tutorial's table that has this heading over its values, by output. */
export function tutorialTable(heading: string): Record<string, string> {
  const table = read('docs/tutorial.md')
    .split('\n\n')
    .find((paragraph) => paragraph.split('|')[2]?.trim() === heading)!;
  return Object.fromEntries([...table.matchAll(/^\| `(\w+)` +\| (.*?) +\|$/gm)].map(([, ...cells]) => cells));
}

/** The replacements of the tutorial's step "Refine". */
export const TUTORIAL_EDITS = [
  ...read('docs/tutorial.md').matchAll(/(?:Change|and) `(.+?)` to `(.+?)`/g),
].map(([, old, text]) => [old, text]);
