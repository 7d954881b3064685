import { DirectInverse } from './direct/direct-inverse.ts';
import { analyse } from './direct/symbolic.ts';
import type { LinearSolver } from './linear-solver.ts';
import type { Pattern, UnknownLayout } from './matrix.ts';
import { compressGraph } from './ordering/graph.ts';
import { ScaledSolver } from './scaled-solver.ts';
import { threadCount } from './wasm/threads.ts';

export interface LinearSolverOptions {
  /** Many matrices will follow, as in Newton's method. */
  repeated?: boolean;
  /** The most threads to use, the caller's included. By default one for each core, up to 8. */
  threads?: number;
}

export function createLinearSolver(
  pattern: Pattern,
  layout: UnknownLayout,
  options: LinearSolverOptions = {},
): LinearSolver {
  const structure = analyse(compressGraph(pattern, layout.isMultiplier), layout);
  return new ScaledSolver(new DirectInverse(structure, threadCount(options.threads)), layout.isMultiplier);
}
