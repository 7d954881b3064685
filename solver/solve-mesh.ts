import { setImmediate } from 'node:timers/promises';
import { analysesOf } from './analysis/analyses.ts';
import { codes } from './analysis/codes.ts';
import { summaryOf, type Preparation } from './analysis/prepare.ts';
import { endTimeOf } from './analysis/schedule.ts';
import { Stepping } from './analysis/stepping.ts';
import { Stopwatch } from './analysis/stopwatch.ts';
import { checkedProblem } from './check.ts';
import {
  DiagnosticLog,
  hasErrors,
  ModelError,
  SolveError,
  START_OF_FILE,
  type Diagnostic,
  type Report,
  type Source,
} from './diagnostics/diagnostic.ts';
import { formatNumber } from './diagnostics/wording.ts';
import type { Geometry } from './geometry/geometry.ts';
import { OutOfMemoryError } from './linear/linear-solver.ts';
import type { SparseMatrix } from './linear/matrix.ts';
import { PetscError } from './linear/petsc/backend.ts';
import type { LinearSolverOptions } from './linear/solvers.ts';
import type { Model } from './model/model.ts';
import type { Plan, Problem, Setup } from './problem/problem.ts';
import type { Indication } from './results/indicator/indicator.ts';
import type { KeptStep } from './results/kept-step.ts';
import { Queries } from './results/queries.ts';
import type { Result, SolveEvent } from './results/result.ts';

/** What a solve has built by the time of its plan, as plain data. */
export interface Groundwork {
  /** With its regions laid out. */
  model: Model;
  geometry: Geometry;
  diagnostics: Diagnostic[];
}

export interface SolveOptions extends Pick<LinearSolverOptions, 'threads' | 'backend'> {
  /** Samples the fields for pictures: in single precision for `true`. */
  pictures?: boolean | 'double';
  /** The solve waits for what this returns, so that a caller can pass events on as they come. */
  onEvent?(event: SolveEvent): void | Promise<void>;
  /** Sees each matrix of the free rows before it is factorised. */
  onMatrix?: (matrix: SparseMatrix) => void;
  /** Sees the size of the solve before anything is allocated for it. What it throws ends the solve, and is passed on. */
  onPlan?: (plan: Plan, groundwork: Groundwork) => void;
  /** From a solve of the same model that ended at its plan. It is not built again. */
  groundwork?: Groundwork;
  /** Is given the error indicator's findings, after the last step. */
  onIndication?: (indication: Indication) => void;
  /** Is given each step's solution, in a form that lasts. */
  onKept?: (step: KeptStep) => void;
  /** Looked at after each event. The result is then `cancelled`, with the steps that had converged. */
  signal?: { readonly aborted: boolean };
}

/** Between events, the event loop gets a turn this often, so that timers and signals are heard. */
const MILLISECONDS_PER_TURN = 20;

/** Solves a model on the mesh that `prepareMesh` gives. Its faults, and a solve that fails, are told in the result and never thrown. */
export async function solveMesh(
  model: Model,
  prepareMesh: (report: Report) => Preparation,
  options: SolveOptions,
): Promise<Result> {
  const stopwatch = new Stopwatch();
  const log = new DiagnosticLog();
  const result: Result = {
    status: 'solved',
    title: model.title,
    diagnostics: log.diagnostics,
    outputs: {},
    steps: [],
    timings: {},
  };
  let attempt: Result['unconverged'];
  try {
    let told = 0;
    let lastTurn = performance.now();
    for (const event of solveEvents(model, prepareMesh, options, stopwatch, log, result)) {
      if (event.type === 'start') Object.assign(result, { unknowns: event.unknowns, picture: event.picture });
      if (event.type === 'iteration') attempt = { t: event.t, residuals: event.residuals };
      if (event.type === 'step') {
        result.steps.push(event.step);
        event.diagnostics = log.diagnostics.slice(told);
        told = log.diagnostics.length;
      }
      await options.onEvent?.(event);
      if (performance.now() - lastTurn > MILLISECONDS_PER_TURN) {
        await setImmediate();
        lastTurn = performance.now();
      }
      if (options.signal?.aborted && result.steps.at(-1)?.t !== endTimeOf(model)) {
        result.status = 'cancelled';
        break;
      }
    }
    if (result.status === 'solved' && hasErrors(log.diagnostics)) result.status = 'invalid';
  } catch (error) {
    const fault = asFault(error, model.meshes[0]?.source ?? model.formulation?.source ?? START_OF_FILE);
    log.report(fault.diagnostic);
    result.status = fault instanceof SolveError ? 'failed' : 'invalid';
    if (result.status === 'failed' && attempt && attempt.t > (result.steps.at(-1)?.t ?? 0))
      result.unconverged = attempt;
  }
  return { ...result, outputs: result.steps.at(-1)?.outputs ?? result.outputs, timings: stopwatch.timings() };
}

function* solveEvents(
  model: Model,
  prepareMesh: (report: Report) => Preparation,
  options: SolveOptions,
  stopwatch: Stopwatch,
  log: DiagnosticLog,
  result: Result,
): Generator<SolveEvent> {
  yield { type: 'phase', name: 'Building the mesh' };
  const prepared = stopwatch.time('setup', () => prepareMesh(log.report));
  const { geometry, setup, plan } = prepared;
  result.geometry = geometry && summaryOf(geometry);
  if (geometry && setup && plan)
    options.onPlan?.(plan, { model: setup.model, geometry, diagnostics: log.diagnostics });
  const { problem, finalOffset } = stopwatch.time('setup', () => checkedProblem(prepared)) ?? {};
  const unfinished = log.diagnostics.find(({ code }) => code === 'geometry-only');
  if (unfinished) unfinished.severity = 'error';
  if (!prepared.setup || !problem || hasErrors(log.diagnostics)) return;

  yield { type: 'phase', name: 'Solving' };
  const { threads, backend, onMatrix, onKept, onIndication } = options;
  const pictures = options.pictures === true ? 'single' : options.pictures || undefined;
  const solver = { threads, backend };
  const stepping = new Stepping(
    prepared.setup,
    problem,
    { solver, stopwatch, onMatrix, onKept, onIndication, pictures },
    finalOffset,
  );
  try {
    yield* stepping.run(analysesOf(problem, model), result.geometry!);
  } catch (error) {
    // An unstable pair may well be singular, and then its inf-sup constant is what explains it.
    if (error instanceof SolveError && result.steps.length === 0)
      result.outputs = infSupOutputs(prepared.setup, problem);
    throw error;
  }
}

function infSupOutputs(setup: Setup, problem: Problem): Result['outputs'] {
  const queries = new Queries(setup, problem);
  const entries = setup.model.outputs.flatMap(({ name, value }) => {
    const number = Array.isArray(value) ? undefined : queries.valueOfSpaces(value, setup.variables);
    return Number.isFinite(number) ? [[name, number]] : [];
  });
  return Object.fromEntries(entries);
}

/** Rethrows what is neither the model's fault nor the machine's. */
function asFault(error: unknown, source: Source): ModelError {
  if (error instanceof ModelError) return error;
  if (error instanceof PetscError) return codes.failure('backend-failed', START_OF_FILE, error.message);
  const remedy =
    'Use fewer elements or a lower degree, or solve on a cluster with `--backend petsc`, which needs MPI, petsc4py and MUMPS.';
  if (error instanceof OutOfMemoryError) {
    const [needed, available] = [error.neededBytes, error.availableBytes].map((bytes) =>
      formatNumber(bytes / 1e9, 3),
    );
    return codes.failure(
      'out-of-memory',
      source,
      `The solver needs ${needed} GB of memory, and ${available} GB are available. ${remedy}`,
    );
  }
  if (error instanceof RangeError && /allocation failed|typed array length/i.test(error.message)) {
    return codes.failure('out-of-memory', source, `The solver ran out of memory. ${remedy}`);
  }
  throw error;
}
