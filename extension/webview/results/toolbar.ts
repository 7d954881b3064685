import { formatNumber } from '../../../solver/diagnostics/wording.ts';
import { csvText } from '../../../solver/formats/csv.ts';
import { drawableFields } from '../../../solver/results/derived-samples.ts';
import {
  button,
  iconButton,
  labelled,
  menu,
  menuItem,
  numberInput,
  select,
  setChoices,
  setNumber,
  slider,
} from '../shared/controls.ts';
import { box } from '../shared/dom.ts';
import { IS_IN_EDITOR, saveFile, send } from '../shared/host.ts';
import type { Viewport } from '../viewport/viewport.ts';
import { createOptions } from './options.ts';
import type { Moment, Part } from './part.ts';
import { boundsOf, toModel } from './sampling/grid.ts';
import type { FromResultsPage } from './state.ts';
import { fieldRows, outputRows } from './tables.ts';
import type { ChangeView, Cut } from './view.ts';

/** The slider's middle is the automatic factor, and its end twice that. */
const SLIDER_MIDDLE = 20;

function createDeformation(change: ChangeView): Part {
  let automatic = 1;
  const factor = numberInput('Factor on the displacement; clear it for the automatic one', (deformation) =>
    change({ deformation }),
  );
  const range = slider('Deformation', 2 * SLIDER_MIDDLE, (value) =>
    change({
      deformation:
        value === SLIDER_MIDDLE ? undefined : Number(((automatic * value) / SLIDER_MIDDLE).toPrecision(3)),
    }),
  );
  const element = box('row deformation', labelled('Deform ×', factor), range);
  return {
    element,
    update({ display }) {
      element.hidden = display?.picture.motion !== 'displacement';
      if (!display || element.hidden) return;
      automatic = display.automaticDeformation;
      setNumber(factor, display.deformation);
      range.valueAsNumber = (SLIDER_MIDDLE * display.deformation) / automatic;
    },
  };
}

function createExports(viewport: Viewport, current: () => Moment): HTMLElement {
  async function savePicture(): Promise<void> {
    const png = await viewport.snapshot();
    if (png) await saveFile(`-${current().display!.field.name}.png`, png);
  }
  return menu(
    'download',
    'Export',
    menuItem('Picture as PNG', () => void savePicture()),
    menuItem('Outputs as CSV', () => void saveFile('-outputs.csv', csvText(outputRows(current().result!)))),
    menuItem('Fields as CSV', () => void saveFile('-fields.csv', csvText(fieldRows(current().display!)))),
    IS_IN_EDITOR && menuItem('Fields as VTK', () => send<FromResultsPage>({ type: 'vtk' })),
    IS_IN_EDITOR && menuItem('This page as HTML', () => send<FromResultsPage>({ type: 'report' })),
  );
}

export function createToolbar(change: ChangeView, viewport: Viewport): Part {
  let latest: Moment;
  const field = select('Field', (name) => change({ field: name }));
  field.className = 'field';
  const deformation = createDeformation(change);
  const options = createOptions(change);
  const cut = iconButton('cut', 'Cut through the body', () =>
    change({ cut: latest.view.cut ? undefined : { axis: 0, share: 0.5, isFlipped: false } }),
  );
  const profile = iconButton('profile', 'Chart along a line or a boundary', () =>
    change({ profile: latest.view.profile ? undefined : { along: 'line', ends: [] } }),
  );
  const fit = iconButton('fit', 'Fit the body in the view (F)', () => viewport.fit());
  const tools = box(
    'tools',
    cut,
    profile,
    fit,
    options.element,
    createExports(viewport, () => latest),
  );

  return {
    element: box('toolbar', field, deformation.element, tools),
    update(moment) {
      const { display, view } = (latest = moment);
      if (!display) return;
      const choices = drawableFields(display.picture).map(({ name, doc }) => ({
        value: name,
        label: `${name} · ${doc.replace(/\.$/, '')}`,
      }));
      setChoices(field, choices, display.field.name);
      field.title = display.field.doc;
      cut.hidden = display.picture.dimension !== 3;
      cut.ariaPressed = String(view.cut !== undefined);
      profile.ariaPressed = String(view.profile !== undefined);
      deformation.update(moment);
      options.update(moment);
    },
  };
}

const AXES = ['x', 'y', 'z'].map((name, axis) => ({ value: String(axis), label: name }));
const CUT_POSITIONS = 200;

export function createCutBar(change: ChangeView): Part {
  let cut: Cut;
  const axis = select('Axis across the cut', (value) => change({ cut: { ...cut, axis: Number(value) } }));
  const position = slider('Position of the cut', CUT_POSITIONS, (value) =>
    change({ cut: { ...cut, share: value / CUT_POSITIONS } }),
  );
  const flip = button('Flip', () => change({ cut: { ...cut, isFlipped: !cut.isFlipped } }));
  const place = box('reading');
  const element = box('toolbar', labelled('Cut at', axis), position, place, flip);
  return {
    element,
    update({ view, display }) {
      element.hidden = !view.cut || display?.picture.dimension !== 3;
      if (!view.cut || !display || element.hidden) return;
      cut = view.cut;
      setChoices(axis, AXES, String(cut.axis));
      position.valueAsNumber = cut.share * CUT_POSITIONS;
      const { min, max, extent } = boundsOf(display.positions);
      const point = min.map((low, along) => low + cut.share * (max[along] - low));
      place.textContent = formatNumber(toModel(display.picture, point, extent, 4)[cut.axis], 15);
    },
  };
}
