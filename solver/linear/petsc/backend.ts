/** Hands the factorisations to MUMPS, through PETSc under MPI. */
export interface PetscBackend {
  kind: 'petsc';
  ranks: number;
  /**
   * The MPI launcher and its arguments, `['mpiexec']` by default. No shell reads them.
   * `{ranks}` in one of them stands for the number of ranks; without it, `-n` and the number are added.
   */
  launcher?: string[];
  /** A Python that has petsc4py. By default the system's, where packages such as Debian's install it. */
  python?: string;
  /** A folder that both this process and rank 0 see, for the matrices. By default the temporary one. */
  directory?: string;
}

export type PetscFailure = 'no-launcher' | 'no-petsc' | 'no-mumps' | 'launch-failed' | 'solve-failed';

const PACKAGES = 'On Debian or Ubuntu: sudo apt install python3-petsc4py openmpi-bin';
const ADVICE: Record<PetscFailure, string> = {
  'no-launcher': `The MPI launcher could not be started. Install MPI, or name another launcher. ${PACKAGES}`,
  'no-petsc': `Python could not load petsc4py. Install it, or name a Python that has it. ${PACKAGES}`,
  'no-mumps': `This PETSc was built without MUMPS, or not for real numbers. Install one that has it. ${PACKAGES}`,
  'launch-failed': `The MPI launcher stopped before PETSc was ready. Check the launcher, its ranks and the Python. ${PACKAGES}`,
  'solve-failed':
    'PETSc stopped during the solve. If it ran out of memory, give it more ranks on more machines.',
};

/** Its message says what to do, followed by what the launcher or PETSc printed. */
export class PetscError extends Error {
  readonly reason: PetscFailure;

  constructor(reason: PetscFailure, output: string) {
    super(`${ADVICE[reason]}\n${output.trim()}`.trim());
    this.reason = reason;
  }
}
