import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { COMMANDS } from '../../language-server/protocol.ts';
import { DEFAULT_BUDGET, type Budget } from '../../solver/accuracy/budget.ts';
import { runConvergence } from '../../solver/studies/run-convergence.ts';
import { runStudy } from '../../solver/studies/run-study.ts';
import { registerModelCommand } from '../commands.ts';
import { StudyController } from './controller.ts';

function budgetFor(document: vscode.TextDocument): Budget {
  const settings = vscode.workspace.getConfiguration('iga.convergence', document);
  const positive = (key: string, fallback: number): number => {
    const value = settings.get<unknown>(key);
    return typeof value === 'number' && value > 0 ? value : fallback;
  };
  return {
    ...DEFAULT_BUDGET,
    seconds: positive('time', DEFAULT_BUDGET.seconds),
    gigabytes: positive('memory', DEFAULT_BUDGET.gigabytes),
    tolerance: positive('tolerance', DEFAULT_BUDGET.tolerance),
  };
}

export function registerStudies(
  context: vscode.ExtensionContext,
  client: LanguageClient,
  log: vscode.LogOutputChannel,
): void {
  const studies = new StudyController(context, client, log, {
    name: 'study',
    activity: 'Studying',
    run: runStudy,
  });
  const checks = new StudyController(context, client, log, {
    name: 'convergence',
    activity: 'Refining',
    run: (options, document) => runConvergence({ ...options, budget: budgetFor(document) }),
  });
  registerModelCommand(context, COMMANDS.study, (document) => studies.start(document));
  registerModelCommand(context, COMMANDS.converge, (document) => checks.start(document));
  context.subscriptions.push(
    studies,
    checks,
    vscode.commands.registerCommand('iga.cancelStudies', () => {
      studies.cancelAll();
      checks.cancelAll();
    }),
  );
}
