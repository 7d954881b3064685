import type { LinearSolver } from '../linear/linear-solver.ts';
import type { UnknownLayout } from '../linear/matrix.ts';
import { createLinearSolver, type LinearSolverOptions } from '../linear/solvers.ts';
import { Constraints } from '../spaces/constraints.ts';
import { pickLayout } from '../spaces/layout.ts';
import { assembleMatrix, type Term } from './assembler.ts';

/** A symmetric linear system beside a problem's own, such as that of a projection. It is factorised once. */
export class AuxiliarySystem {
  private readonly constraints: Constraints;
  private readonly solver: LinearSolver;

  /** The layout is that of every coefficient. The constraints are homogeneous. */
  constructor(
    terms: readonly Term[],
    constraints: Constraints,
    layout: UnknownLayout,
    options?: LinearSolverOptions,
  ) {
    const matrix = assembleMatrix(terms, constraints);
    this.constraints = constraints;
    this.solver = createLinearSolver(matrix.pattern, pickLayout(layout, constraints.freeDofs), options);
    this.solver.prepare(matrix);
  }

  /** Every coefficient, from the load on each. */
  solve(load: Float64Array): Float64Array {
    const { constraints } = this;
    const unknowns = new Float64Array(constraints.freeDofs.length);
    this.solver.solve(constraints.reduce(load), unknowns, false);
    const coefficients = new Float64Array(constraints.size);
    constraints.addExpanded(unknowns, 1, coefficients);
    return coefficients;
  }

  dispose(): void {
    this.solver.dispose();
  }
}
