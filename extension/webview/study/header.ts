import type { Diagnostic } from '../../../solver/diagnostics/diagnostic.ts';
import { csvText } from '../../../solver/formats/csv.ts';
import { fractionFinished, type Study } from '../../../solver/studies/study.ts';
import { describeStudy, runCells } from '../../../solver/studies/tables.ts';
import { button, menu, menuItem } from '../shared/controls.ts';
import { faultNotices } from '../shared/diagnostics.ts';
import { box, element, fill } from '../shared/dom.ts';
import { IS_IN_EDITOR, saveFile, send } from '../shared/host.ts';
import type { FromStudyPage } from './messages.ts';
import { whenChanged, type Part } from './part.ts';

const START = { study: 'Run study', convergence: 'Check convergence' };

/** The title, how far the study is, and what went wrong. */
export function createHeader(): Part {
  let shown: Study | undefined;
  const title = element('h1');
  const status = element('p', { className: 'status muted', role: 'status' });
  const bar = element('progress', { max: 1, ariaLabel: 'Progress of the study' });
  const notices = element('div', { className: 'notices', ariaLive: 'polite' });
  const action = button('', () =>
    send<FromStudyPage>({ type: shown?.status === 'running' ? 'cancel' : 'run' }),
  );
  action.hidden = !IS_IN_EDITOR;
  const exports = menu(
    'download',
    'Export',
    menuItem('Table as CSV', () => void saveFile(`-${shown!.kind}.csv`, csvText(runCells(shown!)))),
    IS_IN_EDITOR && menuItem('This page as HTML', () => send<FromStudyPage>({ type: 'report' })),
  );
  const showNotices = whenChanged((diagnostics: Diagnostic[]) => fill(notices, ...faultNotices(diagnostics)));

  return {
    element: element(
      'header',
      { className: 'top' },
      box('heading', box('titles', title, status), exports, action),
      bar,
      notices,
    ),
    update({ kind, name, study, isStale }) {
      shown = study;
      const isRunning = study?.status === 'running';
      const isOutOfDate = isStale && !isRunning;
      const summary = study ? describeStudy(study) : 'No results yet';
      title.textContent = study?.title ?? name;
      status.ariaLive = isRunning ? 'off' : 'polite';
      status.textContent = isOutOfDate ? 'Out of date: the model has changed' : summary;
      status.classList.toggle('stale', isOutOfDate);
      action.textContent = isRunning ? 'Cancel' : START[kind];
      action.classList.toggle('primary', isOutOfDate || !study);
      exports.hidden = !study?.runs.length;
      bar.classList.toggle('idle', !isRunning);
      const done = isRunning ? fractionFinished(study) : 1;
      if (done > 0) bar.value = done;
      else bar.removeAttribute('value');
      showNotices(study?.diagnostics ?? []);
    },
  };
}
