import * as vscode from 'vscode';
import { isModel } from './documents.ts';

/** Where `uri` is after a rename of itself, or of a folder above it. */
function renamed(uri: vscode.Uri, oldUri: vscode.Uri, newUri: vscode.Uri): vscode.Uri | undefined {
  if (!`${uri.toString()}/`.startsWith(`${oldUri.toString()}/`)) return undefined;
  return newUri.with({ path: newUri.path + uri.path.slice(oldUri.path.length) });
}

function hasTab(uri: vscode.Uri): boolean {
  return vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .some(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri.toString());
}

/** Save As has no event. It shows as the save of a file that has no tab yet, with the active editor's text. */
function sourceOfSaveAs(saved: vscode.TextDocument): vscode.Uri | undefined {
  const active = vscode.window.activeTextEditor?.document;
  if (!active || !isModel(saved) || hasTab(saved.uri)) return undefined;
  // Saving may trim the lines, and add a last one.
  const [before, after] = [active, saved].map((document) => document.getText().replace(/\s+/g, ''));
  return before === after ? active.uri : undefined;
}

/** Calls `move` when one of `models` gets another name, by Save As or by a rename within the editor. */
export function followMoves(
  models: () => vscode.Uri[],
  move: (from: vscode.Uri, to: vscode.Uri) => void,
): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.workspace.onDidRenameFiles(({ files }) => {
      for (const from of models()) {
        const to = files.map(({ oldUri, newUri }) => renamed(from, oldUri, newUri)).find(Boolean);
        if (to) move(from, to);
      }
    }),
    vscode.workspace.onDidSaveTextDocument((saved) => {
      const from = sourceOfSaveAs(saved);
      if (from && models().some((model) => model.toString() === from.toString())) move(from, saved.uri);
    }),
  );
}
