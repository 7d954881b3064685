import '../shared/base.css';
import './results.css';
import { box, element, oncePerFrame } from '../shared/dom.ts';
import { listen, savedView, saveView, setModel } from '../shared/host.ts';
import { onThemeChange } from '../shared/theme.ts';
import { createHistory, createResiduals } from './cards/history.ts';
import { createMeshes } from './cards/meshes.ts';
import { createBalance, createErrors, createFacts, createNotes, createOutputs } from './cards/numbers.ts';
import { createProfile } from './cards/profile.ts';
import { chooseDisplay } from './display.ts';
import { createHeader } from './header.ts';
import { Figure } from './picture/figure.ts';
import { createPlayer } from './player.ts';
import { applyUpdate, type ResultsState, type ToResultsPage } from './state.ts';
import { createCutBar, createToolbar } from './toolbar.ts';
import { initialView, type View } from './view.ts';

let name = '';
let state: ResultsState = { isStale: false };
let view = initialView(savedView<View>());

const figure = new Figure(change);
const { viewport } = figure;
const header = createHeader();
const toolbar = createToolbar(change, viewport);
const bars = [createCutBar(change), createPlayer(change)];
const cards = [
  createProfile(change),
  createOutputs(),
  createMeshes(change),
  createHistory(change),
  createResiduals(),
  createErrors(),
  createNotes(),
  createBalance(),
  createFacts(),
];
const stage = box('stage', toolbar.element, viewport.element, ...bars.map((bar) => bar.element));
const main = element('main', { hidden: true }, stage, box('cards', ...cards.map((each) => each.element)));

const refresh = oncePerFrame(() => {
  const result = state.shown;
  const display = result && chooseDisplay(result, view);
  main.hidden = false;
  stage.hidden = !display;
  main.classList.toggle('stale', state.isStale || state.setback !== undefined);
  for (const part of [header, toolbar, ...bars, ...cards])
    part.update({ name, state, view, result, display });
  if (display) figure.show(display, view);
});

function remember(): void {
  saveView<View>({ ...view, pose: viewport.pose });
}

function change(chosen: Partial<View>): void {
  view = { ...view, ...chosen };
  remember();
  refresh();
}

function receive(message: ToResultsPage): void {
  if (message.type !== 'state') {
    applyUpdate(state, message);
    return refresh();
  }
  ({ name, state } = message);
  if (message.uri) setModel(message.uri);
  if (state.running?.result.steps.length) state.shown = state.running.result;
  if (message.settings && !savedView()) {
    view = {
      ...view,
      colourMap: message.settings.colourMap,
      isBanded: message.settings.contours === 'banded',
    };
  }
  refresh();
}

viewport.pose = view.pose;
viewport.onPoseChange = remember;
onThemeChange(refresh);
document.body.append(header.element, main);
listen(receive);
