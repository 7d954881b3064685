// What a results page shows. The extension and the page each keep a copy, and apply the same updates to it.
import { formatCount, formatNumber } from '../../../solver/diagnostics/wording.ts';
import {
  applyEvent,
  restoreStreamed,
  startProgress,
  type Progress,
} from '../../../solver/process/progress.ts';
import type { Result, SolveEvent } from '../../../solver/results/result.ts';

export interface ResultsState {
  /** The last solve that got as far as a step. It may be the running one. */
  shown?: Result;
  /** The model has changed since `shown` was solved. */
  isStale: boolean;
  running?: Progress;
  /** A later solve that ended before its first step, and so did not replace `shown`. */
  setback?: Result;
}

export type ResultsUpdate =
  | SolveEvent
  | { type: 'begin'; title?: string }
  /** The result lacks what the events carried: see `omitStreamed`. */
  | { type: 'end'; result: Result }
  | { type: 'stale'; isStale: boolean };

export interface PageSettings {
  colourMap: string;
  contours: string;
}

export type ToResultsPage =
  | ResultsUpdate
  /** Replaces the state. `shown` is left out where it is the running solve's result. */
  | { type: 'state'; state: ResultsState; name: string; uri?: string; settings?: PageSettings };

export type FromResultsPage = { type: 'solve' } | { type: 'cancel' } | { type: 'report' } | { type: 'vtk' };

export function applyUpdate(state: ResultsState, update: ResultsUpdate): void {
  const { running } = state;
  if (update.type === 'stale') {
    state.isStale = update.isStale;
  } else if (update.type === 'begin') {
    state.running = startProgress(update.title);
    state.setback = undefined;
  } else if (update.type === 'end') {
    const result = running ? restoreStreamed(update.result, running) : update.result;
    state.running = undefined;
    if (result.steps.length > 0) state.shown = result;
    else state.setback = result;
  } else if (running) {
    applyEvent(running, update);
    if (running.result.steps.length > 0) state.shown = running.result;
  }
}

/** `712 unknowns, 0.03 s`. A solve that was cut short has no time. */
export function describeEffort({ unknowns, timings }: Result): string {
  const size = unknowns === undefined ? [] : [`${formatCount(unknowns)} unknown${unknowns === 1 ? '' : 's'}`];
  const time = 'total' in timings ? [`${formatNumber(timings.total, 2)} s`] : [];
  return [...size, ...time].join(', ');
}
