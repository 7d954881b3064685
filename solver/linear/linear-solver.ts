import type { SparseMatrix } from './matrix.ts';

/** Solves systems that share one pattern, whose ordering and symbolic analysis it does once. */
export interface LinearSolver {
  /** The name of the method in use. It changes when an iteration stalls and the factorisation takes over. */
  readonly method: string;
  /** Factorises the matrix, or builds its preconditioner. The values must not change until the next call. */
  prepare(matrix: SparseMatrix): void;
  /**
   * Solves A x = b. A singular but consistent system gives one of its solutions. To estimate the error
   * costs one more substitution; without that, `error` may be far too large or small.
   */
  solve(b: Float64Array, x: Float64Array, estimatesError?: boolean): SolveQuality;
  /** Of the last factorisation: the number of negative eigenvalues, if the matrix is symmetric. Not every method knows it. */
  negativePivots(): number | undefined;
  /** Hands its memory back for the next solver. */
  dispose(): void;
}

export interface SolveQuality {
  /** |b - A x| / |b| of the equilibrated system. It is large where the system has no solution. */
  residual: number;
  /** An estimate of the error that round-off left in x, relative to x. */
  error: number;
}

/** The factors would not fit. Thrown before they are allocated. */
export class OutOfMemoryError extends Error {
  readonly neededBytes: number;
  readonly availableBytes: number;

  constructor(neededBytes: number, availableBytes: number) {
    super(`The factorisation needs ${neededBytes} bytes, and ${availableBytes} are available.`);
    this.neededBytes = neededBytes;
    this.availableBytes = availableBytes;
  }
}
