import { createMatrix, type Pattern, type SparseMatrix } from '../linear/matrix.ts';
import type { Constraints, Equation } from '../spaces/constraints.ts';
import type { RowSink } from './points.ts';

/** The most places that are remembered from one assembly to the next. */
const MOST_REMEMBERED = 2 ** 25;
const ROW_HINTS = 4096;

/** Gathers rows of K, over all dofs, into T^T K T over the unknowns. */
export class SystemMatrix {
  readonly matrix: SparseMatrix;
  readonly isSymmetric: boolean;
  private readonly constraints: Constraints;
  /**
   * Guesses of where an entry lies within its row, which spare a search. At first the k-th entry of a row
   * is guessed from the row before. From the second assembly on, each entry has a hint of its own.
   */
  private hints = new Int32Array(ROW_HINTS);
  private isRepeated = false;
  private added = 0;
  private shift: { change: Float64Array; forces: Float64Array } | undefined;
  private readonly plainSink: RowSink;
  private readonly mirroringSink: RowSink;

  constructor(pattern: Pattern, constraints: Constraints, isSymmetric: boolean) {
    this.matrix = createMatrix(pattern, isSymmetric);
    this.isSymmetric = isSymmetric;
    this.constraints = constraints;
    this.plainSink = {
      addRow: (row, columns, values, count) => this.addRow(row, columns, values, count, false),
    };
    this.mirroringSink = {
      addRow: (row, columns, values, count) => this.addRow(row, columns, values, count, true),
    };
  }

  /** Starts anew. With a change of the dependent dofs, assembling also adds K change to the forces. */
  clear(shift?: { change: Float64Array; forces: Float64Array }): void {
    this.matrix.upper.fill(0);
    this.matrix.lower?.fill(0);
    this.shift = shift;
    if (!this.isRepeated && this.added > 0 && this.added <= MOST_REMEMBERED) {
      this.isRepeated = true;
      this.hints = new Int32Array(2 ** Math.ceil(Math.log2(this.added)));
    }
    this.added = 0;
  }

  /** In a symmetric matrix, a block off the diagonal also stands for its transpose. */
  sinkFor(isDiagonalBlock: boolean): RowSink {
    return this.isSymmetric && !isDiagonalBlock ? this.mirroringSink : this.plainSink;
  }

  private addRow(
    row: number,
    columns: ArrayLike<number>,
    values: Float64Array,
    count: number,
    mirrors: boolean,
  ): void {
    const { unknownOf } = this.constraints;
    const i = unknownOf[row];
    const firstHint = this.isRepeated ? this.added : 0;
    const hintMask = this.hints.length - 1;
    this.added += count;
    for (let k = 0; k < count; k++) {
      const value = values[k];
      if (value === 0) continue;
      const j = unknownOf[columns[k]];
      if (i >= 0 && j >= 0) this.addEntry(i, j, value, mirrors, (firstHint + k) & hintMask);
      else this.addDependent(row, columns[k], value, mirrors);
    }
  }

  private addDependent(row: number, column: number, value: number, mirrors: boolean): void {
    if (this.shift) {
      const { change, forces } = this.shift;
      forces[row] += value * change[column];
      if (mirrors) forces[column] += value * change[row];
    }
    const rows = this.expansionOf(row);
    const columns = rows && this.expansionOf(column);
    if (!rows || !columns) return;
    for (let a = 0; a < rows.dofs.length; a++) {
      for (let b = 0; b < columns.dofs.length; b++) {
        this.addEntry(
          rows.dofs[a],
          columns.dofs[b],
          rows.factors[a] * columns.factors[b] * value,
          mirrors,
          0,
        );
      }
    }
  }

  private expansionOf(dof: number): Equation | undefined {
    const unknown = this.constraints.unknownOf[dof];
    return unknown >= 0 ? { dofs: [unknown], factors: [1] } : this.constraints.rowOf(dof);
  }

  private addEntry(i: number, j: number, value: number, mirrors: boolean, hint: number): void {
    const { upper, lower } = this.matrix;
    if (j >= i) upper[this.find(i, j, hint)] += mirrors && i === j ? 2 * value : value;
    else if (mirrors) upper[this.find(j, i, hint)] += value;
    else if (lower) lower[this.find(j, i, hint)] += value;
  }

  private find(row: number, column: number, hint: number): number {
    const { rowStarts, columns } = this.matrix.pattern;
    const start = rowStarts[row];
    let high = rowStarts[row + 1] - 1;
    const guess = start + this.hints[hint];
    if (guess <= high && columns[guess] === column) return guess;
    let low = start;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (columns[middle] < column) low = middle + 1;
      else high = middle;
    }
    if (columns[low] !== column) throw new Error(`The pattern has no entry (${row}, ${column}).`);
    this.hints[hint] = low - start;
    return low;
  }
}
