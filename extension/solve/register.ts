import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { registerModelCommand } from '../commands.ts';
import { fileName, isModel } from '../documents.ts';
import { renderReport } from '../report.ts';
import { saveBeside } from '../saving.ts';
import { Results } from './results.ts';
import { Solver } from './solver.ts';
import { registerStatusBar } from './status-bar.ts';

export function registerSolve(
  context: vscode.ExtensionContext,
  client: LanguageClient,
  log: vscode.LogOutputChannel,
): void {
  const results = new Results(context, log);
  const solver = new Solver(client, results, log);
  registerStatusBar(context, results);

  registerModelCommand(context, 'iga.solve', (document) => solver.solve(document));

  registerModelCommand(context, 'iga.showResults', async (document) => {
    if (results.stateOf(document.uri)) results.openPage(document.uri);
    else await solver.solve(document);
  });

  registerModelCommand(context, 'iga.exportReport', async (document) => {
    const { uri } = document;
    const before = results.stateOf(uri);
    if (!before?.shown) await solver.solve(document);
    const shown = results.stateOf(uri)?.shown;
    if (shown) await saveBeside(uri, '.html', renderReport(shown, fileName(uri)));
  });

  context.subscriptions.push(
    solver,
    vscode.commands.registerCommand('iga.cancel', (argument?: unknown) => {
      const namesModel = argument instanceof vscode.Uri && argument.scheme !== 'webview-panel';
      solver.cancel(namesModel ? argument : undefined);
    }),
    vscode.workspace.onDidSaveTextDocument(async (document) => {
      const isWanted = vscode.workspace.getConfiguration('iga', document).get<boolean>('solveOnSave');
      if (isWanted && isModel(document)) await solver.solve(document, true);
    }),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) solver.clearFaults(document.uri);
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => solver.clearFaults(uri)),
  );
}
