import { checkLoaded } from '../grammar/lowering/check.ts';
import { listDiagnostics, type LoadedModel } from '../grammar/lowering/load.ts';
import { hasErrors } from '../solver/diagnostics/diagnostic.ts';
import { byName } from '../solver/results/estimate.ts';
import type { KeptStep } from '../solver/results/kept-step.ts';
import type { Result, SolveEvent, Step } from '../solver/results/result.ts';
import { solveModel } from '../solver/solve.ts';
import type * as api from './api.cjs';
import { evaluatorOf } from './evaluate.ts';
import { contentsOf, published } from './model.ts';

export const solve: typeof api.solve = async (model, { signal, onProgress, threads, keep = 'all' } = {}) => {
  const { loaded, context } = contentsOf(model);
  if (keep !== 'all' && keep !== 'last') throw new TypeError("`keep` is 'all' or 'last'.");
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1))
    throw new RangeError('`threads` is a whole number from 1 up.');

  const kept: (KeptStep | undefined)[] = [];
  const onKept = (step: KeptStep): void => {
    if (keep === 'last' && kept.length > 0) kept[kept.length - 1] = undefined;
    kept.push(step);
  };
  const onEvent = async (event: SolveEvent): Promise<void> => {
    const progress = progressOf(event);
    if (progress) await onProgress?.(progress);
  };
  const result = hasErrors(loaded.diagnostics)
    ? refusalOf(loaded)
    : await solveModel(loaded.model, { signal, threads, onEvent, onKept });
  return {
    status: result.status,
    diagnostics: listDiagnostics([...loaded.diagnostics, ...result.diagnostics]).map(published),
    geometry: result.geometry,
    unknowns: result.unknowns,
    outputs: result.outputs,
    places: result.steps.at(-1)?.places ?? {},
    ...(result.estimates && { estimates: byName(result.estimates) }),
    steps: result.steps.map(stepOf),
    timings: result.timings,
    evaluate: evaluatorOf(context, kept),
  };
};

function refusalOf(loaded: LoadedModel): Result {
  const { diagnostics, summary } = checkLoaded(loaded, { quick: true });
  return { status: 'invalid', diagnostics, geometry: summary, outputs: {}, steps: [], timings: {} };
}

function stepOf({ t, outputs, places, residuals, balance, errors }: Step): api.Step {
  return {
    t,
    outputs,
    residuals,
    ...(places && { places }),
    ...(balance && { balance }),
    ...(errors && { errors }),
  };
}

function progressOf(event: SolveEvent): api.Progress | undefined {
  if (event.type === 'start') return { type: 'start', unknowns: event.unknowns, endTime: event.endTime };
  if (event.type === 'step') return { type: 'step', step: stepOf(event.step) };
  return event.type === 'iteration'
    ? { type: 'iteration', t: event.t, residuals: event.residuals }
    : undefined;
}
