import path from 'node:path';
import { START_OF_FILE, type Diagnostic } from '../solver/diagnostics/diagnostic.ts';
import { checkWritable, WriteError } from '../solver/formats/atomic-write.ts';
import { codes } from './codes.ts';
import { wrongUsage } from './outcome.ts';

/** The diagnostic for an error, if it is one of writing a file. */
export function unwritable(error: unknown): Diagnostic | undefined {
  return error instanceof WriteError
    ? codes.error('unwritable-file', START_OF_FILE, error.message)
    : undefined;
}

/** Refuses, before any long work, the files that results could not or should not go to. */
export function checkTargets(targets: readonly string[], inputs: readonly string[]): void {
  const seen = new Set<string>();
  for (const target of targets) {
    // `--html --json` has lost its file's name.
    if (target === '' || target.startsWith('-'))
      throw wrongUsage(`Give a file to write to, not "${target}".`);
    checkWritable(target, inputs);
    if (/\.iga$/i.test(target))
      throw wrongUsage(`${target} is named as a model, so results are not written to it.`);
    if (seen.has(path.resolve(target)))
      throw wrongUsage(`Two options write to ${target}. Give each its own file.`);
    seen.add(path.resolve(target));
  }
}

/** Gives the fault if a file cannot be written, so that the command can go on. */
export function attemptWrite(write: () => void): Diagnostic | undefined {
  try {
    write();
    return undefined;
  } catch (error) {
    const fault = unwritable(error);
    if (!fault) throw error;
    return fault;
  }
}
