import { fork, type ChildProcess } from 'node:child_process';
import path from 'node:path';
import { codes as analysisCodes } from '../analysis/codes.ts';
import { START_OF_FILE, type Diagnostic } from '../diagnostics/diagnostic.ts';
import type { SparseMatrix } from '../linear/matrix.ts';
import type { Model } from '../model/model.ts';
import type { Result, SolveEvent } from '../results/result.ts';
import { bundlePath, RUNS_FROM_SOURCE } from './bundles.ts';
import { codes } from './codes.ts';
import type { PlainOptions, Reply, Request } from './messages.ts';
import { applyEvent, restoreStreamed, startProgress } from './progress.ts';
import { withScratchFolder } from './scratch.ts';

export interface RunOptions extends PlainOptions {
  onEvent?: (event: SolveEvent) => void;
  /** Sees the first matrix of the solve, at least. */
  onMatrix?: (matrix: SparseMatrix) => void;
  /** Aborting kills the process. The result is then `cancelled`, with the steps that had converged. */
  signal?: AbortSignal;
}

/** WebAssembly memory never shrinks, so a process that has grown past this is not kept. */
const WARM_BYTES = 2 ** 30;

const OUT_OF_MEMORY = /out of memory|allocation failed|could not allocate|maximum memory/i;

function crashDiagnostic(cause: string, errorOutput: string): Diagnostic {
  // The system ends a process with SIGKILL when the machine has no memory left.
  if (cause === 'SIGKILL' || OUT_OF_MEMORY.test(cause + errorOutput)) {
    const message =
      'The solver was stopped, most likely for lack of memory. Use fewer elements or a lower degree.';
    return analysisCodes.error('out-of-memory', START_OF_FILE, message);
  }
  const message = `The solver stopped unexpectedly (${cause}). Solve again; if it recurs, please report this model.`;
  return codes.error('solver-crashed', START_OF_FILE, message);
}

/** Solves one model at a time in a child process, which stays warm for the next. Call `dispose` at the end. */
export class SolverProcess {
  #child?: ChildProcess;
  /** Ends the solve in hand as cancelled. */
  #cancel?: () => void;
  readonly #log: (text: string) => void;

  /** `log` receives what the process prints, such as the stack of a crash. */
  constructor(log: (text: string) => void = () => {}) {
    this.#log = log;
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  /** Starts the process ahead of its first solve. */
  warmUp(): void {
    this.#child ??= this.#spawn();
  }

  /** Never rejects: a crash gives a `failed` result that keeps the steps which had converged. */
  solve(model: Model, { onEvent, onMatrix, signal, ...options }: RunOptions = {}): Promise<Result> {
    if (this.#cancel) throw new Error('This process is already solving a model.');
    const progress = startProgress(model.title);
    if (signal?.aborted) return Promise.resolve(progress.result);
    const child = (this.#child ??= this.#spawn());
    const scratch = withScratchFolder(options);
    const started = performance.now();
    let errorOutput = '';

    return new Promise((resolve) => {
      const finish = (result: Result, keepWarm = false): void => {
        child.off('message', onReply).off('close', onClose).off('error', onError);
        child.stderr?.off('data', onErrorOutput);
        signal?.removeEventListener('abort', cancel);
        this.#cancel = undefined;
        if (!keepWarm) this.#kill();
        scratch.remove?.();
        resolve({ ...result, timings: { total: (performance.now() - started) / 1000, ...result.timings } });
      };
      const cancel = (): void => finish(progress.result);
      const fail = (cause: string): void =>
        finish({
          ...progress.result,
          status: 'failed',
          diagnostics: [...progress.result.diagnostics, crashDiagnostic(cause, errorOutput)],
        });
      const onError = (error: Error): void => fail(error.message);
      const onClose = (status: number | null, killedBy: string | null): void =>
        fail(killedBy ?? `exit status ${status}`);
      const onErrorOutput = (text: string): void => void (errorOutput = (errorOutput + text).slice(-20_000));
      const onReply = (reply: Reply): void => {
        if (reply.type === 'error') return fail(reply.message);
        if (reply.type === 'matrix') return onMatrix?.(reply.matrix);
        if (reply.type === 'result') {
          return finish(restoreStreamed(reply.result, progress), reply.residentBytes < WARM_BYTES);
        }
        applyEvent(progress, reply);
        onEvent?.(reply);
      };

      this.#cancel = cancel;
      signal?.addEventListener('abort', cancel);
      child.on('message', onReply).on('close', onClose).on('error', onError);
      child.stderr?.on('data', onErrorOutput);
      child.send({ model, options: scratch.options, wantsMatrix: onMatrix !== undefined } satisfies Request);
    });
  }

  dispose(): void {
    this.#cancel?.();
    this.#kill();
  }

  #kill(): void {
    this.#child?.kill('SIGKILL');
    this.#child = undefined;
  }

  #spawn(): ChildProcess {
    const entry = RUNS_FROM_SOURCE
      ? path.join(import.meta.dirname, 'main.ts')
      : bundlePath('solver-process.cjs');
    const child = fork(entry, {
      serialization: 'advanced',
      // Not the parent's flags: a debugger's port, for one, cannot be shared.
      execArgv: [],
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    const forget = (): void => {
      if (this.#child === child) this.#child = undefined;
    };
    child.stderr?.setEncoding('utf8').on('data', this.#log);
    return child.on('exit', forget).on('error', forget);
  }
}

export type Solver = Pick<SolverProcess, 'solve' | 'dispose'>;
