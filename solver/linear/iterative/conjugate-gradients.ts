import type { Equilibration } from '../equilibration.ts';
import type { SparseMatrix } from '../matrix.ts';
import { addMultiple, dot, norm } from '../vectors.ts';
import { BlockMatrix, type BlockPattern } from './block-matrix.ts';
import { CoarseCorrection } from './coarse-correction.ts';
import type { CoarseGrid } from './coarse-grid.ts';

/** The shares by which the diagonal is raised, in turn, until the incomplete factors exist. */
const SHIFTS = [0, 0.002, 0.01, 0.05, 0.25];
/** A residual that has not fallen tenfold in this many iterations has stalled. */
const PATIENCE = 400;

/** Conjugate gradients, preconditioned by block incomplete Cholesky factors plus a coarse grid's correction. */
export class ConjugateGradients {
  /** The iterations spent on the present matrix. */
  iterations = 0;
  private readonly slotOf: Int32Array;
  private readonly matrix: BlockMatrix;
  private readonly coarse: CoarseCorrection | undefined;
  private readonly maxIterations: number;
  private shiftIndex = 0;

  /** `maxIterations` holds for all the right-hand sides of one matrix together. */
  constructor(pattern: BlockPattern, grid: CoarseGrid | undefined, maxIterations: number) {
    this.slotOf = pattern.slotOf;
    this.matrix = new BlockMatrix(pattern);
    this.coarse = grid && new CoarseCorrection(grid, pattern.slotOf);
    this.maxIterations = maxIterations;
  }

  /** Returns false for a matrix that is not symmetric, or too far from definite to precondition. */
  prepare(matrix: SparseMatrix, { scale }: Equilibration): boolean {
    if (matrix.lower) return false;
    this.iterations = 0;
    this.matrix.load(matrix, scale);
    this.coarse?.prepare(matrix, scale);
    while (this.shiftIndex < SHIFTS.length && !this.matrix.factorise(SHIFTS[this.shiftIndex]))
      this.shiftIndex++;
    return this.shiftIndex < SHIFTS.length;
  }

  /** Returns false, leaving x as it was, where the iteration stalls or the matrix proves indefinite. */
  solve(b: Float64Array, x: Float64Array, tolerance: number): boolean {
    const { slotOf } = this;
    const { solution, residual } = this.matrix.vectors;
    // A unit load keeps the preconditioner within the range of single precision.
    const load = norm(b) || 1;
    residual.fill(0);
    for (let unknown = 0; unknown < b.length; unknown++) residual[slotOf[unknown]] = b[unknown] / load;
    if (!this.iterate(tolerance)) return false;
    for (let unknown = 0; unknown < b.length; unknown++) x[unknown] = solution[slotOf[unknown]] * load;
    return true;
  }

  dispose(): void {
    this.matrix.dispose();
    this.coarse?.dispose();
  }

  private iterate(tolerance: number): boolean {
    const { matrix } = this;
    const { solution, residual, preconditioned, direction, image } = matrix.vectors;
    for (const vector of [solution, direction, image]) vector.fill(0);
    let curvature = 1;
    let milestone = { iteration: this.iterations, length: 1 };
    for (let length = norm(residual); !(length <= tolerance); length = norm(residual)) {
      if (length < 0.1 * milestone.length) milestone = { iteration: this.iterations, length };
      if (++this.iterations > Math.min(this.maxIterations, milestone.iteration + PATIENCE)) return false;
      matrix.precondition();
      this.coarse?.addTo(preconditioned, residual);
      // This form of beta (Notay, "Flexible conjugate gradients") forgives the preconditioner's round-off.
      const beta = -dot(preconditioned, image) / curvature;
      for (let slot = 0; slot < direction.length; slot++)
        direction[slot] = preconditioned[slot] + beta * direction[slot];
      matrix.multiply();
      curvature = dot(direction, image);
      if (!(curvature > 0)) return false;
      const step = dot(direction, residual) / curvature;
      addMultiple(solution, step, direction);
      addMultiple(residual, -step, image);
    }
    return true;
  }
}
