import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Codes } from '../../solver/diagnostics/diagnostic.ts';
import { ROOT } from '../build/files.ts';
import { code, paragraphs, table } from './markdown.ts';

/** In the order in which a model meets them. Any other folder is headed by its own name. */
const HEADINGS: Record<string, string> = {
  'grammar/syntax': 'Syntax',
  'grammar/lowering': 'Names and values',
  'solver/formats': 'Files',
  'solver/geometry': 'Geometry and mesh',
  'solver/problem': 'The problem',
};

const SOURCE_FOLDERS = ['grammar', 'solver', 'cli', 'extension'];

export interface CodeGroup {
  folder: string;
  meanings: Record<string, string>;
}

/** The codes of every `codes.ts` in the tree. */
export async function codeGroups(): Promise<CodeGroup[]> {
  const found = SOURCE_FOLDERS.flatMap((top) =>
    fs
      .globSync(`${top}/**/codes.ts`, { cwd: ROOT })
      .map((file) => path.dirname(file).replaceAll('\\', '/'))
      .sort(),
  );
  const folders = new Set([...Object.keys(HEADINGS), ...found]);
  return Promise.all(
    [...folders].map(async (folder) => {
      const { codes } = (await import(pathToFileURL(path.join(ROOT, folder, 'codes.ts')).href)) as {
        codes: Codes<string>;
      };
      return { folder, meanings: codes.meanings };
    }),
  );
}

function headingOf(folder: string): string {
  if (folder === 'cli') return 'The command';
  const words = folder.replace(/^solver\//, '').replaceAll('/', ': ');
  return HEADINGS[folder] ?? words[0].toUpperCase() + words.slice(1);
}

export async function diagnosticsPage(): Promise<string> {
  const sections = (await codeGroups()).map(({ folder, meanings }) => {
    const rows = Object.keys(meanings)
      .sort()
      .map((name) => [code(name), meanings[name]]);
    return paragraphs(`## ${headingOf(folder)}`, table(['Code', 'Meaning'], rows));
  });
  return paragraphs(
    '# Diagnostics',
    'Every error, warning and note has a code. The editor shows it beside the message, and `iga` prints it in square ' +
      'brackets, or as `code` with `--json`. A script should test the code, since the wording of a message may change.',
    ...sections,
  );
}
