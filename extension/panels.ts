import * as vscode from 'vscode';
import { fileName, revealSource } from './documents.ts';
import { Outbox } from './outbox.ts';
import { saveBeside } from './saving.ts';
import { panelHtml } from './webview/report/html.ts';
import type { PanelMessage, PanelState } from './webview/shared/panel-messages.ts';

export interface PageKind<ToPage, FromPage> {
  /** Of the bundle under dist/webview/. The manifest needs the activation event `onWebviewPanel:iga.NAME`. */
  name: string;
  /** Where two kinds share a bundle: its name. */
  bundle?: string;
  /** Starts the tab's title. */
  label: string;
  /** Of the messages on one topic, a page that is busy gets only the latest. It gets all that have none. */
  topicOf(message: ToPage): string | undefined;
  /** The page has loaded, for the first time or again: post all that it should show. */
  onReady(uri: vscode.Uri): void | Promise<void>;
  onMessage?(uri: vscode.Uri, message: FromPage): void | Promise<void>;
  onClose?(uri: vscode.Uri): void | Promise<void>;
}

interface Entry {
  panel: vscode.WebviewPanel;
  /** The model that it is about. */
  uri: vscode.Uri;
  /** Absent until the page has loaded. */
  outbox?: Outbox;
}

/** The panels of every kind. */
const openPanels = new Set<Entry>();

/** The model of the page that has the focus. */
export function focusedPageModel(): vscode.Uri | undefined {
  return [...openPanels].find(({ panel }) => panel.active)?.uri;
}

/** Pages share one column beside the text. */
function pageColumn(): vscode.ViewColumn {
  const textColumn = vscode.window.activeTextEditor?.viewColumn;
  const columns = [...openPanels].map(({ panel }) => panel.viewColumn);
  return columns.find((column) => column !== undefined && column !== textColumn) ?? vscode.ViewColumn.Beside;
}

/** The panels that show one kind of page, at most one for each model. They return after a reload. */
export class Panels<ToPage, FromPage> {
  readonly #entries = new Map<string, Entry>();
  readonly #kind: PageKind<ToPage, FromPage>;
  readonly #root: vscode.Uri;

  constructor(context: vscode.ExtensionContext, kind: PageKind<ToPage, FromPage>) {
    this.#kind = kind;
    this.#root = context.extensionUri;
    context.subscriptions.push(
      vscode.window.registerWebviewPanelSerializer(`iga.${kind.name}`, {
        deserializeWebviewPanel: async (panel, state?: PanelState<unknown>) => {
          const uri = state?.uri ? vscode.Uri.parse(state.uri) : undefined;
          if (uri && !this.has(uri)) this.#adopt(panel, uri);
          else panel.dispose();
        },
      }),
    );
  }

  /** The models that have a panel. */
  get models(): vscode.Uri[] {
    return [...this.#entries.values()].map(({ uri }) => uri);
  }

  has(uri: vscode.Uri): boolean {
    return this.#entries.has(uri.toString());
  }

  isVisible(uri: vscode.Uri): boolean {
    return this.#entries.get(uri.toString())?.panel.visible ?? false;
  }

  /** Shows the model's page, and leaves the focus where it is. */
  open(uri: vscode.Uri): void {
    const existing = this.#entries.get(uri.toString())?.panel;
    if (existing) {
      if (!existing.visible) existing.reveal(undefined, true);
      return;
    }
    const place = { viewColumn: pageColumn(), preserveFocus: true };
    const options = { retainContextWhenHidden: true };
    this.#adopt(vscode.window.createWebviewPanel(`iga.${this.#kind.name}`, '', place, options), uri);
  }

  /** Dropped unless the page has loaded: `onReady` brings it up to date then. */
  post(uri: vscode.Uri, message: ToPage): void {
    this.#entries.get(uri.toString())?.outbox?.post(message, this.#kind.topicOf(message));
  }

  /** Hands a panel over to a model that has none, without loading its page again. */
  retarget(from: vscode.Uri, to: vscode.Uri): void {
    const entry = this.#entries.get(from.toString());
    if (!entry || this.has(to)) return;
    this.#entries.delete(from.toString());
    this.#entries.set(to.toString(), entry);
    entry.uri = to;
    entry.panel.title = this.#titleOf(to);
  }

  #titleOf(uri: vscode.Uri): string {
    return `${this.#kind.label}: ${fileName(uri)}`;
  }

  #adopt(panel: vscode.WebviewPanel, uri: vscode.Uri): void {
    const kind = this.#kind;
    const entry: Entry = { panel, uri };
    this.#entries.set(uri.toString(), entry);
    openPanels.add(entry);

    panel.onDidDispose(() => {
      this.#entries.delete(entry.uri.toString());
      openPanels.delete(entry);
      return kind.onClose?.(entry.uri);
    });
    panel.webview.onDidReceiveMessage((message: PanelMessage<FromPage>) => {
      switch (message.type) {
        case 'ready':
          entry.outbox = new Outbox((packet) => void panel.webview.postMessage(packet));
          return kind.onReady(entry.uri);
        case 'received':
          return entry.outbox?.received();
        case 'reveal':
          return revealSource(entry.uri, message.source);
        case 'save':
          return saveBeside(entry.uri, message.suffix, message.bytes);
        case 'page':
          return kind.onMessage?.(entry.uri, message.message);
      }
    });

    const assets = vscode.Uri.joinPath(this.#root, 'dist', 'webview');
    const assetUri = panel.webview.asWebviewUri(vscode.Uri.joinPath(assets, kind.bundle ?? kind.name));
    panel.title = this.#titleOf(uri);
    panel.iconPath = vscode.Uri.joinPath(this.#root, 'extension', 'media', 'icon.svg');
    panel.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [assets] };
    panel.webview.html = panelHtml(panel.title, assetUri.toString(), uri.toString());
  }
}
