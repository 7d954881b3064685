import '../shared/base.css';
import './results.css';
import { applyUpdate, type ResultsState, type ToResultsPage } from '../../solve/state.ts';
import { box, element, oncePerFrame } from '../shared/dom.ts';
import { listen, savedView, saveView } from '../shared/host.ts';
import { onThemeChange } from '../shared/theme.ts';
import { createHistory, createResiduals } from './cards/history.ts';
import { createBalance, createErrors, createFacts, createOutputs } from './cards/numbers.ts';
import { createProfile } from './cards/profile.ts';
import { chooseDisplay } from './display.ts';
import { createHeader } from './header.ts';
import { Figure } from './picture/figure.ts';
import { createPlayer } from './player.ts';
import { createCutBar, createToolbar } from './toolbar.ts';
import { initialView, type View } from './view.ts';

let name = '';
let state: ResultsState = { isStale: false };
let view = initialView(savedView<View>());
/** Many events, such as Newton's iterations, leave the picture as it is. */
let pictureIsDirty = true;

const figure = new Figure(change);
const { viewport } = figure;
const header = createHeader();
const toolbar = createToolbar(change, viewport);
const bars = [createCutBar(change), createPlayer(change)];
const cards = [
  createProfile(change),
  createOutputs(),
  createHistory(change),
  createResiduals(),
  createErrors(),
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
  if (display && pictureIsDirty) figure.show(display, view);
  pictureIsDirty = false;
});

function refreshPicture(): void {
  pictureIsDirty = true;
  refresh();
}

function remember(): void {
  saveView<View>({ ...view, pose: viewport.pose });
}

function change(chosen: Partial<View>): void {
  view = { ...view, ...chosen };
  remember();
  refreshPicture();
}

function receive(message: ToResultsPage): void {
  if (message.type !== 'state') {
    applyUpdate(state, message);
    return message.type === 'step' || message.type === 'end' ? refreshPicture() : refresh();
  }
  ({ name, state } = message);
  if (state.running?.result.steps.length) state.shown = state.running.result;
  if (message.settings && !savedView()) {
    view = {
      ...view,
      colourMap: message.settings.colourMap,
      isBanded: message.settings.contours === 'banded',
    };
  }
  refreshPicture();
}

viewport.pose = view.pose;
viewport.onPoseChange = remember;
onThemeChange(refreshPicture);
document.body.append(header.element, main);
listen(receive);
