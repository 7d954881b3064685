import type { Equilibration } from '../equilibration.ts';
import type { SparseMatrix } from '../matrix.ts';
import type { Inverse } from '../scaled-solver.ts';
import type { PetscBackend } from './backend.ts';
import { readVector, writeMatrix, writeVector } from './binary-files.ts';
import { Cluster } from './cluster.ts';

/** The factors of MUMPS, spread over the ranks. */
export class PetscInverse implements Inverse {
  readonly method = 'MUMPS';
  private readonly cluster: Cluster;
  private readonly system: number;
  /** Whether the factors that the ranks hold are symmetric, if they hold any. */
  private isSymmetric: boolean | undefined;
  private isDisposed = false;

  constructor(backend: PetscBackend) {
    this.cluster = Cluster.join(backend);
    this.system = this.cluster.newSystem();
  }

  prepare(matrix: SparseMatrix, equilibration: Equilibration): void {
    const isSymmetric = matrix.lower === undefined;
    if (isSymmetric !== this.isSymmetric) this.forget();
    writeMatrix(this.cluster.file('matrix'), matrix, equilibration);
    this.cluster.run(isSymmetric ? 'factoriseSymmetric' : 'factorise', this.system);
    this.isSymmetric = isSymmetric;
  }

  apply(b: Float64Array, x: Float64Array): void {
    writeVector(this.cluster.file('vector'), b);
    this.cluster.run('solve', this.system);
    readVector(this.cluster.file('solution'), x);
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.cluster.leave();
    this.forget();
  }

  private forget(): void {
    if (this.isSymmetric !== undefined && this.cluster.isRunning) this.cluster.run('forget', this.system);
    this.isSymmetric = undefined;
  }
}
