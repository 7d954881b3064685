import { formatCount, formatNumber } from '../../../../solver/diagnostics/wording.ts';
import { csvText } from '../../../../solver/formats/csv.ts';
import { digitsFor } from '../../../../solver/results/estimate.ts';
import { outputOf, scalarOutputs } from '../../../../solver/results/outputs.ts';
import type { Result } from '../../../../solver/results/result.ts';
import { LineChart, type Series } from '../../shared/chart.ts';
import { iconButton, select, setChoices } from '../../shared/controls.ts';
import { box, card, element, fill, table } from '../../shared/dom.ts';
import { saveFile } from '../../shared/host.ts';
import { flatRange } from '../../study/plots.ts';
import { remembered } from '../display.ts';
import type { Part } from '../part.ts';
import { meshRows } from '../tables.ts';
import type { ChangeView } from '../view.ts';

/** One output on each of the meshes that `accuracy` has solved. */
export function createMeshes(change: ChangeView): Part {
  let shown: Result;
  const chart = new LineChart();
  const output = select('Output to follow', (followed) => change({ followed }));
  const save = iconButton(
    'download',
    'Save the meshes as CSV',
    () => void saveFile('-meshes.csv', csvText(meshRows(shown))),
  );
  const numbers = box('content');
  const details = element('details', {}, element('summary', { className: 'muted' }, 'As a table'), numbers);
  const made = card('Meshes', [output, save], chart.element, details);

  const draw = remembered(({ meshes = [], estimates = [] }: Result, name: string) => {
    const points = meshes.map(({ unknowns, outputs }) => ({
      x: unknowns,
      y: scalarOutputs(outputs).get(name) ?? NaN,
    }));
    const { value, error } = estimates.find((each) => each.name === name) ?? {};
    const levels = value === undefined || error === undefined ? [] : [value - error, value + error];
    const bounds = levels.map((y): Series => {
      const ends = [points[0], points.at(-1)!].map(({ x }) => ({ x, y }));
      return { points: ends, colour: 0, dashed: true, isGuide: true };
    });
    chart.show({
      x: { title: 'unknowns', logarithmic: points[0].x > 0 && points.at(-1)!.x > 10 * points[0].x },
      y: {
        title: name,
        ...flatRange(
          points.map(({ y }) => y),
          false,
        ),
      },
      series: [{ points, dots: 3, colour: 0 }, ...bounds],
    });
    const rows = points.map(({ x, y }, index) => [
      String(index + 1),
      formatCount(x),
      formatNumber(y, digitsFor(estimates, outputOf(name), 8)),
    ]);
    fill(numbers, table(rows, ['Mesh', 'Unknowns', name]));
  });

  return {
    element: made,
    update({ result, view }) {
      const names = result?.estimates?.map(({ name }) => name) ?? [];
      made.hidden = names.length === 0;
      if (!result || made.hidden) return;
      shown = result;
      const name = names.find((each) => each === view.followed) ?? names[0];
      setChoices(
        output,
        names.map((each) => ({ value: each, label: each })),
        name,
      );
      output.hidden = names.length < 2;
      draw(result, name);
    },
  };
}
