import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { Result } from '../../solver/results/result.ts';
import { registerModelCommand } from '../commands.ts';
import { isModel } from '../documents.ts';
import { followMoves } from '../moves.ts';
import { exportReport, exportVtk } from './exports.ts';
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

  function currentResult(uri: vscode.Uri): Result | undefined {
    const state = results.stateOf(uri);
    return state?.isStale ? undefined : state?.shown;
  }

  registerModelCommand(context, 'iga.solve', (document) => solver.solve(document));

  registerModelCommand(context, 'iga.showResults', async (document) => {
    if (results.stateOf(document.uri)) results.openPage(document.uri);
    else await solver.solve(document);
  });

  for (const [command, write] of Object.entries({
    'iga.exportReport': exportReport,
    'iga.exportVtk': exportVtk,
  })) {
    registerModelCommand(context, command, async (document) => {
      const { uri } = document;
      // A file does not say that it is out of date, so it is never made from stale results.
      if (!currentResult(uri)) await solver.solve(document);
      const result = currentResult(uri);
      if (result) await write(uri, result);
    });
  }

  context.subscriptions.push(
    solver,
    followMoves(
      () => results.models,
      (from, to) => void solver.idle(from).then(() => results.move(from, to)),
    ),
    vscode.commands.registerCommand('iga.cancel', (argument?: unknown) => {
      const namesModel = argument instanceof vscode.Uri && argument.scheme !== 'webview-panel';
      solver.cancel(namesModel ? argument : undefined);
    }),
    vscode.workspace.onDidSaveTextDocument(async (document) => {
      const isWanted = vscode.workspace.getConfiguration('iga', document).get<boolean>('solveOnSave');
      if (isWanted && isModel(document)) await solver.solve(document, true);
    }),
  );
}
