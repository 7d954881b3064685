import type { Lanes } from '../expression/batch.ts';
import type { Field } from '../expression/expression.ts';
import type { Part } from '../model/model.ts';
import type { Chart } from '../spaces/chart.ts';
import type { Axis, Cutter } from './axis.ts';

/** Points at which the functions of a space are known, visited in batches and always in order. */
export interface PointSet {
  chart: Chart;
  size: number;
  batches: readonly Batch[];
  /** Whether a field of the chart's expansions belongs to the unknowns, and not to the geometry. */
  isUnknown(leaf: Field): boolean;
  /** Makes what writes the given fields, and those of the variables that these points know, to their lanes. */
  supplier(fields: readonly Request[], variables: ReadonlyMap<string, Lanes>): Supplier;
  /** Makes what integrates the entries of one block. */
  integrator(entries: readonly Entry[]): Integrator;
  /** Visits sets of dofs whose functions overlap. The array may be reused. */
  forEachClique(visit: (dofs: ArrayLike<number>) => void): void;
}

export interface Batch {
  first: number;
  count: number;
}

export interface Request {
  leaf: Field;
  lanes: Lanes;
}

export interface Supplier {
  /** Starts a sweep. Other suppliers may have written to the lanes since the last one. */
  load(coefficients: Float64Array): void;
  fill(batch: Batch): void;
}

/**
 * One product in an integrand: a program's output, times a test function's `test`, times (in a matrix)
 * a trial function's `trial`. The entries of a block agree in the names of both.
 */
export interface Entry {
  test: Field;
  trial?: Field;
  output: number;
}

export interface Integrator {
  /** What it has gathered is all in the sink once the last batch is added. */
  add(batch: Batch, outputs: readonly Lanes[], sink: RowSink): void;
}

/** Receives a block row by row. A vector's rows have the one column 0. */
export interface RowSink {
  addRow(row: number, columns: ArrayLike<number>, values: Float64Array, count: number): void;
}

/** The body, with a discrete space on it. */
export interface Domain {
  dimension: number;
  /**
   * Quadrature on a patch, a side, an edge or a corner, with so many points more than the space needs.
   * Where the rule follows the patch's directions, each may have a cutter.
   */
  quadrature(part: Part, extraPoints?: number, cutters?: readonly (Cutter | undefined)[]): PointSet;
  /** A tensor grid of parameters on a part, u fastest. Fixed directions take one point, at their end. */
  grid(part: Part, axes: readonly Axis[]): PointSet;
}

export const BATCH_SIZE = 256;

export function batchesOf(size: number, perBatch: number): Batch[] {
  return Array.from({ length: Math.ceil(size / perBatch) }, (_, index) => {
    const first = index * perBatch;
    return { first, count: Math.min(perBatch, size - first) };
  });
}

export function wholePatch(patch: number, dimension: number): Part {
  return { patch, ends: Array.from({ length: dimension }, () => null) };
}
