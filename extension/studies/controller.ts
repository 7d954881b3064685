import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { RunParams } from '../../grammar/lowering/prepare-run.ts';
import { type LoadedModel, RUN_REQUEST } from '../../language-server/protocol.ts';
import { unpackModel } from '../../language-server/transport.ts';
import { SolverProcess } from '../../solver/process/client.ts';
import type { StudyOptions } from '../../solver/studies/runs.ts';
import { fractionFinished, isFinished, markCancelled, type Study } from '../../solver/studies/study.ts';
import { describeStudy } from '../../solver/studies/tables.ts';
import type { PreparedRun } from '../../solver/studies/variant.ts';
import { fileName, fingerprint } from '../documents.ts';
import { showFirstError } from '../messages.ts';
import { notifyIfSlow } from '../solve/notification.ts';
import { solverSettings } from '../solve/settings.ts';
import { StudyPages } from './pages.ts';

export interface StudyKind {
  name: Study['kind'];
  /** Heads the notification, before the file's name. */
  activity: string;
  run(options: StudyOptions, document: vscode.TextDocument): Promise<Study>;
}

/** Runs the studies of one kind, at most one for each document. */
export class StudyController implements vscode.Disposable {
  readonly #client: LanguageClient;
  readonly #log: vscode.LogOutputChannel;
  readonly #kind: StudyKind;
  readonly #pages: StudyPages;
  readonly #running = new Map<string, AbortController>();

  constructor(
    context: vscode.ExtensionContext,
    client: LanguageClient,
    log: vscode.LogOutputChannel,
    kind: StudyKind,
  ) {
    this.#client = client;
    this.#log = log;
    this.#kind = kind;
    this.#pages = new StudyPages(context, log, kind.name, {
      run: async (uri) => this.start(await vscode.workspace.openTextDocument(uri)),
      cancel: (uri) => this.#running.get(uri.toString())?.abort(),
    });
  }

  /** Replaces a running study of the same document. */
  async start(document: vscode.TextDocument): Promise<void> {
    const key = document.uri.toString();
    const abort = new AbortController();
    this.#running.get(key)?.abort();
    this.#running.set(key, abort);
    try {
      await this.#run(document, abort, () => this.#running.get(key) === abort);
    } finally {
      if (this.#running.get(key) === abort) this.#running.delete(key);
    }
  }

  cancelAll(): void {
    for (const abort of this.#running.values()) abort.abort();
  }

  dispose(): void {
    this.cancelAll();
  }

  async #run(document: vscode.TextDocument, abort: AbortController, isLatest: () => boolean): Promise<void> {
    const { uri } = document;
    const pages = this.#pages;
    const model = { text: document.getText(), path: uri.scheme === 'file' ? uri.fsPath : undefined };
    const solved = fingerprint(document);
    let inputs: string[] = [];
    let latest: Study | undefined;
    let finished = 0;

    const show = (study: Study): void => {
      if (!isLatest()) return;
      if (!latest) pages.begin(uri, solved, inputs);
      latest = study;
      pages.show(uri, study);
      const count = study.runs.filter(isFinished).length;
      if (count > finished || study.status !== 'running') pages.keep(uri);
      finished = count;
    };
    const prepare: StudyOptions['prepare'] = async (variant) => {
      const params: RunParams = { ...model, ...variant };
      const prepared = unpackModel<PreparedRun & LoadedModel>(
        await this.#client.sendRequest<string>(RUN_REQUEST, params),
      );
      inputs = prepared.inputs;
      return prepared;
    };
    const startSolver = (): SolverProcess => new SolverProcess((text) => this.#log.error(text.trimEnd()));
    const running = this.#kind.run(
      { ...solverSettings(), prepare, signal: abort.signal, onChange: show, startSolver },
      document,
    );
    notifyIfSlow(
      `${this.#kind.activity} ${fileName(uri)}`,
      () => ({
        message: latest ? describeStudy(latest) : '',
        fraction: latest ? fractionFinished(latest) : 0,
      }),
      Promise.allSettled([running]),
      () => abort.abort(),
    );

    try {
      const study = await running;
      if (study.status !== 'invalid' || pages.has(uri)) show(study);
      else void showFirstError(uri, `${fileName(uri)} cannot be run yet.`, study.diagnostics);
    } catch (error) {
      // The language server has gone. The runs that finished are still worth showing.
      if (latest) show(markCancelled(latest));
      throw error;
    }
  }
}
