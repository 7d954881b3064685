import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { MAX_THREADS, runtime } from './runtime.ts';

/** Beyond this, the serial part of a factorisation leaves little to gain. */
const DEFAULT_THREAD_LIMIT = 8;

// A worker's whole program. As text it needs no file, so it runs the same from source and from a bundle.
// Growing the memory by nothing brings the thread's idea of its size up to date.
const WORKER_PROGRAM = `
const { kernels, memory, thread } = require('node:worker_threads').workerData;
const { awaitJob, help } = new WebAssembly.Instance(kernels, { env: { memory } }).exports;
for (;;) {
  awaitJob(thread);
  memory.grow(0);
  help(thread);
}`;

/** The main thread is thread 0. */
let started = 1;

export function threadCount(requested?: number): number {
  const count = requested ?? Math.min(availableParallelism(), DEFAULT_THREAD_LIMIT);
  return Math.min(Math.max(Math.floor(count) || 1, 1), MAX_THREADS);
}

/** Starts the missing workers, without waiting: they join the jobs when they are ready, or never. */
export function startWorkers(threads: number): void {
  const { module, memory } = runtime();
  for (; started < threads; started++) {
    const workerData = { kernels: module, memory, thread: started };
    try {
      const worker = new Worker(WORKER_PROGRAM, { eval: true, execArgv: [], workerData });
      // The threads that did start do the work of one that could not.
      worker.on('error', () => undefined).unref();
    } catch {
      return;
    }
  }
}
