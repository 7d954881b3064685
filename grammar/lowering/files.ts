import fs from 'node:fs';
import path from 'node:path';
import { ModelError, START_OF_FILE } from '../../solver/diagnostics/diagnostic.ts';
import { formatCount } from '../../solver/diagnostics/wording.ts';
import { LIMITS } from '../../solver/model/limits.ts';
import { codes } from './codes.ts';
import { lookUp } from './tables.ts';

const MOST_CACHED = 32;

const REASONS = {
  ENOENT: 'There is no such file',
  ENOTDIR: 'There is no such file',
  EACCES: 'Permission to read the file is denied',
  EPERM: 'Permission to read the file is denied',
  EBUSY: 'Another program has the file locked',
};

/** Relative to the model's folder. Either slash will do, so that a model works on every system. */
export function resolveInput(modelPath: string | undefined, name: string): string {
  return path.resolve(modelPath === undefined ? '' : path.dirname(modelPath), name.replaceAll('\\', '/'));
}

function unreadable(message: string): ModelError {
  return codes.fault('unreadable-file', START_OF_FILE, message);
}

function explained<T>(file: string, access: () => T): T {
  try {
    return access();
  } catch (error) {
    const { code = 'unknown cause' } = error as NodeJS.ErrnoException;
    throw unreadable(`${lookUp(REASONS, code) ?? `The file cannot be read (${code})`}: ${file}`);
  }
}

/** A pipe or a device is refused, as reading it might never end. Throws a ModelError. */
export function statOfFile(file: string): fs.Stats {
  const stats = explained(file, () => fs.statSync(file));
  if (!stats.isFile())
    throw unreadable(`This is ${stats.isDirectory() ? 'a folder' : 'not a regular file'}: ${file}`);
  return stats;
}

/** Throws a ModelError. */
export function readBytes(file: string): Uint8Array {
  const { size } = statOfFile(file);
  if (size > LIMITS.dataBytes) {
    throw unreadable(
      `The file has ${formatCount(size)} bytes, and the limit is ${formatCount(LIMITS.dataBytes)}.`,
    );
  }
  return explained(file, () => fs.readFileSync(file));
}

/** Changes whenever the file does. Empty if there is none to see. */
export function stampOf(file: string): string {
  try {
    const { size, mtimeMs, ctimeMs, ino } = fs.statSync(file);
    return [size, mtimeMs, ctimeMs, ino].join();
  } catch {
    return '';
  }
}

/** Reads a file again only once it has changed, since the editor lowers a model on every keystroke. */
export function cachedReader<T>(read: (file: string, bytes: Uint8Array) => T): (file: string) => T {
  const cache = new Map<string, { stamp: string; outcome: T | ModelError }>();
  const outcomeOf = (file: string): T | ModelError => {
    const bytes = readBytes(file);
    try {
      return read(file, bytes);
    } catch (error) {
      if (error instanceof ModelError) return error;
      throw error;
    }
  };
  return (file) => {
    const stamp = stampOf(file);
    const known = cache.get(file);
    const entry = known?.stamp === stamp ? known : { stamp, outcome: outcomeOf(file) };
    // A Map keeps its order, so the first entry is the one that has gone unused longest.
    cache.delete(file);
    cache.set(file, entry);
    if (cache.size > MOST_CACHED) cache.delete([...cache.keys()][0]);
    if (entry.outcome instanceof ModelError) throw entry.outcome;
    return entry.outcome;
  };
}
