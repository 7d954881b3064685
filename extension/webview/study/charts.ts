import { quantitiesOf, type Quantity } from '../../../solver/studies/quantities.ts';
import { describeSeries, type Study } from '../../../solver/studies/study.ts';
import { ratesOf, type RateRow } from '../../../solver/studies/tables.ts';
import { LineChart, type Plot } from '../shared/chart.ts';
import { box, card, element, fill, table } from '../shared/dom.ts';
import { whenChanged, type Part } from './part.ts';
import { plotOf } from './plots.ts';

interface ChartCard {
  element: HTMLElement;
  show(shown: { plot: Plot; rates: RateRow[] }): void;
  dispose(): void;
}

function rateTable(rates: readonly RateRow[]): HTMLElement {
  const hasTheory = rates.some(({ theory }) => theory !== undefined);
  const rows = rates.map(({ set, observed, theory }) => [
    describeSeries(set) || 'On the two finest meshes',
    observed.toFixed(2),
    ...(hasTheory ? [String(theory ?? '–')] : []),
  ]);
  return table(rows, ['', 'Observed rate', ...(hasTheory ? ['Theory (dashed)'] : [])]);
}

function chartCard({ name }: Quantity): ChartCard {
  const chart = new LineChart();
  const below = box('rates');
  return {
    element: card(name, [], chart.element, below),
    show: whenChanged(({ plot, rates }) => {
      chart.element.style.setProperty('--series', String(plot.series.filter(({ label }) => label).length));
      chart.show(plot);
      fill(below, rates.length > 0 && rateTable(rates));
    }),
    dispose: () => chart.dispose(),
  };
}

/** A chart for each quantity, with its rates if it is an error. */
export function createCharts(): Part {
  const cards = new Map<string, ChartCard>();
  const example = element('code', {}, 'output NAME = uy at (x, y)');
  const hint = element('p', { className: 'hint muted' }, 'There is nothing to chart. Add ', example);
  const container = box('charts');

  function show(study: Study | undefined): void {
    const quantities = quantitiesOf(study?.runs ?? []);
    for (const [name, each] of cards) {
      if (quantities.some((quantity) => quantity.name === name)) continue;
      each.dispose();
      cards.delete(name);
    }
    for (const quantity of quantities)
      if (!cards.has(quantity.name)) cards.set(quantity.name, chartCard(quantity));
    const wanted = quantities.map(({ name }) => cards.get(name)!.element);
    if (wanted.length === 0 && study?.runs.some(({ status }) => status === 'solved')) wanted.push(hint);
    const isInPlace =
      container.children.length === wanted.length &&
      wanted.every((each, k) => container.children[k] === each);
    if (!isInPlace) fill(container, ...wanted);
    if (!study) return;
    const rates = ratesOf(study);
    for (const quantity of quantities) {
      const own = rates.filter((rate) => rate.quantity === quantity.name);
      cards.get(quantity.name)!.show({ plot: plotOf(study, quantity), rates: own });
    }
  }

  return { element: container, update: ({ study }) => show(study) };
}
