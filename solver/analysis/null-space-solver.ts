import { Matrix, LuDecomposition } from 'ml-matrix';
import type { LinearSolver, SolveQuality } from '../linear/linear-solver.ts';
import type { SparseMatrix } from '../linear/matrix.ts';
import { addMultiple, dot, largestMagnitude } from '../linear/vectors.ts';

/**
 * Solves K x + M forces = b with M^T x = c, where K is singular in a few modes and M holds their means.
 * Dense rows would spoil the sparse factorisation, so K is factorised with a spring on one unknown for each
 * mode, and the springs are taken out again by a small dense system.
 */
export class NullSpaceSolver {
  private readonly solver: LinearSolver;
  private readonly means: readonly Float64Array[];
  private readonly pins: number[];
  private springs: number[] = [];
  /** The responses to a unit stretch of each spring, and then to minus each mean. */
  private responses: Float64Array[] = [];
  private border: { factors: LuDecomposition; rowScales: number[]; columnScales: number[] } | undefined;

  constructor(solver: LinearSolver, means: readonly Float64Array[], modes: readonly Float64Array[]) {
    this.solver = solver;
    this.means = means;
    this.pins = choosePins(modes);
  }

  /** Adds the springs to the matrix. `stiffness` is each unknown's own, negative for a multiplier. */
  prepare(matrix: SparseMatrix, stiffness: Float64Array): void {
    const { solver, pins, means } = this;
    const { size, rowStarts } = matrix.pattern;
    this.springs = pins.map((pin) => stiffness[pin]);
    pins.forEach((pin, index) => (matrix.upper[rowStarts[pin]] += this.springs[index]));
    solver.prepare(matrix);
    if (pins.length === 0) return;

    const pulls = pins.map((pin, index) => new Float64Array(size).fill(this.springs[index], pin, pin + 1));
    this.responses = [...pulls, ...means.map((mean) => mean.map((value) => -value))].map((load) => {
      const response = new Float64Array(size);
      solver.solve(load, response, false);
      return response;
    });
    // The unknowns are the stretches y and the forces: x[pin] = y, and mean . x = c.
    const rows = [
      ...pins.map((pin, row) =>
        this.responses.map((response, column) => response[pin] - Number(row === column)),
      ),
      ...means.map((mean) => this.responses.map((response) => dot(mean, response))),
    ];
    const columnScales = this.responses.map((response) => largestMagnitude(response));
    const rowScales = [
      ...pins.map(() => 1),
      ...means.map((mean) => mean.reduce((sum, value) => sum + Math.abs(value), 0)),
    ];
    const balanced = rows.map((row, i) => row.map((value, j) => value / (rowScales[i] * columnScales[j])));
    this.border = { factors: new LuDecomposition(balanced), rowScales, columnScales };
  }

  solve(b: Float64Array, targets: readonly number[], x: Float64Array): SolveQuality & { forces: number[] } {
    const { pins, means, border } = this;
    const quality = this.solver.solve(b, x);
    if (!border) return { ...quality, forces: [] };
    if (border.factors.isSingular())
      return { residual: Infinity, error: Infinity, forces: pins.map(() => 0) };
    const misfits = [
      ...pins.map((pin) => -x[pin]),
      ...means.map((mean, index) => targets[index] - dot(mean, x)),
    ];
    const scaled = Matrix.columnVector(misfits.map((value, row) => value / border.rowScales[row]));
    const amounts = border.factors
      .solve(scaled)
      .to1DArray()
      .map((value, column) => value / border.columnScales[column]);
    this.responses.forEach((response, index) => addMultiple(x, amounts[index], response));
    return { ...quality, forces: amounts.slice(pins.length) };
  }
}

/** By Gaussian elimination, one unknown for each mode, such that holding them all holds every mode firmly. */
function choosePins(modes: readonly Float64Array[]): number[] {
  const remaining = modes.map((mode) => mode.slice());
  return remaining.map((mode, index) => {
    const largest = largestMagnitude(mode);
    const pin = mode.findIndex((value) => Math.abs(value) === largest);
    for (const later of remaining.slice(index + 1)) addMultiple(later, -later[pin] / mode[pin], mode);
    return pin;
  });
}
