import { formatNumber } from '../../../../solver/diagnostics/wording.ts';
import { scalarOutputs } from '../../../../solver/results/outputs.ts';
import type { Step } from '../../../../solver/results/result.ts';
import { LineChart, type Series } from '../../shared/chart.ts';
import { select, setChoices } from '../../shared/controls.ts';
import { box, card, element } from '../../shared/dom.ts';
import { remembered, stepIndex } from '../display.ts';
import type { Moment, Part } from '../part.ts';
import { chooseStep } from '../player.ts';
import { cachedBy } from '../sampling/grid.ts';
import type { ChangeView, View } from '../view.ts';

const MOST_DOTS = 60;
const MOST_RESIDUAL_CURVES = 30;

const quantitiesOf = cachedBy((step: Step) => new Map([['t', step.t], ...scalarOutputs(step.outputs)]));

function isProportionalToTime(steps: Step[], name: string): boolean {
  const [first, last] = [steps[0], steps.at(-1)!].map(
    (step) => (quantitiesOf(step).get(name) ?? NaN) / step.t,
  );
  return Math.abs(first - last) < 1e-6 * Math.abs(last);
}

/** If one of the first two outputs only restates t, as a prescribed load or displacement does, they make the curve. */
function defaultAxes(steps: Step[], [time, first, second]: string[]): [string, string] {
  const isPair = second !== undefined && [first, second].some((name) => isProportionalToTime(steps, name));
  return isPair ? [first, second] : [time, first];
}

/** Any output against any other, or against t. */
export function createHistory(change: ChangeView): Part {
  let chosen: View['history'] = {};
  const chart = new LineChart();
  function choose(axis: View['history']): void {
    chosen = { ...chosen, ...axis };
    change({ history: chosen });
  }
  const vertical = select('Vertical axis', (y) => choose({ y }));
  const horizontal = select('Horizontal axis', (x) => choose({ x }));
  const made = card(
    'History',
    [box('row axes', vertical, element('span', { className: 'muted' }, 'vs'), horizontal)],
    chart.element,
  );

  // `count` stands for the contents of `steps`, which grows in place during a solve.
  const draw = remembered((steps: Step[], count: number, index: number, x: string, y: string) => {
    const points = steps
      .map(quantitiesOf)
      .map((quantities) => ({ x: quantities.get(x) ?? NaN, y: quantities.get(y) ?? NaN }));
    chart.show({
      x: { title: x },
      y: { title: y },
      series: [
        { points: [points[index]], dots: 4.5, colour: 1 },
        { points, dots: count <= MOST_DOTS ? 2 : 0, colour: 0 },
      ],
      onClick: (series, point) => series === 1 && chooseStep(change, point, count),
    });
  });

  return {
    element: made,
    update({ result, view }) {
      const names = result ? [...quantitiesOf(result.steps[0]).keys()] : [];
      made.hidden = !result || result.steps.length < 2 || names.length < 2;
      if (!result || made.hidden) return;
      chosen = view.history;
      const [defaultX, defaultY] = defaultAxes(result.steps, names);
      const x = names.find((name) => name === chosen.x) ?? defaultX;
      const y = names.find((name) => name === chosen.y) ?? defaultY;
      const choices = names.map((name) => ({ value: name, label: name }));
      setChoices(horizontal, choices, x);
      setChoices(vertical, choices, y);
      draw(result.steps, result.steps.length, stepIndex(result, view), x, y);
    },
  };
}

function residualCurve(residuals: number[]): Series['points'] {
  return residuals.map((residual, iteration) => ({
    x: iteration + 1,
    y: residual > 0 && residual < Infinity ? residual : NaN,
  }));
}

/** The curve that stands out, over those of the steps before `index`. */
interface Residuals {
  steps: Step[];
  index: number;
  residuals: number[];
  /** The time that a failed solve could not reach. */
  failedAt?: number;
}

/** Those of the step being solved, or of the one that failed, unless the user has chosen a step. */
function chooseResiduals({ result, view, state: { running, setback } }: Moment): Residuals | undefined {
  if (view.step === undefined && running?.iteration) {
    const { steps } = running.result;
    return { steps, index: steps.length, residuals: running.iteration.residuals };
  }
  const ended = setback ?? (view.step === undefined ? result : undefined);
  if (ended?.unconverged) {
    const { steps, unconverged } = ended;
    return { steps, index: steps.length, residuals: unconverged.residuals, failedAt: unconverged.t };
  }
  if (!result) return undefined;
  const index = stepIndex(result, view);
  return { steps: result.steps, index, residuals: result.steps[index].residuals };
}

export function createResiduals(): Part {
  const chart = new LineChart();
  const note = element('span', { className: 'muted' });
  const made = card("Newton's method", [note], chart.element);

  const draw = remembered((steps: Step[], index: number, residuals: number[], hasFailed: boolean) => {
    const earlier = steps.slice(Math.max(0, index - MOST_RESIDUAL_CURVES), index);
    chart.show({
      x: { title: 'iteration', integer: true, min: 1 },
      y: { title: 'residual', logarithmic: true },
      series: [
        { points: residualCurve(residuals), dots: 3, colour: hasFailed ? 1 : 0 },
        ...earlier.map((step): Series => ({ points: residualCurve(step.residuals), colour: 'faint' })),
      ],
    });
  });

  return {
    element: made,
    update(moment) {
      const chosen = chooseResiduals(moment);
      const failedAt = chosen?.failedAt;
      // A linear solve has at most the residual before its one iteration and the one after.
      const iterates = chosen && [chosen, ...chosen.steps].some(({ residuals }) => residuals.length > 2);
      made.hidden = !iterates && failedAt === undefined;
      if (!chosen || made.hidden) return;
      note.textContent = failedAt === undefined ? '' : `Failed at t = ${formatNumber(failedAt)}`;
      draw(chosen.steps, chosen.index, chosen.residuals, failedAt !== undefined);
    },
  };
}
