import { csvText } from '../../../../solver/formats/csv.ts';
import type { Samples } from '../../../../solver/results/result.ts';
import { LineChart } from '../../shared/chart.ts';
import { iconButton, labelled, numberInput, select, setChoices, setNumber } from '../../shared/controls.ts';
import { box, card, element } from '../../shared/dom.ts';
import { saveFile } from '../../shared/host.ts';
import { remembered, type Display } from '../display.ts';
import type { Part } from '../part.ts';
import { valueAt } from '../sampling/locator.ts';
import { boundaryCurves, type Path } from '../sampling/paths.ts';
import { profileRows } from '../tables.ts';
import type { ChangeView } from '../view.ts';

/** The choice of a straight line. No boundary has this name. */
const LINE = '';

/** The field along a straight line or a named boundary. */
export function createProfile(change: ChangeView): Part {
  let shown: Display;
  const chart = new LineChart();
  const hint = element('p', { className: 'muted' });
  const along = select('Curve to follow', (name) =>
    change({ profile: name === LINE ? { along: 'line', ends: [] } : { along: 'boundary', name } }),
  );
  const save = iconButton('download', 'Save the profile as CSV', () => {
    if (shown.path) void saveFile('-profile.csv', csvText(profileRows(shown, shown.path)));
  });
  const close = iconButton('close', 'Close the profile', () => change({ profile: undefined }));

  const inputs = ['A', 'B'].map((end) =>
    ['x', 'y', 'z'].map((axis) => numberInput(`${axis} of ${end}`, readEnds)),
  );
  const endsRow = box('ends', labelled('A', ...inputs[0]), labelled('B', ...inputs[1]));
  const made = card('Profile', [along, save, close], endsRow, hint, chart.element);

  function readEnds(): void {
    const ends = inputs.map((row) =>
      row.slice(0, shown.picture.dimension).map((input) => input.valueAsNumber),
    );
    if (ends.flat().every(Number.isFinite)) change({ profile: { along: 'line', ends } });
  }

  const showEnds = remembered((ends: number[][], dimension: number) => {
    for (const [end, row] of inputs.entries()) {
      for (const [axis, input] of row.entries()) {
        input.hidden = axis >= dimension;
        input.placeholder = 'xyz'[axis];
        if (ends[end]) setNumber(input, ends[end][axis] ?? 0, 15);
        else input.value = '';
      }
    }
  });

  const draw = remembered(
    (path: Path, values: Samples, name: string, logarithmic?: boolean, uniform?: number) => {
      const points = path.map(({ distance, location }) => ({
        x: distance,
        y: location ? (uniform ?? valueAt(location, values)) : NaN,
      }));
      chart.show({
        x: { title: 'undeformed distance from A', min: 0, max: path.at(-1)?.distance },
        y: { title: name, logarithmic },
        series: [{ points }],
      });
    },
  );

  return {
    element: made,
    update({ view: { profile }, display }) {
      made.hidden = !profile || !display;
      if (!profile || !display) return;
      const { picture, path } = (shown = display);
      const curves = picture.boundaries.filter(({ name }) => boundaryCurves(picture, name).length > 0);
      const choices = [
        { value: LINE, label: 'Straight line' },
        ...curves.map(({ name }) => ({ value: name, label: name })),
      ];
      setChoices(along, choices, profile.along === 'line' ? LINE : profile.name);
      endsRow.hidden = profile.along !== 'line';
      if (profile.along === 'line') showEnds(profile.ends, picture.dimension);

      const meetsBody = path?.some(({ location }) => location) ?? false;
      hint.textContent = path
        ? 'This curve does not pass through the body.'
        : 'Click two points of the body, or type them.';
      hint.hidden = meetsBody;
      chart.element.hidden = save.disabled = !meetsBody;
      if (path && meetsBody)
        draw(path, display.values, display.field.name, display.scale.isLogarithmic, display.scale.uniform);
    },
  };
}
