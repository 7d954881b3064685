// The solver's process: it answers one request at a time, for a `SolverProcess`.
import { Worker } from 'node:worker_threads';
import { solveModel } from '../solve.ts';
import type { Reply, Request } from './messages.ts';
import { applyEvent, omitStreamed, startProgress } from './progress.ts';

/**
 * A solve keeps the main thread from hearing that the parent has gone, so another thread watches.
 * Windows needs none: there Node ends a process's children with it.
 */
const WATCHDOG = `
  const { workerData: parent } = require('node:worker_threads');
  setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGKILL'), 500);`;

/** Settles once the message has left, since the solver may not yield again for a long time. */
function send(reply: Reply): Promise<void> {
  return new Promise((resolve) => process.send?.(reply, () => resolve()));
}

async function answer({ model, options, wantsMatrix }: Request): Promise<void> {
  const progress = startProgress();
  try {
    const result = await solveModel(model, {
      ...options,
      onMatrix(matrix) {
        if (wantsMatrix) void send({ type: 'matrix', matrix });
        wantsMatrix = false;
      },
      onEvent(event) {
        applyEvent(progress, event);
        return send(event);
      },
    });
    const residentBytes = process.memoryUsage.rss();
    await send({ type: 'result', result: omitStreamed(result, progress), residentBytes });
  } catch (error) {
    console.error(error);
    await send({ type: 'error', message: error instanceof Error ? error.message : String(error) });
  }
}

if (process.platform !== 'win32') new Worker(WATCHDOG, { eval: true, workerData: process.ppid }).unref();
// A terminal sends Ctrl+C to the children too. The parent decides what follows from it.
process.on('SIGINT', () => {});
process.on('disconnect', () => process.exit());
process.on('message', (request: Request) => void answer(request));
