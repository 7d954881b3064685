// `npm run verify [NAME ...]`: solves the examples, and rewrites the tables of docs/verification.md, or those named.
import fs from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { writeAtomically } from '../../solver/formats/atomic-write.ts';
import { generateIfStale } from '../build/generate.ts';
import { ROOT } from '../build/files.ts';

// The solver and the parser can be imported only once their generated parts exist.
generateIfStale();
const { TABLES } = await import('./tables.ts');

const file = path.join(ROOT, 'docs', 'verification.md');
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TABLES);
const unknown = names.find((name) => !Object.hasOwn(TABLES, name));
if (unknown) {
  console.error(`There is no table ${unknown}. The tables are: ${Object.keys(TABLES).join(', ')}.`);
  process.exit(2);
}

for (const name of names) {
  console.log(name);
  const table = await TABLES[name]();
  const place = new RegExp(`(<!-- table: ${name} -->)[^]*?(<!-- end -->)`);
  const page = fs.readFileSync(file, 'utf8');
  if (!place.test(page)) throw new Error(`${file} has no place for the table ${name}.`);
  const text = page.replace(place, (_all, start: string, end: string) => [start, table, end].join('\n\n'));
  writeAtomically(file, await format(text, { ...(await resolveConfig(file)), filepath: file }), []);
}
