import type { Command } from 'commander';
import { checkLoaded } from '../grammar/lowering/check.ts';
import { listDiagnostics } from '../grammar/lowering/load.ts';
import { hasErrors } from '../solver/diagnostics/diagnostic.ts';
import type { RunOptions } from '../solver/process/client.ts';
import { byName } from '../solver/results/estimate.ts';
import type { Result } from '../solver/results/result.ts';
import { loadInput, readInput, withModelOptions, type InputOptions, type ModelInput } from './input.ts';
import { EXIT, type ExitStatus, type Invocation, type Outcome } from './outcome.ts';
import { Progress } from './progress.ts';
import { ResultFiles, withFileOptions, type FileFlags } from './result-files.ts';
import { solverOptionsOf, withSolverOptions, type SolverFlags } from './solver-options.ts';
import { solveSafely } from './solving.ts';
import { resultLines } from './summary.ts';
import type { Terminal } from './terminal.ts';

type SolveFlags = InputOptions & FileFlags & SolverFlags;

const STATUSES: Record<Result['status'], ExitStatus> = {
  solved: EXIT.done,
  invalid: EXIT.invalid,
  failed: EXIT.failed,
  cancelled: EXIT.failed,
};

export function addSolve(program: Command, { terminal, tell }: Invocation): void {
  withSolverOptions(withFileOptions(withModelOptions(program.command('solve'))))
    .description('solve a model and print its outputs')
    .argument('<model>', 'an .iga file')
    .action(async (file: string, flags: SolveFlags) => tell(await solveFile(file, flags, terminal)));
}

async function solveFile(file: string, flags: SolveFlags, terminal: Terminal): Promise<Outcome> {
  const solver = solverOptionsOf(flags);
  const input = loadInput(readInput(file), flags);
  const { source } = input;
  const files = new ResultFiles(flags, input.inputs);
  if (hasErrors(input.diagnostics)) {
    const { diagnostics, summary } = checkLoaded(input, { quick: true });
    return { status: EXIT.invalid, diagnostics, source, json: { geometry: summary } };
  }
  const result = await solveInput(input, { ...solver, ...files.solveOptions }, terminal);
  await files.write(result);
  return {
    status: STATUSES[result.status] || (hasErrors(files.faults) ? EXIT.usage : EXIT.done),
    diagnostics: [...result.diagnostics, ...files.faults],
    source,
    json: jsonOf(result),
    lines: [...resultLines(result), ...files.written.map((target) => `Wrote ${target}`)],
  };
}

async function solveInput(input: ModelInput, options: RunOptions, terminal: Terminal): Promise<Result> {
  const progress = new Progress(terminal);
  try {
    const result = await solveSafely(input.model, { ...options, onEvent: progress.onSolveEvent });
    return { ...result, diagnostics: listDiagnostics([...input.diagnostics, ...result.diagnostics]) };
  } finally {
    progress.clear();
  }
}

function jsonOf({ geometry, unknowns, outputs, steps, timings, estimates, meshes, ending }: Result): object {
  const places = steps.at(-1)?.places;
  return {
    geometry,
    unknowns,
    outputs,
    places,
    estimates: estimates && byName(estimates),
    meshes,
    ending,
    steps: steps.map(({ frame: _frame, ...step }) => step),
    timings,
  };
}
