import path from 'node:path';
import * as vscode from 'vscode';
import { markCancelled, type Study } from '../../solver/studies/study.ts';
import { Archive } from '../archive.ts';
import { fileName } from '../documents.ts';
import { followMoves } from '../moves.ts';
import { Origin } from '../origin.ts';
import { Panels } from '../panels.ts';
import { saveBeside } from '../saving.ts';
import { studyReport } from '../webview/report/study-report.ts';
import type { FromStudyPage, ToStudyPage } from '../webview/study/messages.ts';

/** A study, and the fingerprint of the text  that it began with. */
interface Kept {
  study?: Study;
  solved: string;
}

interface Entry {
  study?: Study;
  origin: Origin;
  isStale: boolean;
  /** Set while a change waits to be posted. */
  timer?: NodeJS.Timeout;
}

export interface PageActions {
  run(uri: vscode.Uri): Promise<void>;
  cancel(uri: vscode.Uri): void;
}

/** Runs report each Newton iteration, which is far more often than anyone can read. */
const POST_MILLISECONDS = 120;

/** Each model's latest study of one kind, and its page. It lasts as long as the page does, across reloads. */
export class StudyPages {
  readonly #kind: Study['kind'];
  readonly #entries = new Map<string, Entry>();
  readonly #panels: Panels<ToStudyPage, FromStudyPage>;
  readonly #archive: Archive<Kept>;

  constructor(
    context: vscode.ExtensionContext,
    log: vscode.LogOutputChannel,
    kind: Study['kind'],
    actions: PageActions,
  ) {
    this.#kind = kind;
    const folder = path.join((context.storageUri ?? context.globalStorageUri).fsPath, kind);
    this.#archive = new Archive(folder, (error) =>
      log.warn(`A study may not survive a reload: ${error.message}`),
    );
    this.#panels = new Panels(context, {
      name: kind,
      bundle: 'study',
      label: kind === 'study' ? 'Study' : 'Convergence',
      topicOf: () => 'study',
      onReady: (uri) => this.#restore(uri),
      onMessage: (uri, { type }) => (type === 'report' ? this.#export(uri) : actions[type](uri)),
      onClose: (uri) => {
        actions.cancel(uri);
        this.#release(uri);
        return this.#archive.remove(uri.toString());
      },
    });
    context.subscriptions.push(
      followMoves(
        () => this.#panels.models,
        (from, to) => {
          actions.cancel(from);
          this.#move(from, to);
        },
      ),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.#checkStale(document.uri)),
      vscode.workspace.onDidOpenTextDocument(({ uri }) => this.#checkStale(uri)),
    );
  }

  has(uri: vscode.Uri): boolean {
    return this.#panels.has(uri);
  }

  /** Opens the page for a study of the text with this fingerprint, which reads these files. */
  begin(uri: vscode.Uri, solved: string, inputs: readonly string[]): void {
    this.#release(uri);
    const origin = new Origin(solved, inputs, () => this.#checkStale(uri));
    this.#entries.set(uri.toString(), { origin, isStale: false });
    this.#panels.open(uri);
    this.#checkStale(uri);
  }

  show(uri: vscode.Uri, study: Study): void {
    const entry = this.#entries.get(uri.toString());
    if (!entry) return;
    entry.study = study;
    entry.timer ??= setTimeout(() => {
      entry.timer = undefined;
      this.#post(uri);
    }, POST_MILLISECONDS);
  }

  /** Keeps what has finished so far, in case the window is reloaded. */
  keep(uri: vscode.Uri): void {
    const { study, origin } = this.#entries.get(uri.toString()) ?? {};
    if (study && origin) void this.#archive.write(uri.toString(), { study, solved: origin.solved });
  }

  /** The model has been saved or renamed to a new place. */
  #move(from: vscode.Uri, to: vscode.Uri): void {
    const entry = this.#entries.get(from.toString());
    if (entry?.study?.status === 'running') markCancelled(entry.study);
    if (this.has(to)) return;
    this.#release(from);
    void this.#archive.remove(from.toString());
    this.#panels.retarget(from, to);
    if (entry) this.#entries.set(to.toString(), { ...entry, timer: undefined });
    this.keep(to);
    this.#post(to);
  }

  async #restore(uri: vscode.Uri): Promise<void> {
    const key = uri.toString();
    const kept = this.#entries.has(key) ? undefined : await this.#archive.read(key);
    if (kept?.study && !this.#entries.has(key)) {
      if (kept.study.status === 'running') markCancelled(kept.study);
      this.#entries.set(key, { study: kept.study, origin: new Origin(kept.solved), isStale: false });
      this.#checkStale(uri);
    }
    this.#post(uri);
  }

  #post(uri: vscode.Uri): void {
    const { study, isStale = false } = this.#entries.get(uri.toString()) ?? {};
    this.#panels.post(uri, { kind: this.#kind, name: fileName(uri), uri: uri.toString(), study, isStale });
  }

  async #export(uri: vscode.Uri): Promise<void> {
    const study = this.#entries.get(uri.toString())?.study;
    if (study) await saveBeside(uri, `-${this.#kind}.html`, studyReport(study, fileName(uri)));
  }

  #checkStale(uri: vscode.Uri): void {
    const entry = this.#entries.get(uri.toString());
    const isStale = entry?.origin.isStale(uri);
    if (!entry || isStale === undefined || isStale === entry.isStale) return;
    entry.isStale = isStale;
    if (entry.study) this.#post(uri);
  }

  #release(uri: vscode.Uri): void {
    const entry = this.#entries.get(uri.toString());
    clearTimeout(entry?.timer);
    entry?.origin.release();
    this.#entries.delete(uri.toString());
  }
}
