import type { Solver } from './client.ts';

/** What a job may use until it is done. */
export interface Share {
  solver: Solver;
  threads: number;
}

export interface PoolLimits {
  cores: number;
  bytes: number;
  /** The most jobs at one time. */
  jobs: number;
}

/** Shares cores and memory among solver processes. One caller starts the jobs, one after another. */
export class Pool {
  readonly #limits: PoolLimits;
  readonly #startSolver: () => Solver;
  readonly #idle: Solver[] = [];
  readonly #jobs = new Map<Promise<void>, { threads: number; bytes: number }>();

  constructor(limits: PoolLimits, startSolver: () => Solver) {
    this.#limits = limits;
    this.#startSolver = startSolver;
  }

  /**
   * Settles once the job has started. `waiting` counts it and those still to come, among which the free cores are
   * divided. A job that needs more than all the memory runs alone.
   */
  async start(bytes: number, waiting: number, work: (share: Share) => Promise<void>): Promise<void> {
    while (this.#jobs.size > 0 && !this.#hasRoom(bytes)) await Promise.race(this.#jobs.keys());
    const { cores, bytes: freeBytes, jobs } = this.#free();
    const sharing = Math.max(1, Math.min(waiting, jobs, cores, Math.floor(freeBytes / bytes)));
    const threads = Math.floor(cores / sharing);
    const solver = this.#idle.pop() ?? this.#startSolver();
    // An idle process keeps the memory of its last solve.
    if (sharing === 1) this.#closeIdle();
    const job: Promise<void> = work({ solver, threads }).finally(() => {
      this.#jobs.delete(job);
      this.#idle.push(solver);
    });
    this.#jobs.set(job, { threads, bytes });
  }

  /** Waits for the jobs in hand, and ends the processes. */
  async drain(): Promise<void> {
    await Promise.allSettled(this.#jobs.keys());
    this.#closeIdle();
  }

  #closeIdle(): void {
    for (const solver of this.#idle.splice(0)) solver.dispose();
  }

  #free(): PoolLimits {
    const free = { ...this.#limits };
    for (const { threads, bytes } of this.#jobs.values()) {
      free.cores -= threads;
      free.bytes -= bytes;
      free.jobs--;
    }
    return free;
  }

  #hasRoom(bytes: number): boolean {
    const free = this.#free();
    return free.cores >= 1 && free.jobs >= 1 && free.bytes >= bytes;
  }
}
