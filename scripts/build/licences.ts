import fs from 'node:fs';
import path from 'node:path';
import { ROOT, writeOutput } from './files.ts';

interface Manifest {
  name: string;
  version: string;
  license: string;
  author?: string | { name: string };
}

function notice(folder: string): string {
  const read = (name: string): string => fs.readFileSync(path.join(ROOT, folder, name), 'utf8').trim();
  const manifest = JSON.parse(read('package.json')) as Manifest;
  const files = fs.readdirSync(path.join(ROOT, folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.length > 0 ? files.map(read) : [standardText(manifest)];
  return [`${manifest.name} ${manifest.version} (${manifest.license})`, ...texts].join('\n\n');
}

/** For a package that names its licence but does not ship it. Our own has the terms of MIT. */
function standardText({ name, license, author }: Manifest): string {
  if (license !== 'MIT' || !author) throw new Error(`${name} has no licence file, so it cannot be bundled.`);
  const own = fs.readFileSync(path.join(ROOT, 'LICENSE'), 'utf8').trim();
  const holder = typeof author === 'string' ? author : author.name;
  return `Copyright (c) ${holder}\n\n${own.slice(own.indexOf('Permission is hereby granted'))}`;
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
