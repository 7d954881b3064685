import path from 'node:path';
import * as vscode from 'vscode';
import type { Result } from '../../solver/results/result.ts';
import { Archive } from '../archive.ts';
import { fileName, fingerprint } from '../documents.ts';
import { Origin } from '../origin.ts';
import { Panels } from '../panels.ts';
import {
  applyUpdate,
  type FromResultsPage,
  type ResultsState,
  type ResultsUpdate,
  type ToResultsPage,
} from '../webview/results/state.ts';

interface Archived {
  result: Result;
  /** The fingerprint of what was solved. */
  solved: string;
}

interface Entry {
  state: ResultsState;
  shownOrigin?: Origin;
  runningOrigin?: Origin;
}

const PROGRESS_MILLISECONDS = 200;

const PAGE_COMMANDS: Record<FromResultsPage['type'], string> = {
  solve: 'iga.solve',
  cancel: 'iga.cancel',
  report: 'iga.exportReport',
  vtk: 'iga.exportVtk',
};

/** Each model's results, and the page that shows them. They last as long as the page or the solve. */
export class Results {
  readonly #entries = new Map<string, Entry>();
  readonly #panels: Panels<ToResultsPage, FromResultsPage>;
  readonly #archive: Archive<Archived>;
  readonly #changed = new vscode.EventEmitter<void>();
  #isAboutToTell = false;
  readonly onDidChange = this.#changed.event;

  constructor(context: vscode.ExtensionContext, log: vscode.LogOutputChannel) {
    const folder = path.join((context.storageUri ?? context.globalStorageUri).fsPath, 'results');
    this.#archive = new Archive(folder, (error) =>
      log.warn(`Results may not survive a reload: ${error.message}`),
    );
    this.#panels = new Panels(context, {
      name: 'results',
      label: 'Results',
      topicOf: ({ type }) => (type === 'iteration' || type === 'refining' ? type : undefined),
      onReady: (uri) => this.#postState(uri),
      onMessage: async (uri, { type }) => vscode.commands.executeCommand<void>(PAGE_COMMANDS[type], uri),
      onClose: (uri) => this.#forgetIfUnused(uri),
    });
    context.subscriptions.push(
      this.#changed,
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.#checkStale(document.uri)),
      vscode.workspace.onDidOpenTextDocument((document) => this.#checkStale(document.uri)),
    );
  }

  stateOf(uri: vscode.Uri): ResultsState | undefined {
    return this.#entries.get(uri.toString())?.state;
  }

  /** The models that have a page. */
  get models(): vscode.Uri[] {
    return this.#panels.models;
  }

  hasPage(uri: vscode.Uri): boolean {
    return this.#panels.has(uri);
  }

  openPage(uri: vscode.Uri): void {
    this.#panels.open(uri);
  }

  /** Hands a model's results and page over to its new name, unless that has its own. No solve may be running. */
  async move(from: vscode.Uri, to: vscode.Uri): Promise<void> {
    if (!this.hasPage(from)) return;
    const entry = await this.#entryOf(from);
    if (entry.state.running || this.stateOf(to) || this.hasPage(to)) return;
    this.#entries.delete(from.toString());
    this.#entries.set(to.toString(), entry);
    this.#panels.retarget(from, to);
    const origin = entry.shownOrigin;
    // In another folder, the same text names other files.
    const changesFolder = from.scheme !== 'untitled' && path.dirname(from.path) !== path.dirname(to.path);
    if (origin?.watchers.length && changesFolder) origin.solved = '';
    void this.#archive.remove(from.toString());
    this.#keep(to, entry);
    await this.#postState(to);
  }

  /** `version` is that of the text being solved, and `inputs` are the files that it reads. */
  async begin(
    document: vscode.TextDocument,
    solved: { version: number; title?: string; inputs: readonly string[] },
  ): Promise<void> {
    const { uri } = document;
    const entry = await this.#entryOf(uri);
    const text = document.version === solved.version ? fingerprint(document) : '';
    entry.runningOrigin = new Origin(text, solved.inputs, () =>
      this.models.forEach((model) => this.#checkStale(model)),
    );
    this.update(uri, { type: 'begin', title: solved.title });
  }

  update(uri: vscode.Uri, update: ResultsUpdate): void {
    const entry = this.#entries.get(uri.toString());
    if (!entry) return;
    const before = entry.state.shown;
    applyUpdate(entry.state, update);
    this.#panels.post(uri, update);
    if (entry.state.shown !== before && entry.shownOrigin !== entry.runningOrigin) {
      entry.shownOrigin?.release();
      entry.shownOrigin = entry.runningOrigin;
      this.#checkStale(uri);
    }
    if (update.type === 'end') this.#settle(uri, entry, update.result);
    if (['iteration', 'step', 'refining'].includes(update.type)) this.#tellSoon();
    else this.#changed.fire();
  }

  /** Steps may come by the thousand in a second, and each change of the status bar is a message to the window. */
  #tellSoon(): void {
    if (this.#isAboutToTell) return;
    this.#isAboutToTell = true;
    setTimeout(() => {
      this.#isAboutToTell = false;
      this.#changed.fire();
    }, PROGRESS_MILLISECONDS);
  }

  #settle(uri: vscode.Uri, entry: Entry, ending: Result): void {
    const { shownOrigin, runningOrigin } = entry;
    if (runningOrigin !== shownOrigin) runningOrigin?.release();
    entry.runningOrigin = undefined;
    if (ending.steps.length > 0) this.#keep(uri, entry);
  }

  #keep(uri: vscode.Uri, { state, shownOrigin }: Entry): void {
    if (state.shown && shownOrigin) {
      void this.#archive.write(uri.toString(), { result: state.shown, solved: shownOrigin.solved });
    }
  }

  /** After a reload, the entry comes from the archive. */
  async #entryOf(uri: vscode.Uri): Promise<Entry> {
    const key = uri.toString();
    const archived = this.#entries.has(key) ? undefined : await this.#archive.read(key);
    const entry = this.#entries.get(key) ?? {
      state: { shown: archived?.result, isStale: false },
      shownOrigin: archived && new Origin(archived.solved),
    };
    this.#entries.set(key, entry);
    this.#checkStale(uri);
    return entry;
  }

  async #postState(uri: vscode.Uri): Promise<void> {
    const { state } = await this.#entryOf(uri);
    const configuration = vscode.workspace.getConfiguration('iga.results', uri);
    this.#panels.post(uri, {
      type: 'state',
      state: state.shown === state.running?.result ? { ...state, shown: undefined } : state,
      name: fileName(uri),
      uri: uri.toString(),
      settings: {
        colourMap: configuration.get('colourMap', 'auto'),
        contours: configuration.get('contours', 'smooth'),
      },
    });
    this.#changed.fire();
  }

  #checkStale(uri: vscode.Uri): void {
    const entry = this.#entries.get(uri.toString());
    if (!entry?.shownOrigin) return;
    const isStale = entry.shownOrigin.isStale(uri) ?? entry.state.isStale;
    if (isStale !== entry.state.isStale) this.update(uri, { type: 'stale', isStale });
  }

  async #forgetIfUnused(uri: vscode.Uri): Promise<void> {
    const entry = this.#entries.get(uri.toString());
    if (entry?.state.running) return;
    entry?.shownOrigin?.release();
    this.#entries.delete(uri.toString());
    this.#changed.fire();
    await this.#archive.remove(uri.toString());
  }
}
