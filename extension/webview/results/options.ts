import { formatNumber } from '../../../solver/diagnostics/wording.ts';
import { checkbox, labelled, menu, numberInput, select, setChoices } from '../shared/controls.ts';
import { element } from '../shared/dom.ts';
import { COLOUR_MAPS } from './colour-scale.ts';
import { hasLayer } from './display.ts';
import type { Moment, Part } from './part.ts';
import { LAYERS, type ChangeView, type Layer, type RangeMode } from './view.ts';

const MAPS = [
  { value: 'auto', label: 'Automatic' },
  ...Object.keys(COLOUR_MAPS).map((name) => ({ value: name, label: name[0].toUpperCase() + name.slice(1) })),
];

const RANGES: { value: RangeMode; label: string }[] = [
  { value: 'auto', label: 'Without sharp peaks' },
  { value: 'full', label: 'Minimum to maximum' },
  { value: 'history', label: 'The same for all steps' },
];

/** The sheet of colours, range and layers. */
export function createOptions(change: ChangeView): Part {
  let latest: Moment;
  const colourMap = select('Colour map', (name) => change({ colourMap: name }));
  const rangeMode = select('Range', (mode) => change({ rangeMode: mode as RangeMode }));
  const banded = checkbox('Banded contours', (isBanded) => change({ isBanded }));

  const limits = (['low', 'high'] as const).map((end) => ({
    end,
    input: numberInput(end === 'low' ? 'Bottom of the range' : 'Top of the range', (value) => {
      const { view, display } = latest;
      const { name } = display!.field;
      change({ limits: { ...view.limits, [name]: { ...view.limits[name], [end]: value } } });
    }),
  }));

  const layers = Object.entries(LAYERS).map(([layer, label]) => ({
    layer: layer as Layer,
    ...checkbox(label, (isOn) => change({ layers: { ...latest.view.layers, [layer]: isOn } })),
  }));

  return {
    element: menu(
      'settings',
      'View options',
      labelled('Colours', colourMap),
      labelled('Range', rangeMode),
      labelled('Limits', limits[0].input, 'to', limits[1].input),
      element('hr'),
      banded.element,
      ...layers.map((each) => each.element),
    ),
    update(moment) {
      const { view, display } = (latest = moment);
      if (!display) return;
      setChoices(colourMap, MAPS, view.colourMap);
      setChoices(rangeMode, RANGES, view.rangeMode);
      banded.input.checked = view.isBanded;
      for (const { end, input } of limits) {
        input.placeholder = formatNumber(display.scale[end]);
        if (document.activeElement !== input)
          input.value = String(view.limits[display.field.name]?.[end] ?? '');
      }
      for (const each of layers) {
        each.input.checked = view.layers[each.layer];
        each.element.hidden = !hasLayer(display.picture, each.layer);
      }
    },
  };
}
