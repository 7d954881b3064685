import * as vscode from 'vscode';
import { fractionDone } from '../../solver/process/progress.ts';
import { isModel } from '../documents.ts';
import { focusedPageModel } from '../panels.ts';
import { describeEffort, type ResultsState } from '../webview/results/state.ts';
import type { Results } from './results.ts';

function describe(state?: ResultsState): { text: string; tooltip: string; command: string } {
  const solve = { tooltip: 'Solve this model', command: 'iga.solve' };
  const { running, shown, setback, isStale } = state ?? {};
  if (running?.refining)
    return {
      text: `$(sync~spin) ${running.refining}`,
      tooltip: 'Stop refining, and keep the last mesh',
      command: 'iga.cancel',
    };
  if (running) {
    const percent = Math.floor(100 * fractionDone(running));
    const text = `$(sync~spin) Solving${percent > 0 ? ` ${percent}%` : ''}`;
    return { text, tooltip: 'Cancel the solve', command: 'iga.cancel' };
  }
  const latest = setback ?? shown;
  if (!latest) return { text: '$(play) Solve', ...solve };
  if (isStale) return { text: '$(history) Results out of date', ...solve };
  if (latest.status === 'cancelled') return { text: '$(debug-stop) Solve cancelled', ...solve };
  const show = { tooltip: 'Show the results', command: 'iga.showResults' };
  if (latest.status !== 'solved') return { text: '$(error) Solve failed', ...show };
  const isShort = latest.ending !== undefined && latest.ending !== 'tolerance';
  if (isShort) return { text: `$(warning) Accuracy not reached: ${describeEffort(latest)}`, ...show };
  return { text: `$(check) ${describeEffort(latest)}`, ...show };
}

/** The state of the active model's solve, and one click to the next thing to do about it. */
export function registerStatusBar(context: vscode.ExtensionContext, results: Results): void {
  const item = vscode.window.createStatusBarItem('iga.solve', vscode.StatusBarAlignment.Left);
  item.name = 'IGA Studio';
  let isSolving = false;

  function refresh(): void {
    const document = vscode.window.activeTextEditor?.document;
    const uri = focusedPageModel() ?? (document && isModel(document) ? document.uri : undefined);
    const state = uri && results.stateOf(uri);
    if (isSolving !== (state?.running !== undefined)) {
      isSolving = !isSolving;
      void vscode.commands.executeCommand('setContext', 'iga.isSolving', isSolving);
    }
    if (!uri) return item.hide();
    const { text, tooltip, command } = describe(state);
    Object.assign(item, { text, tooltip, command: { title: tooltip, command, arguments: [uri] } });
    item.show();
  }

  context.subscriptions.push(
    item,
    results.onDidChange(refresh),
    vscode.window.onDidChangeActiveTextEditor(refresh),
    vscode.window.tabGroups.onDidChangeTabs(refresh),
    vscode.workspace.onDidOpenTextDocument(refresh),
  );
  refresh();
}
