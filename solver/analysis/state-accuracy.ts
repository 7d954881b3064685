import { formatNumber } from '../diagnostics/wording.ts';
import type { Setup } from '../problem/problem.ts';
import { reportCoarseSteps } from './schedule.ts';

/** The share of a state's travel that its error may reach, and the share that the advice aims at. */
const [TOLERATED, ADVISED] = [0.05, 0.005];

class Span {
  low = Infinity;
  high = -Infinity;

  include(value: number): void {
    if (!Number.isFinite(value)) return;
    this.low = Math.min(this.low, value);
    this.high = Math.max(this.high, value);
  }

  get width(): number {
    return this.high - this.low;
  }
}

/** Euler's method misses the trapezoidal rule by half a step times the change of the rate. That estimates its error. */
export class StateAccuracy {
  private readonly spans: { values: Span; rates: Span }[];

  constructor(states: number) {
    this.spans = Array.from({ length: states }, () => ({ values: new Span(), rates: new Span() }));
  }

  observe(state: number, value: number, rates: readonly number[]): void {
    this.spans[state].values.include(value);
    for (const rate of rates) this.spans[state].rates.include(rate);
  }

  /** Warns of the state that the steps serve worst. `drifts` are the errors that have grown on the way. */
  report(setup: Setup, steps: number, interval: number, drifts: readonly number[]): void {
    const { model, mesh } = setup;
    const sizes = this.spans.map(({ values }) => Math.max(-values.low, values.high));
    // A state that round-off alone moves has no error to speak of.
    const noise = 1e-10 * Math.max(mesh.geometry.size, ...sizes);
    const errors = this.spans.map(({ values, rates }, state) => {
      const error = Math.max((interval * rates.width) / 2, drifts[state]);
      return error > noise ? error / Math.max(values.width, error) : 0;
    });
    const worst = Math.max(0, ...errors);
    if (worst <= TOLERATED * (1 + 1e-9)) return;
    const { name, source } = model.states[errors.indexOf(worst)];
    const cause =
      `The steps are too long for the state ${name}: its rate changes so much that it may be off by ` +
      `${formatNumber(100 * worst, 2)} % of its range.`;
    reportCoarseSteps(setup, cause, (steps * worst) / ADVISED, source);
  }
}
