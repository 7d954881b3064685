import * as vscode from 'vscode';
import type { Diagnostic } from '../solver/diagnostics/diagnostic.ts';
import { revealSource } from './documents.ts';

/** A notification turns [text](address) into a link, which may run a command. A file's text must stay text. */
export function plainMessage(message: string): string {
  return message.replaceAll('](', '] (');
}

/** Says why a command cannot go on, and offers to go to the line. */
export async function showFirstError(
  uri: vscode.Uri,
  lead: string,
  diagnostics: readonly Diagnostic[],
): Promise<void> {
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (!error) return;
  const choice = await vscode.window.showErrorMessage(
    plainMessage(`${lead} ${error.message}`),
    `Go to Line ${error.line}`,
  );
  if (choice) await revealSource(uri, error);
}
