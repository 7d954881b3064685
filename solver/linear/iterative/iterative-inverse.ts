import type { Equilibration } from '../equilibration.ts';
import { OutOfMemoryError } from '../linear-solver.ts';
import type { SparseMatrix, UnknownLayout } from '../matrix.ts';
import type { Graph } from '../ordering/graph.ts';
import type { Inverse } from '../scaled-solver.ts';
import { findBlocks } from './block-matrix.ts';
import { buildCoarseGrid } from './coarse-grid.ts';
import { ConjugateGradients } from './conjugate-gradients.ts';

/** For each block, an iteration takes as long as this many operations of a factorisation. */
const FLOPS_PER_BLOCK = 250;
/** A compressible solid needs fewer iterations than this, set-up included. */
const USUAL_ITERATIONS = 80;

/** Conjugate gradients for as long as they are the quicker way, and from then on the factorisation. */
class IterativeInverse implements Inverse {
  private iteration: ConjugateGradients | undefined;
  private readonly direct: Inverse;
  private prepared: [SparseMatrix, Equilibration] | undefined;

  constructor(iteration: ConjugateGradients, direct: Inverse) {
    this.iteration = iteration;
    this.direct = direct;
  }

  get method(): string {
    return this.iteration ? 'conjugate gradients' : this.direct.method;
  }

  prepare(matrix: SparseMatrix, equilibration: Equilibration): void {
    this.prepared = [matrix, equilibration];
    if (!this.iteration?.prepare(matrix, equilibration)) this.factorise();
  }

  apply(b: Float64Array, x: Float64Array, tolerance: number): void {
    if (this.iteration?.solve(b, x, tolerance)) return;
    if (this.iteration) this.factorise();
    this.direct.apply(b, x, tolerance);
  }

  negativePivots(): number | undefined {
    return this.iteration ? undefined : this.direct.negativePivots?.();
  }

  dispose(): void {
    this.iteration?.dispose();
    this.direct.dispose();
  }

  private factorise(): void {
    this.iteration?.dispose();
    this.iteration = undefined;
    if (this.prepared) this.direct.prepare(...this.prepared);
  }
}

/**
 * Puts conjugate gradients before the factorisation of a 3D vector field, where that costs more than the usual
 * number of iterations. They may take as long as it would have, so a wrong guess doubles the time at worst.
 */
export function iterateWhereQuicker(
  direct: Inverse,
  flops: number,
  graph: Graph,
  layout: UnknownLayout,
): Inverse {
  if (layout.isMultiplier.includes(1) || !layout.component.includes(2)) return direct;
  const pattern = findBlocks(graph);
  const affordable = flops / (FLOPS_PER_BLOCK * pattern.rows.items.length);
  if (affordable < USUAL_ITERATIONS) return direct;
  try {
    return new IterativeInverse(new ConjugateGradients(pattern, buildCoarseGrid(layout), affordable), direct);
  } catch (error) {
    // The factors can lie outside the kernels' memory, which the blocks cannot.
    if (error instanceof OutOfMemoryError) return direct;
    throw error;
  }
}
