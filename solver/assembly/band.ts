import type { AxisTable } from './axis.ts';

/** Along one axis, test function i overlaps the trial functions from low[i] up to high[i]: a banded matrix. */
export interface Band {
  test: AxisTable;
  trial: AxisTable;
  low: Int32Array;
  high: Int32Array;
  width: number;
  /** Row i is stored at i modulo this. */
  rows: number;
  size: number;
  /** For each point and each of its test functions, the place of the product with the first trial function. */
  starts: Int32Array;
}

/** A rolling band keeps only the rows that one point touches. */
export function bandOf(test: AxisTable, trial: AxisTable, isRolling: boolean): Band {
  const low = new Int32Array(test.count).fill(trial.count);
  const high = new Int32Array(test.count);
  let width = 0;
  test.first.forEach((first, point) => {
    for (let i = first; i < first + test.width; i++) {
      low[i] = Math.min(low[i], trial.first[point]);
      high[i] = trial.first[point] + trial.width;
      width = Math.max(width, high[i] - low[i]);
    }
  });
  const rows = isRolling ? test.width : test.count;
  const starts = new Int32Array(test.first.length * test.width);
  test.first.forEach((first, point) => {
    for (let a = 0; a < test.width; a++) {
      starts[point * test.width + a] = ((first + a) % rows) * width + trial.first[point] - low[first + a];
    }
  });
  return { test, trial, low, high, width, rows, size: rows * width, starts };
}
