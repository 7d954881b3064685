import { setTimeout as nextTurn } from 'node:timers/promises';
import type * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { PREVIEW_REQUEST, unpackPreview } from '../../language-server/preview/protocol.ts';
import type { PreviewParams, PreviewResponse } from '../../language-server/preview/protocol.ts';
import { fileName } from '../documents.ts';
import type { Edits, ToPreviewPage } from '../webview/preview/messages.ts';

type Post = (uri: vscode.Uri, message: ToPreviewPage) => void;

/** Keeps the page up with a text. One request is out at a time, so fast typing skips versions and never queues them. */
export class Feed {
  readonly #client: LanguageClient;
  readonly #post: Post;
  #wanted?: { document: vscode.TextDocument; trial?: Edits };
  #isBusy = false;
  /** The revision that the page shows. */
  #known?: string;

  constructor(client: LanguageClient, post: Post) {
    this.#client = client;
    this.#post = post;
  }

  /** For a page that has lost what it was sent. */
  forget(): void {
    this.#known = undefined;
  }

  async refresh(document: vscode.TextDocument, trial?: Edits): Promise<void> {
    this.#wanted = { document, trial };
    if (this.#isBusy) return;
    this.#isBusy = true;
    // The language client hears of an edit in this same turn, and must tell the server first.
    await nextTurn();
    while (this.#wanted) {
      const wanted = this.#wanted;
      this.#wanted = undefined;
      await this.#fetch(wanted.document, wanted.trial);
    }
    this.#isBusy = false;
  }

  async #fetch({ uri }: vscode.TextDocument, trial?: Edits): Promise<void> {
    const params: PreviewParams = { uri: uri.toString(), known: this.#known, trial };
    try {
      const response = await this.#client.sendRequest<PreviewResponse>(PREVIEW_REQUEST, params);
      // A document that the server has not opened yet is asked for again when its diagnostics come.
      if (!response?.packed) return;
      this.#known = response.revision;
      const version = trial ? undefined : response.version;
      const preview = unpackPreview(response.packed);
      this.#post(uri, { type: 'preview', uri: params.uri, name: fileName(uri), version, preview });
    } catch (error) {
      this.forget();
      this.#post(uri, { type: 'failure', message: (error as Error).message });
    }
  }
}
