import { assemble, type Term } from '../../assembly/assembler.ts';
import type { Entry, Integrator, PointSet } from '../../assembly/points.ts';
import type { Equilibrium } from '../../problem/problem.ts';
import type { BendingError } from './sections.ts';

export type Solved = Pick<Equilibrium, 'coefficients' | 'variables'>;

/** What the indicator finds in one patch. All are energies: squares of norms, which add up. */
export interface PatchErrors {
  /**
   * For each direction, the error of each element that a finer mesh along that direction would remove, u fastest.
   * Scattered nodes have one list, with an entry for each node.
   */
  byDirection: Float64Array[];
  /** The part of their sum that lies where the exact energy is infinite, and that no mesh removes. */
  atSingularities: number;
  /** Where the patch is a beam: the parts of their sum that are errors of its bending. */
  bending: BendingError[];
  /** The solution's own energy, to compare them with. */
  energy: number;
  /** The part of it that stands for stresses and loads that do no work. */
  idle: number;
  /** Of the derivatives in the energy: 1, or 2 for a potential. */
  order: number;
  /** The position of an entry's element or node. */
  placeOf: (entry: number) => number[];
}

/** Runs a term's compiled integrand once more, and hands each block of its fluxes to other integrators. */
export function visitFluxes(
  term: Term,
  { coefficients, variables }: Solved,
  integratorsOf: (entries: readonly Entry[]) => Pick<Integrator, 'add'>[],
  onSupply?: (...args: Parameters<PointSet['supplier']>) => void,
): void {
  const original = term.points;
  const points: PointSet = {
    chart: original.chart,
    size: original.size,
    batches: original.batches,
    isUnknown: (leaf) => original.isUnknown(leaf),
    forEachClique: (visit) => original.forEachClique(visit),
    supplier(fields, known) {
      onSupply?.(fields, known);
      return original.supplier(fields, known);
    },
    integrator(entries) {
      const integrators = integratorsOf(entries);
      return { add: (batch, outputs, sink) => integrators.forEach((each) => each.add(batch, outputs, sink)) };
    },
  };
  assemble([{ ...term, points }], coefficients, variables, new Float64Array(0));
}

export function sumOf(values: Float64Array | readonly number[]): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum;
}
