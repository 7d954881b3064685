import { scalarOutputs } from '../results/outputs.ts';
import type { Run } from './study.ts';

/** The name under which a norm of `Step.errors` stands beside the outputs. No output can have it. */
export function errorName(norm: string): string {
  return `error(${norm})`;
}

/** Every number that a run gave: its outputs by component, and then its errors against the `exact` block. */
export function numbersOf({ outputs, errors = {} }: Pick<Run, 'outputs' | 'errors'>): Map<string, number> {
  const numbers = scalarOutputs(outputs);
  for (const [norm, { error }] of Object.entries(errors)) numbers.set(errorName(norm), error);
  return numbers;
}

/** A number that is followed through the runs. */
export interface Quantity {
  name: string;
  /** It is a distance from the exact solution, and so should tend to zero. */
  isError: boolean;
  /** Nothing for a run that does not have it. */
  valueIn(run: Run): number | undefined;
}

/** The outputs, and those errors against the `exact` block that no output repeats. */
export function quantitiesOf(runs: readonly Run[]): Quantity[] {
  const numbers = new Map(runs.map((run) => [run, numbersOf(run)]));
  const quantity = (name: string): Quantity => ({
    name,
    isError: runs.some(({ theory }) => Object.hasOwn(theory, name)),
    valueIn: (run) => numbers.get(run)?.get(name),
  });
  const named = (namesIn: (run: Run) => string[]): Quantity[] =>
    [...new Set(runs.flatMap(namesIn))].map(quantity);
  const isSame = (first: Quantity, second: Quantity): boolean =>
    runs.every((run) => {
      const [a = 0, b = 0] = [first.valueIn(run), second.valueIn(run)];
      return Math.abs(a - b) <= 1e-9 * Math.abs(a);
    });
  const outputs = named((run) => [...scalarOutputs(run.outputs).keys()]);
  const errors = named((run) => Object.keys(run.errors ?? {}).map(errorName));
  return [
    ...outputs,
    ...errors.filter((error) => !outputs.some((each) => each.isError && isSame(error, each))),
  ];
}
