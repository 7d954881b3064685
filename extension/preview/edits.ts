import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { NEW_BOUNDARY_REQUEST, type NewBoundary } from '../../language-server/preview/protocol.ts';
import type { ModelParams } from '../../language-server/protocol.ts';
import type { Source } from '../../solver/diagnostics/diagnostic.ts';
import { revealSource, toRange } from '../documents.ts';
import type { Edits } from '../webview/preview/messages.ts';

/** Puts the cursor at the place, in the model's own editor. */
async function editorAt(
  document: vscode.TextDocument,
  place: Source,
): Promise<vscode.TextEditor | undefined> {
  await revealSource(document.uri, { ...place, endLine: place.line, endColumn: place.column });
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor?.document === document);
}

/** Makes a drag's edits as one undo step. The focus goes to the text, where Undo then works. */
export async function applyDrag(document: vscode.TextDocument, version: number, edits: Edits): Promise<void> {
  const editor = await editorAt(document, edits[0].source);
  if (document.version !== version) return;
  await editor?.edit((builder) => {
    for (const edit of edits) builder.replace(toRange(edit.source), edit.text);
  });
}

/** Starts a boundary on the side, with its name selected and a choice of conditions a Tab away. */
export async function addBoundary(
  client: LanguageClient,
  document: vscode.TextDocument,
  side: string,
): Promise<void> {
  const params: ModelParams = { uri: document.uri.toString() };
  const boundary = await client.sendRequest<NewBoundary | null>(NEW_BOUNDARY_REQUEST, params);
  if (!boundary) return;
  const snippet = new vscode.SnippetString()
    .appendText(`${boundary.lead}boundary `)
    .appendPlaceholder(boundary.name)
    .appendText(` on ${side} { `)
    .appendChoice(boundary.settings)
    .appendText(' }');
  const editor = await editorAt(document, boundary.place);
  await editor?.insertSnippet(snippet, toRange(boundary.place));
}
