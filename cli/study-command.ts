// What `iga study` and `iga converge` share: their options, their progress, their files and their JSON.
import path from 'node:path';
import type { Command } from 'commander';
import { studyReport } from '../extension/webview/report/study-report.ts';
import { prepareRun } from '../grammar/lowering/prepare-run.ts';
import { writeAtomically } from '../solver/formats/atomic-write.ts';
import { csvText } from '../solver/formats/csv.ts';
import { SolverProcess } from '../solver/process/client.ts';
import type { StudyOptions } from '../solver/studies/runs.ts';
import { describeElements, describeSet, type Run, type Study } from '../solver/studies/study.ts';
import { describeStudy, runCells, type Table } from '../solver/studies/tables.ts';
import { loadInput, readInput, withModelOptions, type InputOptions } from './input.ts';
import { briefly, EXIT, type ExitStatus, type Outcome } from './outcome.ts';
import { Progress } from './progress.ts';
import { solverOptionsOf, withSolverOptions, type SolverFlags } from './solver-options.ts';
import { interruptibly } from './solving.ts';
import { table } from './summary.ts';
import type { Terminal } from './terminal.ts';
import { attemptWrite, checkTargets } from './writing.ts';

export interface StudyFlags extends InputOptions, SolverFlags {
  html?: string;
  csv?: string;
}

/** What sets one of the two commands apart. */
export interface StudyKind {
  run(options: StudyOptions): Promise<Study>;
  /** The runs whose failure is the command's. */
  decisiveRuns(study: Study): Run[];
  json(study: Study): object;
  /** Those below the title and the status. */
  paragraphs(study: Study): string[][];
}

export function withStudyOptions(command: Command): Command {
  withModelOptions(command)
    .argument('<model>', 'an .iga file')
    .option('--html <file>', 'write the charts and tables as one self-contained page')
    .option('--csv <file>', 'write a row for each run');
  return withSolverOptions(command);
}

export async function studyFile(
  file: string,
  flags: StudyFlags,
  terminal: Terminal,
  kind: StudyKind,
): Promise<Outcome> {
  const solver = solverOptionsOf(flags);
  const { source, inputs } = loadInput(readInput(file), flags);
  checkTargets(
    [flags.html, flags.csv].filter((each) => each !== undefined),
    inputs,
  );

  const progress = new Progress(terminal);
  const study = await interruptibly((signal) =>
    kind.run({
      ...solver,
      prepare: (variant) => prepareRun({ ...variant, text: source.text, path: inputs[0] }),
      startSolver: () => new SolverProcess(),
      set: Object.fromEntries(flags.set ?? []),
      signal,
      onChange: (changed) => progress.show(progressLine(changed)),
    }),
  ).finally(() => progress.clear());
  if (study.status === 'invalid') return { status: EXIT.invalid, diagnostics: study.diagnostics, source };

  const heading = [...(study.title ? [study.title] : []), describeStudy(study)];
  const paragraphs = kind.paragraphs(study).filter((lines) => lines.length > 0);
  const outcome = {
    status: statusOf(study, kind.decisiveRuns(study)),
    diagnostics: [...study.diagnostics],
    source,
    json: kind.json(study),
    lines: [...heading, ...paragraphs.flatMap((lines) => ['', ...lines])],
  };
  const save = (target: string | undefined, contents: () => string): void => {
    if (target === undefined) return;
    const fault = attemptWrite(() => writeAtomically(target, contents(), inputs));
    if (fault) {
      outcome.diagnostics.push(fault);
      outcome.status ||= EXIT.usage;
    } else {
      outcome.lines.push(`Wrote ${target}`);
    }
  };
  save(flags.html, () => studyReport(study, path.basename(file)));
  save(flags.csv, () => csvText(runCells(study)));
  return outcome;
}

function statusOf(study: Study, runs: readonly Run[]): ExitStatus {
  const hasNothing = !study.runs.some(({ status }) => status === 'solved' || status === 'invalid');
  if (study.status === 'cancelled' || hasNothing || runs.some(({ status }) => status === 'failed'))
    return EXIT.failed;
  return runs.some(({ status }) => status === 'invalid') ? EXIT.invalid : EXIT.done;
}

function progressLine(study: Study): string {
  const run = study.runs.find(({ status }) => status === 'running');
  if (!run) return describeStudy(study);
  const name = study.kind === 'study' ? describeSet(run.set) : `${describeElements(run)} elements`;
  return `${describeStudy(study)}; ${name}: ${run.progress ?? 'starting'}`;
}

export function tableLines({ headings, rows }: Table): string[] {
  return rows.length > 0 ? table([headings, ...rows]) : [];
}

export function runJson({ status, unknowns, outputs, errors, seconds, diagnostics }: Run): object {
  return { status, unknowns, outputs, errors, seconds, diagnostics: diagnostics.map(briefly) };
}
