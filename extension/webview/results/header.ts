import { formatNumber } from '../../../solver/diagnostics/wording.ts';
import { describeProgress, fractionDone } from '../../../solver/process/progress.ts';
import type { Result } from '../../../solver/results/result.ts';
import { button } from '../shared/controls.ts';
import { faultNotices, notice } from '../shared/diagnostics.ts';
import { box, element, fill } from '../shared/dom.ts';
import { IS_IN_EDITOR, send } from '../shared/host.ts';
import { remembered } from './display.ts';
import type { Part } from './part.ts';
import { describeEffort, type FromResultsPage, type ResultsState } from './state.ts';

function summary({ running, shown, setback, isStale }: ResultsState): string {
  if (running) return `${describeProgress(running)}…`;
  if (!shown) return setback ? 'Not solved' : 'No results yet';
  if (isStale) return 'Out of date: the model has changed';
  return `${shown.meshes ? `Mesh ${shown.meshes.length}: ` : ''}${describeEffort(shown)}`;
}

/** Why the page shows less than a whole, current solve. */
function outcome(shown?: Result, setback?: Result): string | undefined {
  if (setback) {
    const what = {
      invalid: 'The last solve found errors.',
      failed: 'The solve failed.',
      cancelled: 'The solve was cancelled.',
      solved: '',
    };
    if (shown) return `${what[setback.status]} These are the results of the solve before it.`;
    return setback.status === 'cancelled' ? what.cancelled : undefined;
  }
  if (shown?.status !== 'failed' && shown?.status !== 'cancelled') return undefined;
  if (shown.meshes) {
    const stop = shown.status === 'cancelled' ? 'Cancelled' : 'Stopped';
    return `${stop} before the accuracy was confirmed. Mesh ${shown.meshes.length} is shown, with its errors as estimated so far.`;
  }
  const reached = `t = ${formatNumber(shown.steps.at(-1)!.t)}`;
  return `${shown.status === 'cancelled' ? 'Cancelled' : 'Stopped'} after ${reached}. The steps up to there converged, and are shown.`;
}

/** The title, the state of the solve, and what went wrong. */
export function createHeader(): Part {
  const title = element('h1');
  const status = element('p', { className: 'status muted', role: 'status' });
  const bar = element('progress', { max: 1, ariaLabel: 'Progress of the solve' });
  const notices = element('div', { className: 'notices', ariaLive: 'polite' });
  let request: FromResultsPage['type'] = 'solve';
  const action = button('Solve', () => send<FromResultsPage>({ type: request }));
  action.hidden = !IS_IN_EDITOR;

  const showNotices = remembered((shown?: Result, setback?: Result) => {
    const text = outcome(shown, setback);
    fill(
      notices,
      text !== undefined && notice('warning', text),
      ...faultNotices((setback ?? shown)?.diagnostics ?? []),
    );
  });

  return {
    element: element(
      'header',
      { className: 'top' },
      box('heading', box('titles', title, status), action),
      bar,
      notices,
    ),
    update({ state, name }) {
      const { running, shown, setback, isStale } = state;
      title.textContent = (running?.result ?? shown ?? setback)?.title ?? name;
      // A screen reader hears how a solve ends, and not each iteration.
      status.ariaLive = running ? 'off' : 'polite';
      status.textContent = summary(state);
      status.classList.toggle('stale', isStale && !running);
      request = running ? 'cancel' : 'solve';
      action.textContent = running ? 'Cancel' : 'Solve';
      action.classList.toggle('primary', !running && (isStale || !shown));
      bar.classList.toggle('idle', !running);
      const done = running ? fractionDone(running) : 1;
      if (done > 0) bar.value = done;
      else bar.removeAttribute('value');
      showNotices(running ? undefined : shown, setback);
    },
  };
}
