import { Factorisation } from '../direct/factorisation.ts';
import { denseStructure } from '../direct/symbolic.ts';
import { Equilibration } from '../equilibration.ts';
import { createMatrix, type Pattern, type SparseMatrix } from '../matrix.ts';
import { multiplyEntries } from '../vectors.ts';
import { type CoarseGrid, CORNERS } from './coarse-grid.ts';

/** Keeps the coarse matrix definite where its functions depend on one another, or the body is free to move. */
const DIAGONAL = 1 + 1e-10;

function densePattern(size: number): Pattern {
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array((size * (size + 1)) / 2);
  for (let row = 0, entry = 0; row < size; rowStarts[++row] = entry) {
    for (let column = row; column < size; column++) columns[entry++] = column;
  }
  return { size, rowStarts, columns };
}

/** Adds P^T A P to the upper triangle of a dense matrix. */
function project(
  { pattern, upper }: SparseMatrix,
  { corners, weights }: CoarseGrid,
  coarse: SparseMatrix,
): void {
  const { size, rowStarts, columns } = pattern;
  const coarseStarts = coarse.pattern.rowStarts;
  // One row of U P, where A = U + U^T.
  const sums = new Float64Array(coarse.pattern.size);
  const touched = new Int32Array(sums.length);
  const touchedBy = new Int32Array(sums.length).fill(-1);
  for (let row = 0; row < size; row++) {
    let count = 0;
    for (let entry = rowStarts[row], end = rowStarts[row + 1]; entry < end; entry++) {
      const value = columns[entry] === row ? upper[entry] / 2 : upper[entry];
      for (let corner = CORNERS * columns[entry], last = corner + CORNERS; corner < last; corner++) {
        const column = corners[corner];
        sums[column] += value * weights[corner];
        if (touchedBy[column] === row) continue;
        touchedBy[column] = row;
        touched[count++] = column;
      }
    }
    for (let index = 0; index < count; index++) {
      const column = touched[index];
      for (let corner = CORNERS * row; corner < CORNERS * (row + 1); corner++) {
        const own = corners[corner];
        const place = coarseStarts[Math.min(own, column)] + Math.abs(own - column);
        coarse.upper[place] += (own === column ? 2 : 1) * weights[corner] * sums[column];
      }
      sums[column] = 0;
    }
  }
}

/** The part of the preconditioner that takes smooth errors, which incomplete factors leave: P (P^T A P)^-1 P^T. */
export class CoarseCorrection {
  private readonly grid: CoarseGrid;
  private readonly slotOf: Int32Array;
  private readonly matrix: SparseMatrix;
  private readonly equilibration: Equilibration;
  private readonly factorisation: Factorisation;
  private readonly vector: Float64Array;
  private scale: Float64Array = new Float64Array(0);

  /** `slotOf` gives each unknown's place in the vectors that it corrects. */
  constructor(grid: CoarseGrid, slotOf: Int32Array) {
    this.grid = grid;
    this.slotOf = slotOf;
    this.matrix = createMatrix(densePattern(grid.size), true);
    this.equilibration = new Equilibration(new Uint8Array(grid.size));
    this.factorisation = new Factorisation(this.matrix.pattern, denseStructure(grid.size), {
      isSymmetric: true,
      threads: 1,
    });
    this.vector = new Float64Array(grid.size);
  }

  /** The vectors belong to S A S, for the diagonal S of `scale`. */
  prepare(matrix: SparseMatrix, scale: Float64Array): void {
    this.scale = scale;
    this.matrix.upper.fill(0);
    project(matrix, this.grid, this.matrix);
    this.equilibration.update(this.matrix);
    const diagonal = this.equilibration.diagonal.map((value) => DIAGONAL * value);
    this.factorisation.factorise(this.matrix, this.equilibration.scale, diagonal);
  }

  addTo(target: Float64Array, residual: Float64Array): void {
    const { slotOf, scale, vector } = this;
    const { corners, weights } = this.grid;
    vector.fill(0);
    for (let unknown = 0; unknown < slotOf.length; unknown++) {
      const value = residual[slotOf[unknown]] / scale[unknown];
      for (let corner = CORNERS * unknown; corner < CORNERS * (unknown + 1); corner++)
        vector[corners[corner]] += weights[corner] * value;
    }
    multiplyEntries(vector, vector, this.equilibration.scale);
    this.factorisation.substitute(vector, vector);
    multiplyEntries(vector, vector, this.equilibration.scale);
    for (let unknown = 0; unknown < slotOf.length; unknown++) {
      let sum = 0;
      for (let corner = CORNERS * unknown; corner < CORNERS * (unknown + 1); corner++)
        sum += weights[corner] * vector[corners[corner]];
      target[slotOf[unknown]] += sum / scale[unknown];
    }
  }

  dispose(): void {
    this.factorisation.dispose();
  }
}
