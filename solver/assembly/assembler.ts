import { cached } from '../cache.ts';
import type { Variables } from '../expression/expression.ts';
import type { Pattern, SparseMatrix } from '../linear/matrix.ts';
import type { Constraints } from '../spaces/constraints.ts';
import { NO_COEFFICIENTS } from './evaluator.ts';
import { slopeName, type Form, type ProcedureCall, type ProcedureRun } from './form.ts';
import { kernelOf, type Kernel, type Tangent } from './kernel.ts';
import { patternOf } from './pattern.ts';
import type { Batch, Integrator, PointSet, RowSink } from './points.ts';
import { Sweep } from './sweep.ts';
import { SystemMatrix } from './system-matrix.ts';

/** A form, integrated over a set of points. */
export interface Term {
  points: PointSet;
  form: Form;
  /** One for each of the form's procedures. */
  runs?: ProcedureRun[];
}

const assemblers = new WeakMap<Term, Map<Tangent, TermAssembler>>();

/**
 * Adds the terms' residual to a vector, and their tangent to a matrix if one is given. Returns whether the
 * state is admissible. Buffers are kept with each term, so that assembling it again allocates none.
 */
export function assemble(
  terms: readonly Term[],
  coefficients: Float64Array,
  variables: Variables,
  residual: Float64Array,
  matrix?: SystemMatrix,
): boolean {
  const vector: RowSink = {
    addRow(row, _columns, values) {
      residual[row] += values[0];
    },
  };
  return assembleInto(terms, coefficients, variables, vector, matrix);
}

function assembleInto(
  terms: readonly Term[],
  coefficients: Float64Array,
  variables: Variables,
  vector: RowSink,
  matrix?: SystemMatrix,
): boolean {
  const tangent = matrix ? (matrix.isSymmetric ? 'symmetric' : 'general') : 'none';
  let isAdmissible = true;
  for (const term of terms) {
    const byTangent = cached(assemblers, term, () => new Map<Tangent, TermAssembler>());
    const assembler = cached(byTangent, tangent, () => new TermAssembler(term, tangent));
    if (!assembler.assemble(coefficients, variables, vector, matrix)) isAdmissible = false;
  }
  return isAdmissible;
}

/** The residual of some terms, as a new vector. */
export function assembleVector(
  terms: readonly Term[],
  size: number,
  variables: Variables = {},
  coefficients: Float64Array = NO_COEFFICIENTS,
): Float64Array {
  const residual = new Float64Array(size);
  assemble(terms, coefficients, variables, residual);
  return residual;
}

/** The residual of some terms that reach few dofs, as on one side: its entries that are not zero. */
export function assembleSparse(
  terms: readonly Term[],
  variables: Variables = {},
  coefficients: Float64Array = NO_COEFFICIENTS,
): Map<number, number> {
  const residual = new Map<number, number>();
  assembleInto(terms, coefficients, variables, {
    addRow(row, _columns, values) {
      if (values[0] !== 0) residual.set(row, (residual.get(row) ?? 0) + values[0]);
    },
  });
  return residual;
}

/** The tangent of some linear, symmetric terms on the free rows, as a new matrix. */
export function assembleMatrix(
  terms: readonly Term[],
  constraints: Constraints,
  pattern?: Pattern,
): SparseMatrix {
  const pointSets = terms.map(({ points }) => points);
  const system = new SystemMatrix(pattern ?? patternOf(pointSets, constraints), constraints, true);
  assemble(terms, NO_COEFFICIENTS, {}, new Float64Array(constraints.size), system);
  return system.matrix;
}

class TermAssembler {
  private readonly runs: readonly ProcedureRun[];
  private readonly kernel: Kernel;
  private readonly sweep: Sweep;
  private readonly calls: ProcedureCall[];
  private readonly residuals: Integrator[];
  private readonly tangents: { integrator: Integrator; isDiagonal: boolean }[];

  constructor({ points, form, runs = [] }: Term, tangent: Tangent) {
    const kernel = kernelOf(form, points, tangent);
    const sweep = new Sweep(points, [...kernel.argumentPrograms, kernel.program]);
    this.runs = runs;
    this.kernel = kernel;
    this.sweep = sweep;
    this.calls = (form.procedures ?? []).map((procedure) => {
      const slopes = procedure.results.flatMap((name) =>
        procedure.arguments.map((_, b) => slopeName(name, b)),
      );
      return {
        arguments: [],
        results: procedure.results.map((name) => sweep.lanesOf(name)),
        slopes: tangent === 'none' ? undefined : slopes.map((name) => sweep.lanesOf(name)),
      };
    });
    this.residuals = kernel.residualBlocks.map((entries) => points.integrator(entries));
    this.tangents = kernel.tangentBlocks.map((entries) => ({
      integrator: points.integrator(entries),
      isDiagonal: entries[0].test.name === entries[0].trial?.name,
    }));
  }

  assemble(
    coefficients: Float64Array,
    variables: Variables,
    vector: RowSink,
    matrix?: SystemMatrix,
  ): boolean {
    const { kernel, sweep } = this;
    let isAdmissible = true;
    sweep.forEachBatch(coefficients, variables, (batch) => {
      this.runProcedures(batch);
      const outputs = sweep.run(kernel.program, batch);
      for (const integrator of this.residuals) integrator.add(batch, outputs, vector);
      if (matrix) {
        for (const { integrator, isDiagonal } of this.tangents) {
          integrator.add(batch, outputs, matrix.sinkFor(isDiagonal));
        }
      }
      if (kernel.guardOutput === undefined) return;
      const guard = outputs[kernel.guardOutput];
      for (let lane = 0; lane < batch.count; lane++) if (!(guard[lane] > 0)) isAdmissible = false;
    });
    return isAdmissible;
  }

  private runProcedures(batch: Batch): void {
    for (let index = 0; index < this.calls.length; index++) {
      const call = this.calls[index];
      call.arguments = this.sweep.run(this.kernel.argumentPrograms[index], batch);
      this.runs[index](batch, call);
    }
  }
}
