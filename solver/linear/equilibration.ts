import { multiply, type SparseMatrix } from './matrix.ts';
import { multiplyEntries } from './vectors.ts';

/** A row whose other entries, scaled, outweigh the diagonal by this in the sum of squares has a weak diagonal. */
const WEAK_DIAGONAL = 1e4;
const RUIZ_SWEEPS = 6;
/** Constraints on constraints, such as a mean pressure, go this deep at most. */
const MULTIPLIER_ROUNDS = 3;
/** What takes the place of a multiplier's zero diagonal, so that a free constant pressure comes out near zero. */
const REGULARISATION = 1e-10;

/**
 * A diagonal S that gives S A S entries of order 1 in any units: a unit diagonal for the primal unknowns,
 * and for the multipliers a unit diagonal in the Schur complement's estimate C + B diag(A)^-1 B^T.
 */
export class Equilibration {
  readonly scale: Float64Array;
  /** The diagonal of S A S, with the multipliers' kept away from zero. */
  readonly diagonal: Float64Array;
  private readonly isMultiplier: Uint8Array;
  private readonly sums: Float64Array;

  constructor(isMultiplier: Uint8Array) {
    this.isMultiplier = isMultiplier;
    this.scale = new Float64Array(isMultiplier.length);
    this.diagonal = new Float64Array(isMultiplier.length);
    this.sums = new Float64Array(isMultiplier.length);
  }

  /** Returns false for a matrix with an entry that is not finite. */
  update(matrix: SparseMatrix): boolean {
    const { scale, diagonal, sums, isMultiplier } = this;
    const { size, rowStarts } = matrix.pattern;
    // A scale of 0 is one not yet known.
    for (let row = 0; row < size; row++) {
      diagonal[row] = matrix.upper[rowStarts[row]];
      scale[row] = isMultiplier[row] || diagonal[row] === 0 ? 0 : 1 / Math.sqrt(Math.abs(diagonal[row]));
    }
    this.sumSquares(matrix);
    let isWeak = false;
    for (let row = 0; row < size; row++) {
      if (!Number.isFinite(sums[row] + diagonal[row])) return false;
      if (!isMultiplier[row])
        isWeak ||= diagonal[row] === 0 || sums[row] > WEAK_DIAGONAL * Math.abs(diagonal[row]);
    }
    if (isWeak) this.balancePrimalRows(matrix);
    this.scaleMultipliers(matrix);
    for (let row = 0; row < size; row++) {
      scale[row] ||= 1;
      diagonal[row] *= scale[row] * scale[row];
      if (isMultiplier[row] && Math.abs(diagonal[row]) < REGULARISATION) diagonal[row] = -REGULARISATION;
    }
    return true;
  }

  /** y = S A S x. */
  multiply(matrix: SparseMatrix, x: Float64Array, y: Float64Array): void {
    multiplyEntries(this.sums, x, this.scale);
    multiply(matrix, this.sums, y);
    multiplyEntries(y, y, this.scale);
  }

  /** sums[i] = the sum over j ≠ i of (a_ij s_j)^2, with a_ij the larger of the two mirrored entries. */
  private sumSquares({ pattern, upper, lower }: SparseMatrix): void {
    const { size, rowStarts, columns } = pattern;
    const { scale, sums } = this;
    sums.fill(0);
    for (let row = 0; row < size; row++) {
      const rowScale = scale[row];
      let sum = 0;
      for (let entry = rowStarts[row] + 1, end = rowStarts[row + 1]; entry < end; entry++) {
        const column = columns[entry];
        const value = lower ? Math.max(Math.abs(upper[entry]), Math.abs(lower[entry])) : upper[entry];
        const inRow = value * scale[column];
        const inColumn = value * rowScale;
        sum += inRow * inRow;
        sums[column] += inColumn * inColumn;
      }
      sums[row] += sum;
    }
  }

  /** Ruiz's iteration towards rows of unit length in the primal block, whose diagonal is no guide. */
  private balancePrimalRows(matrix: SparseMatrix): void {
    const { scale, diagonal, sums, isMultiplier } = this;
    for (let row = 0; row < scale.length; row++) scale[row] = isMultiplier[row] ? 0 : 1;
    for (let sweep = 0; sweep < RUIZ_SWEEPS; sweep++) {
      this.sumSquares(matrix);
      for (let row = 0; row < scale.length; row++) {
        const length = scale[row] * Math.sqrt(sums[row] + (diagonal[row] * scale[row]) ** 2);
        scale[row] = length > 0 ? scale[row] / Math.sqrt(length) : 0;
      }
    }
    this.sumSquares(matrix);
  }

  private scaleMultipliers(matrix: SparseMatrix): void {
    const { scale, diagonal, sums } = this;
    for (let round = 0; round < MULTIPLIER_ROUNDS && scale.includes(0); round++) {
      if (round > 0) this.sumSquares(matrix);
      for (let row = 0; row < scale.length; row++) {
        const stiffness = Math.abs(diagonal[row]) + sums[row];
        if (scale[row] === 0 && stiffness > 0) scale[row] = 1 / Math.sqrt(stiffness);
      }
    }
  }
}
