import type { SparseMatrix } from '../linear/matrix.ts';
import type { Problem } from '../problem/problem.ts';

/** The share of the largest motion that counts in every row, so that round-off passes where nothing moves. */
const MOTION_FLOOR = 1e-3;

/** Measures residuals free of units: a pressure's row is a volume, and counts as the force that would close it. */
export class ForceScale {
  /** Each unknown's diagonal at rest; for a multiplier, an estimate of that of the Schur complement. */
  readonly stiffness: Float64Array;
  private readonly problem: Problem;
  private readonly isMultiplier: Uint8Array;
  private readonly length: number;
  private readonly elementSize: number;
  private meanStiffness = NaN;

  constructor(problem: Problem, isMultiplier: Uint8Array, length: number) {
    this.problem = problem;
    this.isMultiplier = isMultiplier;
    this.length = length;
    this.elementSize = length / problem.constraints.size ** (1 / problem.view.domain.dimension);
    this.stiffness = new Float64Array(isMultiplier.length);
  }

  /** Only the first matrix counts. */
  learn({ pattern: { size, rowStarts, columns }, upper }: SparseMatrix): void {
    const { stiffness, isMultiplier } = this;
    if (!Number.isNaN(this.meanStiffness)) return;
    let total = 0;
    let count = 0;
    for (let row = 0; row < size; row++) {
      stiffness[row] = (isMultiplier[row] ? -1 : 1) * Math.abs(upper[rowStarts[row]]);
      if (isMultiplier[row]) continue;
      total += stiffness[row];
      count++;
    }
    this.meanStiffness = count > 0 ? total / count : 0;
    if (count === size) return;
    for (let row = 0; row < size; row++) {
      for (let entry = rowStarts[row] + 1; entry < rowStarts[row + 1]; entry++) {
        const column = columns[entry];
        if (isMultiplier[row] === isMultiplier[column]) continue;
        const primal = stiffness[isMultiplier[row] ? column : row];
        if (primal > 0) stiffness[isMultiplier[row] ? row : column] -= upper[entry] ** 2 / primal;
      }
    }
  }

  ofFreeRows(rows: Float64Array): number {
    const { stiffness, isMultiplier, meanStiffness } = this;
    let sum = 0;
    for (let row = 0; row < rows.length; row++) {
      const weight = isMultiplier[row] ? meanStiffness / -stiffness[row] : 1;
      if (weight < Infinity) sum += weight * rows[row] ** 2;
    }
    return Math.sqrt(sum);
  }

  /**
   * The largest share that a row's residual has of the forces which meet in that row, the sum of |K_ij u_j|. A soft or
   * lightly loaded part weighs as much in this as any other. `reach` is the largest displacement so far.
   */
  worstRow(rows: Float64Array, matrix: SparseMatrix, unknowns: Float64Array, reach: number): number {
    const { isMultiplier, problem } = this;
    const {
      pattern: { size, rowStarts, columns },
      upper,
      lower = upper,
    } = matrix;
    const floor = MOTION_FLOOR * (reach + (problem.view.finiteStrain ? this.elementSize : 0));
    const motion = unknowns.map((value, row) => Math.abs(value) + (isMultiplier[row] ? 0 : floor));
    const forces = new Float64Array(size);
    let worst = 0;
    for (let row = 0; row < size; row++) {
      forces[row] += Math.abs(upper[rowStarts[row]]) * motion[row];
      for (let entry = rowStarts[row] + 1; entry < rowStarts[row + 1]; entry++) {
        forces[row] += Math.abs(upper[entry]) * motion[columns[entry]];
        forces[columns[entry]] += Math.abs(lower[entry]) * motion[row];
      }
      if (!isMultiplier[row] && forces[row] > 0) worst = Math.max(worst, Math.abs(rows[row]) / forces[row]);
    }
    return worst;
  }

  /** The norm of a vector over all coefficients, without the multipliers. */
  ofForces(forces: Float64Array): number {
    const { isMultiplier } = this.problem.layout;
    let sum = 0;
    for (let dof = 0; dof < forces.length; dof++) if (!isMultiplier[dof]) sum += forces[dof] ** 2;
    return Math.sqrt(sum);
  }

  /**
   * The forces that rounding the coefficients causes. Finite strain also rounds 1 + grad u. A nonlinear
   * solve that has run away must not pass its residual off as noise, so its displacements are capped.
   */
  noiseAt(coefficients: Float64Array): number {
    const { character, view } = this.problem;
    const rootOfCount = Math.sqrt(coefficients.length);
    const cap = character === 'linear' ? Infinity : 10 * this.length * rootOfCount;
    const motion =
      Math.min(this.ofForces(coefficients), cap) + (view.finiteStrain ? this.elementSize * rootOfCount : 0);
    return 4 * Number.EPSILON * this.meanStiffness * motion;
  }
}
