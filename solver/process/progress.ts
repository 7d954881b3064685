import { formatNumber } from '../diagnostics/wording.ts';
import type { Result, SolveEvent } from '../results/result.ts';

/** A running solve, as far as its events have told. */
export interface Progress {
  /** What is left if the solve is cancelled now. */
  result: Result;
  phase?: string;
  /** How far `accuracy` has got, in words. */
  refining?: string;
  /** A finer mesh whose steps are arriving. It replaces `result` only together with its estimates. */
  next?: Result;
  endTime?: number;
  /** Newton's method on the step that has not converged yet. */
  iteration?: { t: number; residuals: number[] };
}

export function startProgress(title?: string): Progress {
  return { result: { status: 'cancelled', title, diagnostics: [], outputs: {}, steps: [], timings: {} } };
}

export function applyEvent(progress: Progress, event: SolveEvent): void {
  if (event.type === 'start' && progress.result.steps.length > 0)
    progress.next = startProgress(progress.result.title).result;
  const result = progress.next ?? progress.result;
  switch (event.type) {
    case 'phase':
      progress.phase = event.name;
      break;
    case 'refining':
      progress.refining = event.text;
      break;
    case 'estimates':
      progress.result = { ...result, estimates: event.estimates, meshes: event.meshes };
      progress.next = undefined;
      break;
    case 'start':
      progress.endTime = event.endTime;
      result.geometry = event.geometry;
      result.unknowns = event.unknowns;
      result.picture = event.picture;
      break;
    case 'iteration':
      progress.iteration = event;
      break;
    case 'step':
      progress.iteration = undefined;
      result.steps.push(event.step);
      result.diagnostics.push(...(event.diagnostics ?? []));
      result.outputs = event.step.outputs;
  }
}

/** The share of the load history that has converged. */
export function fractionDone({ result, endTime, refining }: Progress): number {
  return endTime && !refining ? (result.steps.at(-1)?.t ?? 0) / endTime : 0;
}

export function describeProgress({ result, phase, refining, iteration }: Progress): string {
  if (refining) return refining;
  const isStepping = result.steps.length > 0 || (iteration?.residuals.length ?? 0) > 1;
  if (!isStepping) return phase ?? 'Starting';
  const step = `Step ${result.steps.length + 1}`;
  return iteration
    ? `${step}, t = ${formatNumber(iteration.t, 4)}, iteration ${iteration.residuals.length}`
    : step;
}

/** Pictures are most of a result. Those that the events have carried need not travel again. */
export function omitStreamed(result: Result, { result: streamed }: Progress): Result {
  return {
    ...result,
    picture: result.picture === streamed.picture ? undefined : result.picture,
    steps: result.steps.map((step, index) =>
      step.frame === streamed.steps[index]?.frame ? { ...step, frame: undefined } : step,
    ),
  };
}

/** Undoes `omitStreamed`, on the side that received the events. */
export function restoreStreamed(result: Result, { result: streamed }: Progress): Result {
  return {
    ...result,
    picture: result.picture ?? streamed.picture,
    steps: result.steps.map((step, index) => ({
      ...step,
      frame: step.frame ?? streamed.steps[index]?.frame,
    })),
  };
}
