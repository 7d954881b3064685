import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { registerExamples } from './examples.ts';
import { registerGeometryFiles } from './geometry-files.ts';
import { startLanguageClient } from './language-client.ts';
import { registerNewFromDrawing } from './new-from-drawing.ts';
import { registerPreview } from './preview/register.ts';
import { registerSolve } from './solve/register.ts';
import { registerStudies } from './studies/register.ts';

let client: LanguageClient | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel('IGA Studio', { log: true });
  context.subscriptions.push(log);
  client = startLanguageClient(log);

  registerSolve(context, client, log);
  registerPreview(context, client);
  registerStudies(context, client, log);
  registerExamples(context);
  registerNewFromDrawing(context);
  registerGeometryFiles(context, client);
}

export async function deactivate(): Promise<void> {
  await client?.dispose();
}
