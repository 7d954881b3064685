/** The upper triangle of a structurally symmetric matrix, by rows. Columns ascend, and the diagonal is first. */
export interface Pattern {
  size: number;
  rowStarts: Int32Array;
  columns: Int32Array;
}

export interface SparseMatrix {
  pattern: Pattern;
  /** A[i][j] for each entry (i, j) of the pattern. */
  upper: Float64Array;
  /** A[j][i] for each entry (i, j) off the diagonal. A symmetric matrix has none. */
  lower?: Float64Array;
}

/** What the discretisation knows about its unknowns, and a solver can profit from. */
export interface UnknownLayout {
  /** 1 for a pressure or another multiplier, whose diagonal is negative, tiny or zero. */
  isMultiplier: Uint8Array;
  /** The patch of each unknown, or one of them if it is shared. */
  patch: Int32Array;
  /**
   * Three coordinates for each unknown. On a spline patch they are the Greville point's parameters,
   * so that planes across an axis are good separators; scattered nodes give their positions.
   */
  position: Float32Array;
  /** The component of its field (0, 1 or 2) that each unknown belongs to. */
  component: Uint8Array;
}

export function createMatrix(pattern: Pattern, symmetric: boolean): SparseMatrix {
  const entries = pattern.columns.length;
  return {
    pattern,
    upper: new Float64Array(entries),
    lower: symmetric ? undefined : new Float64Array(entries),
  };
}

/** y = A x. */
export function multiply(
  { pattern, upper, lower = upper }: SparseMatrix,
  x: Float64Array,
  y: Float64Array,
): void {
  const { size, rowStarts, columns } = pattern;
  y.fill(0);
  for (let row = 0; row < size; row++) {
    const value = x[row];
    const end = rowStarts[row + 1];
    let sum = upper[rowStarts[row]] * value;
    for (let entry = rowStarts[row] + 1; entry < end; entry++) {
      const column = columns[entry];
      sum += upper[entry] * x[column];
      y[column] += lower[entry] * value;
    }
    y[row] += sum;
  }
}
