// Where `iga solve` runs its solver, and how it is interrupted.
import os from 'node:os';
import v8 from 'node:v8';
import { START_OF_FILE } from '../solver/diagnostics/diagnostic.ts';
import type { Model } from '../solver/model/model.ts';
import type { Plan } from '../solver/problem/problem.ts';
import { SolverProcess, type RunOptions } from '../solver/process/client.ts';
import type { Result } from '../solver/results/result.ts';
import { solveModel, type Groundwork } from '../solver/solve.ts';
import { memoryOf } from '../solver/accuracy/memory.ts';
import { codes } from './codes.ts';

/** Below this estimate an iteration takes a few seconds at most, so Ctrl+C can wait for its end. */
const SMALL_BYTES = 2 ** 30;

/** Ctrl+C, and what a batch queue sends when the time is up. */
const INTERRUPTS = ['SIGINT', 'SIGTERM'] as const;

class NotSmall extends Error {}

/** The first interrupt aborts the work's signal. A second ends the command at once, as it would any other. */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stopListening = (): void => INTERRUPTS.forEach((name) => process.off(name, onInterrupt));
  const onInterrupt = (): void => {
    stopListening();
    controller.abort();
  };
  INTERRUPTS.forEach((name) => process.on(name, onInterrupt));
  try {
    return await work(controller.signal);
  } finally {
    stopListening();
  }
}

/**
 * Nothing can catch the end of a process that has run out of memory, so a large solve gets a process of its own.
 * A small one is spared the time that this takes to start.
 */
export async function solveSafely(model: Model, options: RunOptions): Promise<Result> {
  const result = await interruptibly(async (signal) => {
    let groundwork: Groundwork | undefined;
    const onPlan = (plan: Plan, built: Groundwork): void => {
      groundwork = built;
      if (memoryOf(plan, model.dimension) > safeBytes()) throw new NotSmall();
    };
    try {
      return await solveModel(model, { ...options, signal, onPlan });
    } catch (error) {
      if (!(error instanceof NotSmall)) throw error;
      return solveApart(model, { ...options, signal, groundwork });
    }
  });
  if (result.status !== 'cancelled') return result;
  const kept =
    result.steps.length === 0
      ? 'No step had converged.'
      : result.estimates
        ? 'The last mesh that was solved is kept.'
        : 'The converged steps are kept.';
  const interrupted = codes.error('interrupted', START_OF_FILE, `The solve was interrupted. ${kept}`);
  return { ...result, diagnostics: [...result.diagnostics, interrupted] };
}

function safeBytes(): number {
  // A container's limit is 0 where there is none.
  const machine = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(SMALL_BYTES, v8.getHeapStatistics().heap_size_limit / 2, machine / 4);
}

async function solveApart(model: Model, options: RunOptions): Promise<Result> {
  const solver = new SolverProcess();
  try {
    return await solver.solve(model, options);
  } finally {
    solver.dispose();
  }
}
