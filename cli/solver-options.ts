import { InvalidArgumentError, Option, type Command } from 'commander';
import type { SolveOptions } from '../solver/solve.ts';
import { wrongUsage } from './outcome.ts';

export interface SolverFlags {
  threads?: number;
  backend?: 'bundled' | 'petsc';
  ranks?: number;
  launcher?: string[];
  python?: string;
  sharedFolder?: string;
}

const MOST_THREADS = 256;
const MOST_RANKS = 100_000;

function countUpTo(most: number): (text: string) => number {
  return (text) => {
    if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
  };
}

/** Splits at spaces outside quotes. No shell reads the result. */
function words(text: string): string[] {
  const found = text.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  const isBalanced = !/["']/.test(text.replace(/"[^"]*"|'[^']*'/g, ''));
  if (found.length === 0 || !isBalanced)
    throw new InvalidArgumentError('Give a program and its arguments, with every quote closed.');
  return found.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** The options that choose how linear systems are solved. */
export function withSolverOptions(command: Command): Command {
  return command
    .option('--threads <count>', 'use at most so many threads', countUpTo(MOST_THREADS))
    .addOption(new Option('--backend <name>', 'who solves the linear systems').choices(['bundled', 'petsc']))
    .option('--ranks <count>', 'for petsc: the number of MPI processes (default: 1)', countUpTo(MOST_RANKS))
    .option('--launcher <command>', 'for petsc: the MPI launcher and its arguments (default: mpiexec)', words)
    .option('--python <program>', 'for petsc: a Python that has petsc4py')
    .option('--shared-folder <folder>', 'for petsc: a folder that rank 0 sees too');
}

export function solverOptionsOf(flags: SolverFlags): Pick<SolveOptions, 'threads' | 'backend'> {
  const { threads, backend, ranks, launcher, python, sharedFolder: directory } = flags;
  if (backend === 'petsc')
    return { threads, backend: { kind: 'petsc', ranks: ranks ?? 1, launcher, python, directory } };
  if ([ranks, launcher, python, directory].some((each) => each !== undefined)) {
    throw wrongUsage('--ranks, --launcher, --python and --shared-folder need --backend petsc.');
  }
  return { threads };
}
