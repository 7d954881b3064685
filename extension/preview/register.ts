import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { sourceOfRange } from '../../grammar/syntax/ranges.ts';
import { COMMANDS } from '../../language-server/protocol.ts';
import { registerModelCommand } from '../commands.ts';
import { isModel } from '../documents.ts';
import { Panels } from '../panels.ts';
import type { FromPreviewPage, ToPreviewPage } from '../webview/preview/messages.ts';
import { addBoundary, applyDrag } from './edits.ts';
import { Feed } from './feed.ts';

/** There is one preview, and it shows the model whose editor was last active. */
export function registerPreview(context: vscode.ExtensionContext, client: LanguageClient): void {
  const panels = new Panels<ToPreviewPage, FromPreviewPage>(context, {
    name: 'preview',
    label: 'Preview',
    topicOf: ({ type }) => type,
    onReady: (uri) => start(uri),
    onMessage: async (uri, message) => act(await vscode.workspace.openTextDocument(uri), message),
  });
  const feed = new Feed(client, (uri, message) => panels.post(uri, message));

  async function start(uri: vscode.Uri): Promise<void> {
    feed.forget();
    const active = vscode.window.activeTextEditor?.document;
    try {
      await show(active && isModel(active) ? active : await vscode.workspace.openTextDocument(uri));
    } catch {
      panels.post(uri, { type: 'failure', message: 'Its file is gone. Open a model to see it here.' });
    }
  }

  async function show(document: vscode.TextDocument): Promise<void> {
    const shown = panels.models.at(0);
    if (!shown) return;
    if (!panels.has(document.uri)) {
      panels.retarget(shown, document.uri);
      feed.forget();
    }
    const editor = vscode.window.visibleTextEditors.find((each) => each.document === document);
    if (editor) postCursor(editor);
    await feed.refresh(document);
  }

  function postCursor({ document, selection }: vscode.TextEditor): void {
    panels.post(document.uri, { type: 'cursor', selection: sourceOfRange(selection) });
  }

  async function act(document: vscode.TextDocument, message: FromPreviewPage): Promise<void> {
    if (message.type === 'solve') return vscode.commands.executeCommand(COMMANDS.solve, document.uri);
    if (message.type === 'addBoundary') return addBoundary(client, document, message);
    const { type, version, edits } = message;
    const applies = edits.length > 0 && version === document.version;
    if (applies && type === 'try') return feed.refresh(document, edits);
    if (applies) await applyDrag(document, version, edits);
    await feed.refresh(document);
  }

  function refreshIfShown(uri: vscode.Uri): void {
    if (!panels.has(uri)) return;
    const document = vscode.workspace.textDocuments.find((each) => each.uri.toString() === uri.toString());
    if (document) void feed.refresh(document);
  }

  registerModelCommand(context, COMMANDS.preview, async (document) => {
    const shown = show(document);
    panels.open(document.uri);
    await shown;
  });

  context.subscriptions.push(
    vscode.window.onDidChangeActiveTextEditor(async (editor) => {
      if (editor && isModel(editor.document) && !panels.has(editor.document.uri)) await show(editor.document);
    }),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => postCursor(textEditor)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => refreshIfShown(document.uri)),
    // New diagnostics without an edit mean that an imported file has changed, or that the server has restarted.
    vscode.languages.onDidChangeDiagnostics(({ uris }) => uris.forEach(refreshIfShown)),
  );
}
