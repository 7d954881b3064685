import type { Equilibration } from '../equilibration.ts';
import type { SparseMatrix } from '../matrix.ts';
import type { Inverse } from '../scaled-solver.ts';
import { startWorkers } from '../wasm/threads.ts';
import { Factorisation } from './factorisation.ts';
import type { Structure } from './symbolic.ts';

/** One factorisation needs this many operations to gain from waking threads, */
const SHARED_FLOPS = 5e7;
/** and all of them together this many to repay starting them. */
const STARTING_FLOPS = 2e9;
/** The factorisations to count on where many are announced. */
const EXPECTED_REPEATS = 10;

export class DirectInverse implements Inverse {
  readonly method = 'multifrontal';
  private readonly structure: Structure;
  private readonly threads: number;
  private readonly windowSize: number | undefined;
  private factorisation: Factorisation | undefined;
  private flopsSoFar = 0;

  constructor(structure: Structure, threads: number, isRepeated: boolean, windowSize?: number) {
    this.structure = structure;
    this.threads = structure.flops >= SHARED_FLOPS ? threads : 1;
    this.windowSize = windowSize;
    if (isRepeated) this.flopsSoFar = EXPECTED_REPEATS * structure.flops;
  }

  prepare(matrix: SparseMatrix, { scale, diagonal }: Equilibration): void {
    const { structure, threads, windowSize } = this;
    const isSymmetric = matrix.lower === undefined;
    this.flopsSoFar += structure.flops * (isSymmetric ? 1 : 2);
    if (this.flopsSoFar >= STARTING_FLOPS) startWorkers(threads);
    if (this.factorisation?.isSymmetric !== isSymmetric) {
      this.dispose();
      this.factorisation = new Factorisation(matrix.pattern, structure, { isSymmetric, threads, windowSize });
    }
    this.factorisation.factorise(matrix, scale, diagonal);
  }

  apply(b: Float64Array, x: Float64Array): void {
    this.factorisation?.substitute(b, x);
  }

  negativePivots(): number | undefined {
    return this.factorisation?.negativePivots();
  }

  dispose(): void {
    this.factorisation?.dispose();
    this.factorisation = undefined;
  }
}
