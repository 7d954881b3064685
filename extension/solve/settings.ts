import * as vscode from 'vscode';
import type { PlainOptions } from '../../solver/process/messages.ts';

/** How this machine solves. PETSc is an outside program, so an untrusted workspace gets the bundled solver. */
export function solverSettings(): Pick<PlainOptions, 'threads' | 'backend'> {
  const settings = vscode.workspace.getConfiguration('iga');
  const count = (key: string): number | undefined => {
    const value = settings.get<number>(key);
    return value !== undefined && Number.isInteger(value) && value > 0 ? value : undefined;
  };
  const threads = count('solver.threads');
  if (settings.get('solver.backend') !== 'petsc' || !vscode.workspace.isTrusted) return { threads };
  const launcher = settings.get<string[]>('petsc.launcher');
  return {
    threads,
    backend: {
      kind: 'petsc',
      ranks: count('petsc.ranks') ?? 2,
      launcher: launcher?.length ? [...launcher] : undefined,
      python: settings.get<string>('petsc.python') || undefined,
      directory: settings.get<string>('petsc.directory') || undefined,
    },
  };
}
