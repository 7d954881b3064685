import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { diagnosticsPage } from './diagnostics.ts';
import { languagePage } from './language.ts';
import { limitsPage } from './limits.ts';
import { ROOT } from '../build/files.ts';
import { paragraphs } from './markdown.ts';

const NOTICE =
  '<!-- Written by `npm run docs` from scripts/docs/ and the tables in the source. Edit those. -->';

export async function generatedPages(): Promise<{ file: string; text: string }[]> {
  const pages = {
    'language.md': languagePage(),
    'limits.md': limitsPage(),
    'diagnostics.md': await diagnosticsPage(),
  };
  return Promise.all(
    Object.entries(pages).map(async ([name, body]) => {
      const file = path.join(ROOT, 'docs', name);
      return {
        file,
        text: await format(paragraphs(NOTICE, body), { ...(await resolveConfig(file)), filepath: file }),
      };
    }),
  );
}
