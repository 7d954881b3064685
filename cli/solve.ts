import type { Command } from 'commander';
import { checkLoaded } from '../language-server/model/check.ts';
import { listDiagnostics } from '../language-server/model/load.ts';
import { hasErrors } from '../solver/diagnostics/diagnostic.ts';
import type { Result } from '../solver/results/result.ts';
import { solveModel } from '../solver/solve.ts';
import { loadInput, readInput, withModelOptions, type InputOptions, type ModelInput } from './input.ts';
import { EXIT, wrongUsage, type ExitStatus, type Outcome, type Session } from './outcome.ts';
import { Progress } from './progress.ts';
import { RESULT_FILES, type ResultFormat } from './result-files.ts';
import { resultLines } from './summary.ts';
import type { Terminal } from './terminal.ts';
import { checkTargets, unwritable } from './writing.ts';

type SolveOptions = InputOptions & Partial<Record<ResultFormat, string>>;

const STATUSES: Record<Result['status'], ExitStatus> = {
  solved: EXIT.done,
  invalid: EXIT.invalid,
  failed: EXIT.failed,
  cancelled: EXIT.failed,
};

export function addSolve(program: Command, { terminal, tell }: Session): void {
  withModelOptions(program.command('solve'))
    .description('solve a model and print its outputs')
    .argument('<model>', 'an .iga file')
    .option('--html <file>', 'write the results page as one self-contained file')
    .option('--vtk <file>', 'write the fields for ParaView: the last step to a .vtu, every step to a .pvd')
    .option('--csv <file>', 'write the outputs, a row for each step')
    .action(async (file: string, options: SolveOptions) => tell(await solveFile(file, options, terminal)));
}

async function solveFile(file: string, options: SolveOptions, terminal: Terminal): Promise<Outcome> {
  const input = loadInput(readInput(file), options);
  const targets = targetsOf(options);
  checkTargets([...targets.values()], input.inputs);
  if (options.vtk !== undefined && !/\.(vtu|pvd)$/i.test(options.vtk)) {
    throw wrongUsage(
      'ParaView goes by the ending, so give --vtk a .vtu file for the last step, or a .pvd file for every step.',
    );
  }
  if (hasErrors(input.diagnostics)) {
    const { diagnostics, summary } = checkLoaded(input);
    return { status: EXIT.invalid, diagnostics, source: input.source, json: { geometry: summary } };
  }
  const result = await solveInput(input, targets, terminal);
  const outcome = outcomeOf(result, input);
  for (const [format, target] of result.steps.length > 0 ? targets : []) {
    try {
      await RESULT_FILES[format](target, result, input.inputs);
      outcome.lines?.push(`Wrote ${target}`);
    } catch (error) {
      // The numbers of a long solve are still printed.
      const fault = unwritable(error);
      if (!fault) throw error;
      outcome.diagnostics.push(fault);
      outcome.status ||= EXIT.usage;
    }
  }
  return outcome;
}

function targetsOf(options: SolveOptions): Map<ResultFormat, string> {
  const targets = new Map<ResultFormat, string>();
  for (const format of Object.keys(RESULT_FILES) as ResultFormat[]) {
    if (options[format] !== undefined) targets.set(format, options[format]);
  }
  return targets;
}

async function solveInput(
  input: ModelInput,
  targets: Map<ResultFormat, string>,
  terminal: Terminal,
): Promise<Result> {
  const progress = new Progress(terminal);
  try {
    const pictures = targets.has('html') || targets.has('vtk');
    const result = await solveModel(input.model, { pictures, onEvent: progress.onSolveEvent });
    return { ...result, diagnostics: listDiagnostics([...input.diagnostics, ...result.diagnostics]) };
  } finally {
    progress.clear();
  }
}

function outcomeOf(result: Result, { source }: ModelInput): Outcome {
  const { status, diagnostics, geometry, unknowns, timings } = result;
  const steps = result.steps.map(({ t, residuals, outputs, balance, errors }) => ({
    t,
    residuals,
    outputs,
    balance,
    errors,
  }));
  const json = { geometry, unknowns, outputs: result.outputs, steps, timings };
  return {
    status: STATUSES[status],
    diagnostics: [...diagnostics],
    source,
    json,
    lines: resultLines(result),
  };
}
