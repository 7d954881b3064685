// What a study and a convergence check share: a run from its start to its end.
import { bySource, type Diagnostic } from '../diagnostics/diagnostic.ts';
import type { RunOptions, Solver } from '../process/client.ts';
import type { PlainOptions } from '../process/messages.ts';
import { applyEvent, describeProgress, startProgress } from '../process/progress.ts';
import type { Run, Study } from './study.ts';
import type { PreparedRun, PrepareRun } from './variant.ts';

export interface StudyOptions extends Pick<PlainOptions, 'threads' | 'backend'> {
  prepare: PrepareRun;
  startSolver: () => Solver;
  /** Replaces lets in every run. */
  set?: Record<string, string>;
  /** Aborting ends the solves in hand. The finished runs are kept. */
  signal?: AbortSignal;
  /** Called with the same object each time, as it fills in. */
  onChange?(study: Study): void;
}

/** Solves a prepared model, and writes its progress and its outcome into the run. */
export async function solveRun(
  run: Run,
  { model, diagnostics }: PreparedRun,
  solver: Solver,
  options: RunOptions,
  onChange: () => void,
): Promise<void> {
  const progress = startProgress();
  run.status = 'running';
  onChange();
  const result = await solver.solve(model, {
    ...options,
    onEvent(event) {
      applyEvent(progress, event);
      run.unknowns = progress.result.unknowns;
      if (progress.refining) run.isAdapted = true;
      run.progress = describeProgress(progress).toLowerCase();
      onChange();
    },
  });
  // The outputs of a step on the way are not those of the end, and must not stand beside them.
  const last = result.steps.at(-1);
  const reachedEnd =
    result.status === 'solved' || (result.status === 'invalid' && last?.t === progress.endTime);
  run.status = result.status;
  run.progress = undefined;
  run.outputs = reachedEnd || !last ? result.outputs : {};
  run.errors = reachedEnd ? last?.errors : undefined;
  run.errorShare = last?.errorShare;
  // Coarse meshes are solved on purpose here, so that warning is kept apart.
  run.coarseness = result.diagnostics.find(({ code }) => code === 'coarse-mesh');
  run.diagnostics = [...diagnostics, ...result.diagnostics.filter((each) => each !== run.coarseness)];
  run.seconds = result.timings.total;
}

/** The runs' diagnostics, each kind at each place once. One that not all runs have names the first that does. */
export function gatherDiagnostics(runs: readonly Run[], describe: (run: Run) => string): Diagnostic[] {
  const found = runs.flatMap((run) => run.diagnostics.map((diagnostic) => ({ run, diagnostic })));
  const groups = Map.groupBy(found, ({ diagnostic: { code, line, column } }) => `${code} ${line}:${column}`);
  const finished = runs.filter(({ status }) => ['solved', 'failed', 'invalid'].includes(status)).length;
  return [...groups.values()]
    .map((group) => {
      const [{ run, diagnostic }] = group;
      const count = new Set(group.map((each) => each.run)).size;
      if (count >= finished && group.every((each) => each.diagnostic.message === diagnostic.message))
        return diagnostic;
      const others = count > 1 ? ` (and in ${count - 1} more ${count === 2 ? 'run' : 'runs'})` : '';
      return {
        ...diagnostic,
        message: `With ${describe(run)}${others}: ${diagnostic.message}`,
        fixes: undefined,
      };
    })
    .sort(bySource);
}

export function ranOutOfMemory({ diagnostics }: Run): boolean {
  return diagnostics.some(({ code }) => code === 'out-of-memory');
}
