import type { Result } from '../../../solver/results/result.ts';
import { applyUpdate, type ResultsState, type ToResultsPage } from '../results/state.ts';
import { standaloneHtml } from './html.ts';

/** The editor's results page as one self-contained HTML file. `name` heads it if the model has no title. */
export function renderReport(result: Result, name = 'Results'): string {
  const state: ResultsState = { isStale: false };
  applyUpdate(state, { type: 'end', result });
  const message: ToResultsPage = { type: 'state', state, name };
  return standaloneHtml('results', result.title ?? name, [message]);
}
