import type { Quantity } from './quantities.ts';
import { describeSet, type Run, type Study } from './study.ts';

/** The runs that differ in the abscissa alone, in its order. */
export interface Series {
  /** The values that set it apart; none if it is the only one. */
  set: Run['set'];
  runs: Run[];
}

export function seriesOf({ axes, runs }: Pick<Study, 'axes' | 'runs'>): Series[] {
  const others = axes.slice(1).filter(({ labels }) => labels.length > 1);
  const setOf = ({ set }: Run): Run['set'] => Object.fromEntries(others.map(({ name }) => [name, set[name]]));
  const groups = Map.groupBy(runs, (run) => describeSet(setOf(run)));
  return [...groups.values()].map((members) => ({ set: setOf(members[0]), runs: members }));
}

/** How an error falls from one mesh to another: as h^observed. */
export interface Rate {
  observed: number;
  /** Absent where theory is silent, or the mesh was not refined alike in all directions. */
  theory?: number;
  /** The first mesh's h over the second's. */
  refinement: number;
  runs: [Run, Run];
}

/** Relative errors below this are round-off, and have no rate. */
const ROUND_OFF = 1e-12;

function isExact({ errors = {} }: Run): boolean {
  const norms = Object.values(errors).filter(({ exact }) => exact > 0);
  return norms.length > 0 && norms.every(({ error, exact }) => error < ROUND_OFF * exact);
}

/** There is none unless the quantity is an error, and the runs differ in their mesh but not in their order. */
function rateBetween(quantity: Quantity, first: Run | undefined, second: Run): Rate | undefined {
  if (!quantity.isError || !first || first.elements.length !== second.elements.length) return undefined;
  const [before, after] = [quantity.valueIn(first), quantity.valueIn(second)];
  const theory = second.theory[quantity.name];
  if (!before || !after || before * after < 0 || first.theory[quantity.name] !== theory) return undefined;
  if (isExact(first) || isExact(second)) return undefined;
  const steps = [...new Set(second.elements.map((count, index) => Math.log(count / first.elements[index])))];
  const [least, most] = [Math.min(...steps), Math.max(...steps)];
  const step = most > 0 ? most : least;
  if (step === 0 || least * most < 0) return undefined;
  const isUniform = most - least < 0.2 * Math.abs(step);
  return {
    observed: Math.log(before / after) / step,
    theory: (isUniform && theory) || undefined,
    refinement: Math.exp(step),
    runs: [first, second],
  };
}

/** For each run, the rate from the one before it. */
export function ratesAlong(quantity: Quantity, runs: readonly Run[]): (Rate | undefined)[] {
  return runs.map((run, index) => rateBetween(quantity, runs[index - 1], run));
}

/** The rate between the two finest meshes of a series that have one. */
export function finalRate(quantity: Quantity, runs: readonly Run[]): Rate | undefined {
  const ascending = runs
    .filter((run) => run.isUsed !== false && quantity.valueIn(run) !== undefined)
    .toSorted((a, b) => (a.unknowns ?? 0) - (b.unknowns ?? 0));
  return ratesAlong(quantity, ascending).findLast((rate) => rate !== undefined);
}
