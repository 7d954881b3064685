import { greatest } from 'd3-array';
import { formatCount, formatPoint } from '../../../solver/diagnostics/wording.ts';
import { DIRECTIONS } from '../../../solver/geometry/geometry.ts';
import type { Basis } from '../../../solver/splines/basis.ts';
import { domainOf } from '../../../solver/splines/knots.ts';
import { product } from '../../../solver/splines/tensor.ts';
import { LineChart, type Plot } from '../shared/chart.ts';
import { select, setChoices } from '../shared/controls.ts';
import { box, card, element } from '../shared/dom.ts';
import { basisCurves } from './basis-curves.ts';
import type { Section } from './moment.ts';
import { focusedPatch, gridIndices } from './targets.ts';
import type { ChangeView, View } from './view.ts';

const SORTS = [
  { value: 'geometry', label: 'Of the geometry' },
  { value: 'mesh', label: 'Of the mesh' },
];

interface Charted {
  basis: Basis;
  window: number[];
  /** What the axis says after the degree. */
  note: string;
  /** The function of the control point in focus. */
  chosen?: number;
}

function plotOf({ basis, window, note, chosen }: Charted, direction: number): Plot {
  const series = basisCurves(basis, window).map((points, index) => ({
    points,
    colour: chosen === undefined || index === chosen ? index : ('faint' as const),
  }));
  return {
    x: { title: `${DIRECTIONS[direction]}, degree ${basis.degree}${note}`, min: window[0], max: window[1] },
    y: { title: 'B-splines', min: 0, max: 1 },
    series: series.filter(({ points }) => points.length > 0),
  };
}

/** The B-splines along each direction of the patch that was last in focus. */
export function createBasisCard(change: ChangeView): Section {
  const name = element('span', { className: 'muted' });
  const sort = select('Which basis', (value) => change({ basisOf: value as View['basisOf'] }));
  const charts = DIRECTIONS.map(() => ({ chart: new LineChart(), key: '' }));
  const section = card(
    'Basis functions',
    [name, sort],
    box('charts', ...charts.map(({ chart }) => chart.element)),
  );
  let patch = 0;

  return {
    element: section,
    update({ preview, view, focus }) {
      const scene = preview?.scene;
      if (scene) patch = focusedPatch(scene, focus) ?? Math.max(0, Math.min(patch, scene.patches.length - 1));
      section.hidden = !scene?.patches.length || !view.showsBasis;
      if (!scene || section.hidden) return;
      const pieces = (view.basisOf === 'mesh' && scene.surface.mesh?.[patch]) || [];
      const mesh = greatest(pieces, (piece) => product(piece.map(({ elements }) => elements)));
      const shown = scene.patches[patch];
      name.textContent =
        shown.region === undefined ? shown.name : `${shown.name} near ${formatPoint(shown.centre, 4)}`;
      if (pieces.length > 1) name.textContent += `, one of its ${formatCount(pieces.length)} pieces`;
      setChoices(sort, SORTS, mesh ? 'mesh' : 'geometry');

      const point = focus.points?.length === 1 ? scene.written[focus.points[0]].index : undefined;
      const chosen = point === undefined ? [] : gridIndices(scene, patch, point);
      const charted: Charted[] =
        mesh?.map(({ basis, end, elements }) => {
          return {
            basis,
            window: [0, end],
            note: end < 1 ? `: the first of ${formatCount(elements)} elements` : '',
          };
        }) ??
        scene.patches[patch].bases.map((basis, k) => ({
          basis,
          window: domainOf(basis),
          note: '',
          chosen: chosen[k],
        }));

      charts.forEach((each, direction) => {
        each.chart.element.hidden = direction >= charted.length;
        const key = JSON.stringify(charted[direction]);
        if (direction < charted.length && key !== each.key)
          each.chart.show(plotOf(charted[direction], direction));
        each.key = key;
      });
    },
  };
}
