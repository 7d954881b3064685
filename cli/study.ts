import type { Command } from 'commander';
import { runStudy } from '../solver/studies/run-study.ts';
import { describeSeries, type Study } from '../solver/studies/study.ts';
import { ratesOf, runTable } from '../solver/studies/tables.ts';
import type { Invocation } from './outcome.ts';
import {
  runJson,
  studyFile,
  tableLines,
  withStudyOptions,
  type StudyFlags,
  type StudyKind,
} from './study-command.ts';

const STUDY: StudyKind = {
  run: runStudy,
  decisiveRuns: ({ runs }) => runs,
  json: (study) => ({
    runs: study.runs.map((run) => ({ set: run.set, ...runJson(run) })),
    rates: ratesOf(study),
  }),
  paragraphs: (study) => [tableLines(runTable(study)), rateLines(study)],
};

export function addStudy(program: Command, { terminal, tell }: Invocation): void {
  withStudyOptions(program.command('study'))
    .description("solve every combination of a model's `study` block")
    .action(async (file: string, flags: StudyFlags) => tell(await studyFile(file, flags, terminal, STUDY)));
}

function rateLines(study: Study): string[] {
  const rows = ratesOf(study).map(({ quantity, set, observed, theory }) => [
    quantity,
    describeSeries(set),
    observed.toFixed(2),
    String(theory ?? ''),
  ]);
  const headings = ['', '', 'observed', 'theory'];
  return rows.length > 0 ? ['Rates between the two finest meshes', ...tableLines({ headings, rows })] : [];
}
