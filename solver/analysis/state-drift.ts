import { stateVariable, type Variables } from '../expression/expression.ts';
import type { Model } from '../model/model.ts';
import type { Answers } from '../results/recorder.ts';

interface Snapshot {
  t: number;
  values: number[];
  rates: number[];
  /** How much the states' errors change the rates. */
  rateErrors: number[];
}

/** Follows the error of the states through the steps. An error changes the rates, and so may grow: e' = (df/ds) e. */
export class StateDrift {
  /** The largest error of each state so far. */
  readonly largest: number[];
  private readonly states: Model['states'];
  private readonly isSelfDriven: boolean;
  private errors: number[];
  private last: Snapshot | undefined;

  /** `isSelfDriven` says that the fields change through a single state alone, and not with `t`. */
  constructor(states: Model['states'], isSelfDriven: boolean) {
    this.states = states;
    this.isSelfDriven = isSelfDriven;
    this.errors = states.map(() => 0);
    this.largest = states.map(() => 0);
  }

  /** At each step, before the states advance. */
  observe(answers: Answers): void {
    const { states, last } = this;
    const { variables } = answers;
    const ratesAt = (values: number[], t = variables.t): number[] => {
      const own: Variables = Object.fromEntries(
        states.map(({ name }, k) => [stateVariable(name), values[k]]),
      );
      return states.map(({ rate }) => answers.valueOf(rate, { ...variables, ...own, t }));
    };
    const values = states.map(({ name }) => variables[stateVariable(name)]);
    const rates = ratesAt(values);
    let feedback = 0;
    if (last) {
      const interval = variables.t - last.t;
      // What the step missed of the trapezoidal rule, and what the earlier errors have added.
      this.errors = this.errors.map((error, k) => {
        const rate = (last.rates[k] + rates[k]) / 2 + last.rateErrors[k];
        return error + finite(interval * rate - (values[k] - last.values[k]));
      });
      // At the old state and time, the rate differs from the old one through the fields alone.
      if (this.isSelfDriven)
        feedback = finite((ratesAt(last.values, last.t)[0] - last.rates[0]) / (values[0] - last.values[0]));
    }
    const { errors, largest } = this;
    errors.forEach((error, k) => (largest[k] = Math.max(largest[k], Math.abs(error))));
    const corrected = ratesAt(values.map((value, k) => value + errors[k]));
    const rateErrors = rates.map((rate, k) => finite(corrected[k] - rate) + feedback * errors[k]);
    this.last = { t: variables.t, values, rates, rateErrors };
  }
}

function finite(value: number): number {
  return Number.isFinite(value) ? value : 0;
}
