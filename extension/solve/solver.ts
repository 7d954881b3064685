import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { SOLVED_NOTIFICATION, type SolvedParams } from '../../language-server/protocol.ts';
import { hasErrors } from '../../solver/diagnostics/diagnostic.ts';
import type { Model } from '../../solver/model/model.ts';
import { SolverProcess, type RunOptions } from '../../solver/process/client.ts';
import {
  describeProgress,
  fractionDone,
  omitStreamed,
  startProgress,
} from '../../solver/process/progress.ts';
import type { Result } from '../../solver/results/result.ts';
import { fileName } from '../documents.ts';
import { requestModel } from '../language-client.ts';
import { showFirstError } from '../messages.ts';
import { Faults } from './faults.ts';
import { notifyIfSlow } from './notification.ts';
import type { Results } from './results.ts';
import { solverSettings } from './settings.ts';

/** Solves the models of open documents, each in a process of its own. One process stays warm between solves. */
export class Solver implements vscode.Disposable {
  readonly #client: LanguageClient;
  readonly #results: Results;
  readonly #log: vscode.LogOutputChannel;
  readonly #faults = new Faults();
  readonly #runs = new Map<string, { abort: AbortController; done: Promise<void> }>();
  #spare?: SolverProcess;

  constructor(client: LanguageClient, results: Results, log: vscode.LogOutputChannel) {
    this.#client = client;
    this.#results = results;
    this.#log = log;
  }

  /** Replaces a running solve of the same document. With `isQuiet`, an invalid model raises no message. */
  async solve(document: vscode.TextDocument, isQuiet = false): Promise<void> {
    const key = document.uri.toString();
    const earlier = this.#runs.get(key);
    earlier?.abort.abort();
    const abort = new AbortController();
    const done = Promise.allSettled([earlier?.done]).then(() => this.#run(document, abort, isQuiet));
    this.#runs.set(key, { abort, done });
    try {
      await done;
    } finally {
      if (this.#runs.get(key)?.done === done) this.#runs.delete(key);
    }
  }

  /** Resolves once the model has no running solve. */
  async idle(uri: vscode.Uri): Promise<void> {
    const key = uri.toString();
    for (let run = this.#runs.get(key); run; run = this.#runs.get(key)) await Promise.allSettled([run.done]);
  }

  /** Without a URI, cancels every solve. */
  cancel(uri?: vscode.Uri): void {
    for (const [key, { abort }] of this.#runs) if (!uri || key === uri.toString()) abort.abort();
  }

  dispose(): void {
    this.cancel();
    this.#spare?.dispose();
    this.#faults.dispose();
  }

  async #run(document: vscode.TextDocument, abort: AbortController, isQuiet: boolean): Promise<void> {
    const { uri } = document;
    const results = this.#results;
    this.#spare ??= this.#newProcess();
    this.#spare.warmUp();
    const { model, diagnostics, inputs, version } = await requestModel(this.#client, document);
    if (abort.signal.aborted) return;

    const isValid = !hasErrors(diagnostics);
    if (!isValid && !results.hasPage(uri)) {
      if (!isQuiet) void showFirstError(uri, `${fileName(uri)} cannot be solved yet.`, diagnostics);
      return;
    }
    this.#faults.clear(uri);
    await results.begin(document, { version, title: model.title, inputs });
    if (!isQuiet || !results.hasPage(uri)) results.openPage(uri);
    if (!isValid) {
      results.update(uri, {
        type: 'end',
        result: { ...startProgress().result, status: 'invalid', diagnostics },
      });
      return;
    }

    const progress = results.stateOf(uri)!.running!;
    const solving = this.#solveModel(model, {
      ...solverSettings(),
      pictures: true,
      signal: abort.signal,
      onEvent: (event) => results.update(uri, event),
    });
    const describe = (): { message: string; fraction: number } => ({
      message: describeProgress(progress),
      fraction: fractionDone(progress),
    });
    notifyIfSlow(`Solving ${fileName(uri)}`, describe, solving, () => abort.abort());
    const result = await solving;

    const ending = {
      ...omitStreamed(result, progress),
      diagnostics: [...result.diagnostics, ...diagnostics],
    };
    results.update(uri, { type: 'end', result: ending });
    if (document.version === version) this.#faults.show(uri, result.diagnostics);
    if (result.status === 'solved') {
      const { outputs, estimates } = result;
      const solved: SolvedParams = { uri: uri.toString(), version, outputs, estimates };
      await this.#client.sendNotification(SOLVED_NOTIFICATION, solved);
    }
  }

  async #solveModel(model: Model, options: RunOptions): Promise<Result> {
    const process = this.#spare ?? this.#newProcess();
    this.#spare = undefined;
    const result = await process.solve(model, options);
    this.#keepAsSpare(process);
    return result;
  }

  #keepAsSpare(process: SolverProcess): void {
    this.#spare?.dispose();
    this.#spare = process;
  }

  #newProcess(): SolverProcess {
    return new SolverProcess((text) => this.#log.error(text.trimEnd()));
  }
}
