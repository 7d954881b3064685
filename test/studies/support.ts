import path from 'node:path';
import { prepareRun } from '../../grammar/lowering/prepare-run.ts';
import { type Solver, SolverProcess } from '../../solver/process/client.ts';
import { solveModel } from '../../solver/solve.ts';
import { DEFAULT_BUDGET, type Budget } from '../../solver/accuracy/budget.ts';
import { runConvergence } from '../../solver/studies/run-convergence.ts';
import { runStudy } from '../../solver/studies/run-study.ts';
import type { StudyOptions } from '../../solver/studies/runs.ts';
import type { Variant } from '../../solver/studies/variant.ts';
import { EXAMPLES } from '../support/models.ts';

/** A bar in uniform tension: the tip moves by 4 F / E on any mesh. */
export const BAR = `model "Bar"
let F = 5
let N = 2
let method = displacement
patch bar = rectangle { from: (0, 0), to: (4, 1) }
material elastic { E: 1000, nu: 0 }
formulation method
mesh { degree: 2, elements: N }
boundary wall on bar.u0 { u: (0, 0) }
boundary end on bar.u1 { traction: (F, 0) }
output tip = ux at (4, 1)
`;

/** Spares a process's start, where nothing is cancelled and nothing crashes. */
export const inProcess = (): Solver => ({ solve: solveModel, dispose() {} });

export const inChildProcess = (): Solver => new SolverProcess();

export function prepared(text: string, variant: Variant = {}) {
  return prepareRun({ ...variant, text, path: path.join(EXAMPLES, 'model.iga') });
}

export function study(text: string, options: Partial<StudyOptions> = {}) {
  return runStudy({
    prepare: (variant) => prepared(text, variant),
    startSolver: inProcess,
    threads: 1,
    ...options,
  });
}

/** The time is ample unless a test sets it, so that no result depends on the machine. */
export async function converge(
  text: string,
  budget: Partial<Budget> = {},
  options: Partial<StudyOptions> = {},
) {
  const check = await runConvergence({
    prepare: (variant) => prepared(text, variant),
    budget: { ...DEFAULT_BUDGET, seconds: 1000, ...budget },
    startSolver: inProcess,
    threads: 1,
    ...options,
  });
  return {
    ...check,
    codes: check.diagnostics.map(({ code }) => code),
    meshes: check.runs.map(({ elements }) => elements.join()),
    of: Object.fromEntries((check.estimates ?? []).map((each) => [each.name, each])),
  };
}
