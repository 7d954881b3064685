import { DirectInverse } from './direct/direct-inverse.ts';
import { analyse } from './direct/symbolic.ts';
import { iterateWhereQuicker } from './iterative/iterative-inverse.ts';
import type { LinearSolver } from './linear-solver.ts';
import type { Pattern, UnknownLayout } from './matrix.ts';
import { compressGraph } from './ordering/graph.ts';
import type { PetscBackend } from './petsc/backend.ts';
import { PetscInverse } from './petsc/petsc-inverse.ts';
import { ScaledSolver } from './scaled-solver.ts';
import { threadCount } from './wasm/threads.ts';

export interface LinearSolverOptions {
  /** Many matrices will follow, as in Newton's method. */
  repeated?: boolean;
  /** The most threads to use, the caller's included. By default one for each core, up to 8. */
  threads?: number;
  /** Replaces the bundled methods. Where it cannot run, a `PetscError` says what to install. */
  backend?: PetscBackend;
}

export function createLinearSolver(
  pattern: Pattern,
  layout: UnknownLayout,
  options: LinearSolverOptions = {},
): LinearSolver {
  const { isMultiplier } = layout;
  if (options.backend) return new ScaledSolver(new PetscInverse(options.backend), isMultiplier);
  const graph = compressGraph(pattern, isMultiplier);
  const structure = analyse(graph, layout);
  const direct = new DirectInverse(structure, threadCount(options.threads), options.repeated ?? false);
  return new ScaledSolver(iterateWhereQuicker(direct, structure.flops, graph, layout), isMultiplier);
}
