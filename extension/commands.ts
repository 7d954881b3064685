import * as vscode from 'vscode';
import { isModel } from './documents.ts';
import { focusedPageModel } from './panels.ts';

/** A lens passes its document's URI as text, a menu passes a URI, and a key or the palette nothing. */
async function chosenModel(argument: unknown): Promise<vscode.TextDocument | undefined> {
  const given = typeof argument === 'string' ? vscode.Uri.parse(argument) : argument;
  const uri = given instanceof vscode.Uri && given.scheme !== 'webview-panel' ? given : focusedPageModel();
  const document = uri
    ? await vscode.workspace.openTextDocument(uri)
    : vscode.window.activeTextEditor?.document;
  return document && isModel(document) ? document : undefined;
}

async function offerExamples(): Promise<void> {
  const choice = await vscode.window.showInformationMessage(
    'Open an .iga model first.',
    'New Model from Example',
  );
  if (choice) await vscode.commands.executeCommand('iga.newFromExample');
}

/** Registers a command that acts on a model: the one named, else that of the focused page or editor. */
export function registerModelCommand(
  context: vscode.ExtensionContext,
  command: string,
  run: (document: vscode.TextDocument) => void | Promise<void>,
): void {
  context.subscriptions.push(
    vscode.commands.registerCommand(command, async (argument?: unknown) => {
      const document = await chosenModel(argument);
      if (document) await run(document);
      else void offerExamples();
    }),
  );
}
