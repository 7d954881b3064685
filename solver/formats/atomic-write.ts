import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

type Chunk = string | Uint8Array;

/** A file could not be written. The message names it and says why. */
export class WriteError extends Error {}

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'its name is too long',
};

/**
 * Writes a whole file or leaves it as it was: the content goes to a temporary file beside it, which then
 * takes its place. Throws a WriteError, also if the file is one of `inputs` under any name.
 */
export function writeAtomically(
  file: string,
  content: Chunk | Iterable<Chunk>,
  inputs: readonly string[] = [],
): void {
  checkWritable(file, inputs);
  explaining(file, () => {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    // A link stays a link, and what it points to is replaced.
    const target = existing ? fs.realpathSync(file) : file;
    const temporary = path.join(path.dirname(target), `.iga-${randomBytes(6).toString('hex')}.tmp`);
    const descriptor = fs.openSync(temporary, 'wx', existing?.mode);
    try {
      fill(descriptor, typeof content === 'string' || content instanceof Uint8Array ? [content] : content);
      fs.renameSync(temporary, target);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  });
}

/** Throws the WriteError that can be foreseen, so that a command can fail before a long solve. */
export function checkWritable(file: string, inputs: readonly string[] = []): void {
  explaining(file, () => {
    const input = inputs.find((each) => isSameFile(each, file));
    if (input !== undefined)
      throw new WriteError(
        `Cannot write ${file}: that would replace the input ${input}. Choose another name.`,
      );
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      throw new WriteError(
        `Cannot write ${file}: it is ${existing.isDirectory() ? 'a folder' : 'not a regular file'}. Give a file's name.`,
      );
    }
    fs.accessSync(existing ? file : path.dirname(file), fs.constants.W_OK);
  });
}

function fill(descriptor: number, chunks: Iterable<Chunk>): void {
  try {
    for (const chunk of chunks) fs.writeFileSync(descriptor, chunk);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function isSameFile(a: string, b: string): boolean {
  if (path.resolve(a) === path.resolve(b)) return true;
  if (!fs.existsSync(a) || !fs.existsSync(b)) return false;
  const [first, second] = [a, b].map((file) => fs.statSync(file, { bigint: true }));
  // Some network drives number no file.
  if (first.ino === 0n) return fs.realpathSync.native(a) === fs.realpathSync.native(b);
  return first.dev === second.dev && first.ino === second.ino;
}

function explaining(file: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof Error) || !('syscall' in error) || !('code' in error)) throw error;
    throw new WriteError(`Cannot write ${file}: ${REASONS[String(error.code)] ?? error.message}.`, {
      cause: error,
    });
  }
}
