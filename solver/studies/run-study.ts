import os from 'node:os';
import { spareMemory } from '../accuracy/memory.ts';
import { hasErrors, START_OF_FILE } from '../diagnostics/diagnostic.ts';
import { Pool } from '../process/pool.ts';
import { codes } from './codes.ts';
import { gatherDiagnostics, ranOutOfMemory, solveRun, type StudyOptions } from './runs.ts';
import { describeSet, markCancelled, newRun, newStudy, type Run, type Study } from './study.ts';
import type { StudyAxis } from './variant.ts';

const NO_STUDY =
  'The model has no study. Name the lets to vary, as in: study { N: [4, 8, 16] }. A convergence check needs none.';

interface Combination {
  run: Run;
  /** The text of each value. */
  set: Record<string, string>;
}

/** Solves every combination of the model's `study` block, several at a time. A run that fails costs no other. */
export async function runStudy(options: StudyOptions): Promise<Study> {
  const { prepare, set = {}, signal, backend } = options;
  const began = performance.now();
  const base = await prepare({ set });
  const study = newStudy('study', base.model.title);
  if (base.hasFaultyText || !base.study) {
    const diagnostics = base.hasFaultyText
      ? base.diagnostics
      : [codes.error('no-study', START_OF_FILE, NO_STUDY)];
    return { ...study, status: 'invalid', diagnostics };
  }
  const axes = pinned(base.study, set);
  const combinations = combinationsOf(axes);
  study.axes = axes.map(({ name, labels }) => ({ name, labels }));
  study.runs = combinations.map(({ run }) => run);
  const onChange = (): void => options.onChange?.(study);
  const onFinish = (): void => {
    study.diagnostics = gatherDiagnostics(study.runs, (run) => describeSet(run.set));
    // Where the mesh is not what is studied, a coarse one spoils the whole.
    const [{ coarseness, unknowns }] = study.runs;
    if (coarseness && study.runs.every((run) => run.coarseness && run.unknowns === unknowns))
      study.diagnostics.push(coarseness);
    study.seconds = (performance.now() - began) / 1000;
    onChange();
  };
  onChange();

  const cores = options.threads ?? os.availableParallelism();
  async function solveAll(chosen: readonly Combination[], jobs: number): Promise<void> {
    const pool = new Pool({ cores, bytes: spareMemory(), jobs }, options.startSolver);
    try {
      for (const [index, { run, ...variant }] of chosen.entries()) {
        if (signal?.aborted) break;
        const prepared = await prepare({ set: { ...set, ...variant.set } });
        Object.assign(run, { elements: prepared.elements, theory: prepared.theory });
        if (hasErrors(prepared.diagnostics)) {
          Object.assign(run, { status: 'invalid', diagnostics: prepared.diagnostics });
          onFinish();
          continue;
        }
        await pool.start(prepared.bytes, chosen.length - index, async ({ solver, threads }) => {
          await solveRun(run, prepared, solver, { threads, backend, signal }, onChange);
          onFinish();
        });
      }
    } finally {
      await pool.drain();
    }
  }

  // PETSc's ranks are the user's share of the machine already.
  const jobs = backend ? 1 : cores;
  await solveAll(combinations, jobs);
  // The memory that a run lacked may have been its neighbours'.
  const starved = combinations.filter(({ run }) => ranOutOfMemory(run));
  if (jobs > 1) await solveAll(starved, 1);

  if (signal?.aborted) markCancelled(study);
  else study.status = 'done';
  onFinish();
  return study;
}

/** A `let` that is set from outside keeps that one value, and yields the abscissa to the next. */
function pinned(axes: readonly StudyAxis[], set: Record<string, string>): StudyAxis[] {
  const isSet = ({ name }: StudyAxis): boolean => Object.hasOwn(set, name);
  const fixed = axes.filter(isSet).map((axis) => {
    const text = set[axis.name].trim();
    const known = axis.labels[axis.values.indexOf(text)];
    return {
      ...axis,
      values: [text],
      labels: [known ?? (Number.isFinite(Number(text)) ? Number(text) : text)],
    };
  });
  return [...axes.filter((axis) => !isSet(axis)), ...fixed];
}

/** The first name varies slowest, so that a study over meshes has all its quick runs first. */
function combinationsOf(axes: readonly StudyAxis[]): Combination[] {
  return axes.reduce<Combination[]>(
    (earlier, { name, values, labels }) =>
      earlier.flatMap(({ run, set }) =>
        values.map((value, index) => ({
          run: newRun({ ...run.set, [name]: labels[index] }),
          set: { ...set, [name]: value },
        })),
      ),
    [{ run: newRun(), set: {} }],
  );
}
