import { createHash } from 'node:crypto';
import path from 'node:path';
import * as vscode from 'vscode';
import type { Source } from '../solver/diagnostics/diagnostic.ts';

export function isModel(document: vscode.TextDocument): boolean {
  return document.languageId === 'iga';
}

export function fileName(uri: vscode.Uri): string {
  return path.posix.basename(uri.path);
}

export function fingerprint(document: vscode.TextDocument): string {
  return createHash('sha256').update(document.getText()).digest('hex');
}

export function watchFile(file: string, onChange: () => void): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher(
    new vscode.RelativePattern(path.dirname(file), '*'),
  );
  const watched = vscode.Uri.file(file).fsPath;
  for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) {
    event((uri) => uri.fsPath === watched && onChange());
  }
  return watcher;
}

export function toRange({ line, column, endLine, endColumn }: Source): vscode.Range {
  return new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
}

/** Selects the stretch in the editor that shows the model, or in a new one. */
export async function revealSource(uri: vscode.Uri, source: Source): Promise<void> {
  const shown = vscode.window.visibleTextEditors.find(
    ({ document }) => document.uri.toString() === uri.toString(),
  );
  const viewColumn = shown?.viewColumn ?? vscode.ViewColumn.One;
  await vscode.window.showTextDocument(uri, { viewColumn, selection: toRange(source) });
}

/** Opens the text as a model that has no file yet. */
export async function openNewModel(content: string): Promise<void> {
  const document = await vscode.workspace.openTextDocument({ language: 'iga', content });
  await vscode.window.showTextDocument(document, vscode.ViewColumn.One);
}
