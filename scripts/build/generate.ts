import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fingerprint, ROOT, writeOutput } from './files.ts';

interface Generator {
  name: string;
  /** Globs of what it reads, and of what it writes. */
  inputs: string[];
  outputs: string;
  /** Node's arguments. */
  command: string[];
}

const GENERATORS: Generator[] = [
  {
    name: 'parser',
    inputs: ['langium-config.json', 'grammar/*.langium', 'node_modules/langium-cli/package.json'],
    outputs: 'grammar/generated/*',
    command: ['node_modules/langium-cli/bin/langium.js', 'generate'],
  },
  {
    name: 'kernels',
    inputs: ['scripts/build-kernels.ts', 'solver/**/*.as.ts', 'node_modules/assemblyscript/package.json'],
    outputs: 'solver/**/generated/*',
    command: ['scripts/build-kernels.ts'],
  },
];

function find(patterns: string | string[]): string[] {
  return fs.globSync(patterns, { cwd: ROOT }).sort();
}

/** Writes the generated/ folders anew where their inputs have changed. */
export function generateIfStale(): void {
  for (const { name, inputs, outputs, command } of GENERATORS) {
    const stamp = path.join(ROOT, '.cache', `${name}.stamp`);
    const wanted = fingerprint(find(inputs).map((file) => fs.readFileSync(path.join(ROOT, file))));
    const isFresh = fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === wanted;
    if (isFresh && find(outputs).length > 0) continue;
    console.error(`Generating the ${name}...`);
    // Standard output stays clean for `npm pack --json`, which builds first.
    execFileSync(process.execPath, command, { cwd: ROOT, stdio: ['ignore', 2, 2] });
    writeOutput(stamp, wanted);
  }
}
