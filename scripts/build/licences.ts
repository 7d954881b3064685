import fs from 'node:fs';
import path from 'node:path';
import { ROOT, writeOutput } from './files.ts';

function notice(folder: string): string {
  const read = (name: string): string => fs.readFileSync(path.join(ROOT, folder, name), 'utf8');
  const { name, version, license } = JSON.parse(read('package.json')) as Record<string, string>;
  const files = fs.readdirSync(path.join(ROOT, folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  return [`${name} ${version} (${license})`, ...files.map((file) => read(file).trim())].join('\n\n');
}

/** The licence of each package that has a file among the bundles' `inputs`. */
export function writeLicences(inputs: readonly string[]): void {
  const folders = new Set(
    inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const notices = ['IGA Studio includes the following software.', ...[...folders].sort().map(notice)];
  writeOutput(
    path.join(ROOT, 'dist', 'THIRD-PARTY-LICENSES.txt'),
    `${notices.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`,
  );
}
