import * as vscode from 'vscode';
import { fingerprint, watchFile } from './documents.ts';

/** The model that a solve or a study started from. */
export class Origin {
  /** The fingerprint of its text; empty once a file that it reads has changed. */
  solved: string;
  readonly watchers: vscode.Disposable[];

  constructor(solved: string, inputs: readonly string[] = [], onChange?: () => void) {
    this.solved = solved;
    this.watchers = inputs.map((file) =>
      watchFile(file, () => {
        this.solved = '';
        onChange?.();
      }),
    );
  }

  /** Undefined if the document is closed, and so cannot tell. */
  isStale(uri: vscode.Uri): boolean | undefined {
    const document = vscode.workspace.textDocuments.find((each) => each.uri.toString() === uri.toString());
    return this.solved === '' || (document && fingerprint(document) !== this.solved);
  }

  release(): void {
    for (const watcher of this.watchers) watcher.dispose();
  }
}
