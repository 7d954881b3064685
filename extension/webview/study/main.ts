import '../shared/base.css';
import './study.css';
import { element, oncePerFrame } from '../shared/dom.ts';
import { listen, setModel } from '../shared/host.ts';
import { createCharts } from './charts.ts';
import { createHeader } from './header.ts';
import type { ToStudyPage } from './messages.ts';
import { createEstimates, createNotes, createRuns } from './tables.ts';

let state: ToStudyPage | undefined;

const header = createHeader();
const parts = [createEstimates(), createCharts(), createRuns(), createNotes()];
const main = element('main', {}, ...parts.map((part) => part.element));

const refresh = oncePerFrame(() => {
  if (!state) return;
  main.classList.toggle('stale', state.isStale);
  for (const part of [header, ...parts]) part.update(state);
});

document.body.append(header.element, main);
listen<ToStudyPage>((message) => {
  state = message;
  if (message.uri) setModel(message.uri);
  refresh();
});
