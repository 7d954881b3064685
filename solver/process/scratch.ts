import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { PlainOptions } from './messages.ts';

/** PETSc's matrices go to a folder that the parent owns, since a process that is killed cannot remove its own. */
export function withScratchFolder(options: PlainOptions): { options: PlainOptions; remove?: () => void } {
  const { backend } = options;
  if (backend?.kind !== 'petsc') return { options };
  try {
    const directory = fs.mkdtempSync(path.resolve(backend.directory || os.tmpdir(), 'iga-solve-'));
    const remove = (): void => fs.rm(directory, { recursive: true, force: true, maxRetries: 3 }, () => {});
    return { options: { ...options, backend: { ...backend, directory } }, remove };
  } catch {
    // The solver meets the same fault, and explains it.
    return { options };
  }
}
