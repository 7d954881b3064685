import { Equilibration } from './equilibration.ts';
import type { LinearSolver, SolveQuality } from './linear-solver.ts';
import type { SparseMatrix } from './matrix.ts';
import { Refinement } from './refinement.ts';
import { largestMagnitude, multiplyEntries, scaleBy } from './vectors.ts';

/** A way to invert an equilibrated matrix, to round-off or nearly. */
export interface Inverse {
  readonly method: string;
  prepare(matrix: SparseMatrix, equilibration: Equilibration): void;
  /** An iteration may stop once its residual is the share `tolerance` of b. */
  apply(b: Float64Array, x: Float64Array, tolerance: number): void;
  negativePivots?(): number | undefined;
  dispose(): void;
}

/** What every method shares: equilibration before it, and refinement and a verdict after it. */
export class ScaledSolver implements LinearSolver {
  private readonly inverse: Inverse;
  private readonly equilibration: Equilibration;
  private readonly load: Float64Array;
  private refinement: Refinement | undefined;
  private matrix: SparseMatrix | undefined;
  private isFinite = true;

  constructor(inverse: Inverse, isMultiplier: Uint8Array) {
    this.inverse = inverse;
    this.equilibration = new Equilibration(isMultiplier);
    this.load = new Float64Array(isMultiplier.length);
  }

  get method(): string {
    return this.inverse.method;
  }

  prepare(matrix: SparseMatrix): void {
    this.matrix = undefined;
    this.isFinite = this.equilibration.update(matrix);
    if (this.isFinite && this.load.length > 0) this.inverse.prepare(matrix, this.equilibration);
    this.matrix = matrix;
  }

  solve(b: Float64Array, x: Float64Array, estimatesError = true): SolveQuality {
    const { load, equilibration } = this;
    this.preparedMatrix();
    multiplyEntries(load, b, equilibration.scale);
    const magnitude = largestMagnitude(load);
    x.fill(0);
    if (!this.isFinite || !Number.isFinite(magnitude)) return { residual: Infinity, error: Infinity };
    if (magnitude === 0) return { residual: 0, error: 0 };
    // A load of order 1 keeps every sum of squares in range.
    for (let row = 0; row < load.length; row++) load[row] /= magnitude;
    this.refinement ??= new Refinement(
      load.length,
      (input, output) => equilibration.multiply(this.preparedMatrix(), input, output),
      (input, output, tolerance) => this.inverse.apply(input, output, tolerance),
    );
    const quality = this.refinement.solve(load, x, estimatesError);
    multiplyEntries(x, x, equilibration.scale);
    scaleBy(x, magnitude);
    if (quality.residual === Infinity) x.fill(0);
    return quality;
  }

  negativePivots(): number | undefined {
    return this.inverse.negativePivots?.();
  }

  dispose(): void {
    this.matrix = undefined;
    this.inverse.dispose();
  }

  private preparedMatrix(): SparseMatrix {
    if (!this.matrix) throw new Error('The linear solver has no matrix: call prepare first.');
    return this.matrix;
  }
}
