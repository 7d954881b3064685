import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import {
  NEW_BOUNDARY_REQUEST,
  type NewBoundary,
  type NewBoundaryParams,
} from '../../language-server/preview/protocol.ts';
import type { Source } from '../../solver/diagnostics/diagnostic.ts';
import { revealSource, toRange } from '../documents.ts';
import type { BoundaryPlace, Edits } from '../webview/preview/messages.ts';

/** Puts the cursor at the place, in the model's own editor. */
async function editorAt(
  document: vscode.TextDocument,
  place: Source,
): Promise<vscode.TextEditor | undefined> {
  await revealSource(document.uri, { ...place, endLine: place.line, endColumn: place.column });
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor?.document === document);
}

function replacing(edits: Edits): (builder: vscode.TextEditorEdit) => void {
  return (builder) => edits.forEach(({ source, text }) => builder.replace(toRange(source), text));
}

/** Makes a drag's edits as one undo step. The focus goes to the text, where Undo then works. */
export async function applyDrag(document: vscode.TextDocument, version: number, edits: Edits): Promise<void> {
  const editor = await editorAt(document, edits[0].source);
  if (document.version !== version) return;
  await editor?.edit(replacing(edits));
}

/**
 * Starts a boundary on a side or on a region's curve, with its name selected and a choice of conditions a Tab away.
 * The edits that name a curve are part of the same undo step.
 */
export async function addBoundary(
  client: LanguageClient,
  document: vscode.TextDocument,
  on: BoundaryPlace,
): Promise<void> {
  const { version } = document;
  const params: NewBoundaryParams = {
    uri: document.uri.toString(),
    curve: 'curve' in on ? on.curve : undefined,
  };
  const boundary = await client.sendRequest<NewBoundary | null>(NEW_BOUNDARY_REQUEST, params);
  if (!boundary) return;
  const selection = 'side' in on ? { text: `on ${on.side}`, edits: [] } : boundary.selection;
  if (!selection) {
    const message =
      'No name or simple condition takes this curve alone. Write a `where`, or put it on a layer of its own in a drawing.';
    return void vscode.window.showWarningMessage(message);
  }
  const snippet = new vscode.SnippetString()
    .appendText(`${boundary.lead}boundary `)
    .appendPlaceholder(boundary.name)
    .appendText(` ${selection.text} { `)
    .appendChoice(boundary.settings)
    .appendText(' }');
  const editor = await editorAt(document, boundary.place);
  if (!editor || document.version !== version) return;
  const isNamed = selection.edits.length > 0;
  if (isNamed) await editor.edit(replacing(selection.edits), { undoStopBefore: true, undoStopAfter: false });
  // The cursor has moved along with the text before it.
  await editor.insertSnippet(snippet, editor.selection, { undoStopBefore: !isNamed, undoStopAfter: true });
}
