import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { loadModel } from '../../grammar/lowering/load.ts';
import { prepare } from '../../solver/analysis/prepare.ts';
import { assemble } from '../../solver/assembly/assembler.ts';
import { patternOf } from '../../solver/assembly/pattern.ts';
import { SystemMatrix } from '../../solver/assembly/system-matrix.ts';
import { writeAtomically } from '../../solver/formats/atomic-write.ts';
import { matrixMarketChunks } from '../../solver/linear/matrix-market.ts';
import type { SparseMatrix } from '../../solver/linear/matrix.ts';
import { createLinearSolver } from '../../solver/linear/solvers.ts';
import { pickLayout } from '../../solver/spaces/layout.ts';
import { range } from '../../solver/splines/tensor.ts';

/** Seconds on one thread, from the assembled matrix to its factors, the ordering included. */
export interface FactorisationTimes {
  ours: number;
  cholmod?: number;
}

/** Octave's sparse `chol` is CHOLMOD, with its own choice of ordering. */
const OCTAVE_SCRIPT = `
  file = fopen(getenv('MATRIX'));
  do line = fgetl(file); until line(1) != '%'
  size = sscanf(line, '%d');
  entries = fscanf(file, '%d %d %f', [3, Inf]);
  A = sparse(entries(1, :), entries(2, :), entries(3, :), size(1), size(2));
  A = A + A' - diag(diag(A));
  for run = 1:3
    tic; [L, failed, order] = chol(A, 'vector', 'lower'); seconds(run) = toc;
  end
  printf('%f', min(seconds));`;

/** The best of three, for the matrix of a model. */
export function timeFactorisation(file: string, set: Record<string, string>): FactorisationTimes {
  const { model } = loadModel(fs.readFileSync(file, 'utf8'), { path: file, set });
  const problem = prepare(model, { t: 1 }, () => {}).plan?.discretise();
  if (!problem) throw new Error(`${file} cannot be solved.`);
  const { constraints, terms } = problem;
  const pattern = patternOf(
    terms.map(({ points }) => points),
    constraints,
  );
  const system = new SystemMatrix(pattern, constraints, true);
  assemble(terms, new Float64Array(constraints.size), { t: 1 }, new Float64Array(constraints.size), system);

  const layout = pickLayout(problem.layout, constraints.freeDofs);
  const times = range(3).map(() => {
    const start = performance.now();
    const solver = createLinearSolver(pattern, layout, { threads: 1 });
    solver.prepare(system.matrix);
    solver.dispose();
    return (performance.now() - start) / 1000;
  });
  return { ours: Math.min(...times), cholmod: timeCholmod(system.matrix) };
}

function timeCholmod(matrix: SparseMatrix): number | undefined {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'iga-bench-'));
  try {
    const file = path.join(folder, 'matrix.mtx');
    writeAtomically(file, matrixMarketChunks(matrix), []);
    const env = { ...process.env, MATRIX: file, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
    const { status, stdout } = spawnSync('octave-cli', ['--quiet', '--eval', OCTAVE_SCRIPT], {
      env,
      encoding: 'utf8',
    });
    return status === 0 ? Number(stdout) : undefined;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
