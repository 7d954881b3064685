import * as vscode from 'vscode';
import type { Diagnostic } from '../../solver/diagnostics/diagnostic.ts';
import { toRange } from '../documents.ts';

const SOURCE = 'iga solve';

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
  return Object.assign(made, { code: diagnostic.code, source: SOURCE });
}

/** Marks in the text what only a solve can find, with its quick fixes. The marks go when the text changes. */
export class Faults implements vscode.Disposable {
  readonly #marks = vscode.languages.createDiagnosticCollection('iga-solve');
  readonly #found = new Map<string, Diagnostic[]>();
  readonly #subscriptions = [
    this.#marks,
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) this.clear(document.uri);
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => this.clear(uri)),
    vscode.languages.onDidChangeDiagnostics(({ uris }) => uris.forEach((uri) => this.#dropRepeats(uri))),
    vscode.languages.registerCodeActionsProvider(
      'iga',
      { provideCodeActions: ({ uri }, range) => this.#quickFixes(uri, range) },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
  ];

  show(uri: vscode.Uri, diagnostics: Diagnostic[]): void {
    this.#set(uri, diagnostics);
    this.#dropRepeats(uri);
  }

  clear(uri: vscode.Uri): void {
    if (this.#found.delete(uri.toString())) this.#marks.delete(uri);
  }

  dispose(): void {
    for (const each of this.#subscriptions) each.dispose();
  }

  #set(uri: vscode.Uri, diagnostics: Diagnostic[]): void {
    this.#found.set(uri.toString(), diagnostics);
    this.#marks.set(uri, diagnostics.map(toEditorDiagnostic));
  }

  /** A solve starts with the language server's own checks, and either may report first. */
  #dropRepeats(uri: vscode.Uri): void {
    const found = this.#found.get(uri.toString());
    if (!found) return;
    const others = vscode.languages.getDiagnostics(uri).filter(({ source }) => source !== SOURCE);
    const kept = found.filter(
      (each) =>
        !others.some(({ message, range }) => message === each.message && range.start.line === each.line - 1),
    );
    if (kept.length < found.length) this.#set(uri, kept);
  }

  #quickFixes(uri: vscode.Uri, range: vscode.Range): vscode.CodeAction[] {
    const here = (this.#found.get(uri.toString()) ?? []).filter((each) => toRange(each).intersection(range));
    return here
      .flatMap(({ fixes = [] }) => fixes)
      .map(({ title, edits }) => {
        const edit = new vscode.WorkspaceEdit();
        for (const { source, text } of edits) edit.replace(uri, toRange(source), text);
        return Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), { edit });
      });
  }
}
