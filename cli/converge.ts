import { InvalidArgumentError, type Command } from 'commander';
import { DEFAULT_BUDGET } from '../solver/accuracy/budget.ts';
import { byName } from '../solver/results/estimate.ts';
import { runConvergence } from '../solver/studies/run-convergence.ts';
import type { Study } from '../solver/studies/study.ts';
import { estimateTexts, runTable } from '../solver/studies/tables.ts';
import type { Invocation } from './outcome.ts';
import {
  runJson,
  studyFile,
  tableLines,
  withStudyOptions,
  type StudyFlags,
  type StudyKind,
} from './study-command.ts';

interface ConvergeFlags extends StudyFlags {
  time: number;
  memory: number;
  tolerance: number;
  refinements?: number;
}

function positiveNumber(text: string): number {
  if (Number.isFinite(Number(text)) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number above 0, without a unit.');
}

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number, 0 or more.');
}

export function addConverge(program: Command, { terminal, tell }: Invocation): void {
  const { seconds, gigabytes, tolerance } = DEFAULT_BUDGET;
  const command = program
    .command('converge')
    .description('refine the mesh, and estimate the limit and the error of each output')
    .option('--time <seconds>', 'stop within this time', positiveNumber, seconds)
    .option('--memory <gigabytes>', 'solve no mesh that is likely to need more', positiveNumber, gigabytes)
    .option('--tolerance <share>', 'stop once every relative error is below this', positiveNumber, tolerance)
    .option('--refinements <count>', "double the model's own mesh at most so many times", wholeNumber);
  withStudyOptions(command).action(async (file: string, flags: ConvergeFlags) =>
    tell(await studyFile(file, flags, terminal, convergence(flags))),
  );
}

function convergence({ time, memory, tolerance, refinements = Infinity }: ConvergeFlags): StudyKind {
  const budget = { seconds: time, gigabytes: memory, tolerance, refinements };
  return {
    run: (options) => runConvergence({ ...options, budget }),
    decisiveRuns: ({ runs }) => runs.filter(({ isOwn }) => isOwn),
    json: jsonOf,
    paragraphs: (study) => [tableLines(runTable(study)), estimateLines(study)],
  };
}

function jsonOf({ runs, estimates = [], ending }: Study): object {
  return {
    runs: runs.map((run) => ({ elements: run.elements, own: run.isOwn, used: run.isUsed, ...runJson(run) })),
    estimates: byName(estimates),
    ending,
  };
}

function estimateLines({ estimates = [] }: Study): string[] {
  const rows = estimates.map((estimate) => {
    const { limit, own, ownError } = estimateTexts(estimate);
    return [estimate.name, limit, own, ownError, estimate.remark];
  });
  return tableLines({ headings: ['', 'limit', 'own mesh', 'off by about', ''], rows });
}
