import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { SOLVED_NOTIFICATION, type SolvedParams } from '../../language-server/protocol.ts';
import { hasErrors, type Diagnostic } from '../../solver/diagnostics/diagnostic.ts';
import type { Model } from '../../solver/model/model.ts';
import type { Result } from '../../solver/results/result.ts';
import { fileName, revealSource, toRange } from '../documents.ts';
import { requestModel } from '../language-client.ts';
import { SolverProcess, type RunOptions } from '../process/client.ts';
import { omitStreamed, startProgress } from '../process/progress.ts';
import { notifyIfSlow } from './notification.ts';
import type { Results } from './results.ts';

const SEVERITIES = {
  error: vscode.DiagnosticSeverity.Error,
  warning: vscode.DiagnosticSeverity.Warning,
  info: vscode.DiagnosticSeverity.Information,
};

function toEditorDiagnostic(diagnostic: Diagnostic): vscode.Diagnostic {
  const made = new vscode.Diagnostic(
    toRange(diagnostic),
    diagnostic.message,
    SEVERITIES[diagnostic.severity],
  );
  return Object.assign(made, { code: diagnostic.code, source: 'iga solve' });
}

function isSameFault(a: Diagnostic, b: Diagnostic): boolean {
  return a.code === b.code && a.line === b.line && a.column === b.column;
}

async function showFirstError(uri: vscode.Uri, diagnostics: Diagnostic[]): Promise<void> {
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (!error) return;
  // A notification turns [text](address) into a link, and a message may quote the model's text.
  const message = `${fileName(uri)} cannot be solved yet. ${error.message}`.replaceAll('](', '] (');
  if (await vscode.window.showErrorMessage(message, `Go to Line ${error.line}`))
    await revealSource(uri, error);
}

/** Solves the models of open documents, each in a process of its own. One process stays warm between solves. */
export class Solver implements vscode.Disposable {
  readonly #client: LanguageClient;
  readonly #results: Results;
  readonly #log: vscode.LogOutputChannel;
  /** What only a solve can find. The language server reports the rest. */
  readonly #faults = vscode.languages.createDiagnosticCollection('iga-solve');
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

  /** Without a URI, cancels every solve. */
  cancel(uri?: vscode.Uri): void {
    for (const [key, { abort }] of this.#runs) if (!uri || key === uri.toString()) abort.abort();
  }

  /** Their lines no longer hold once the text has changed. */
  clearFaults(uri: vscode.Uri): void {
    this.#faults.delete(uri);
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

    const isValid = model !== undefined && !hasErrors(diagnostics);
    if (!isValid && !results.hasPage(uri)) {
      if (!isQuiet) void showFirstError(uri, diagnostics);
      return;
    }
    this.clearFaults(uri);
    await results.begin(document, { version, title: model?.title, inputs });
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
      pictures: true,
      signal: abort.signal,
      onEvent: (event) => results.update(uri, event),
    });
    notifyIfSlow(fileName(uri), progress, solving, () => abort.abort());
    const result = await solving;

    const found = result.diagnostics.filter((each) => !diagnostics.some((known) => isSameFault(each, known)));
    const ending = { ...omitStreamed(result, progress), diagnostics: [...found, ...diagnostics] };
    results.update(uri, { type: 'end', result: ending });
    if (document.version === version) this.#faults.set(uri, found.map(toEditorDiagnostic));
    if (result.status === 'solved') {
      const solved: SolvedParams = { uri: uri.toString(), version, outputs: result.outputs };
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
