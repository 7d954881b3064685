import path from 'node:path';
import * as vscode from 'vscode';
import { COMMANDS } from '../language-server/protocol.ts';
import { openNewModel } from './documents.ts';

/** The new model has no folder yet, so it names the drawing by its whole path. */
function modelOf(file: string): string {
  return `model "${path.parse(file).name}"

patch part = drawing { file: "${file.replaceAll(path.sep, '/')}" }

// Steel, if the drawing is in mm and forces are in N.
material elastic { E: 210000, nu: 0.3 }
formulation displacement { plane: stress }

// To hold or load the part, click a curve in the preview, and then "Add a boundary here".
`;
}

async function askForDrawing(): Promise<vscode.Uri | undefined> {
  const filters = { 'DXF or SVG': ['dxf', 'svg'], 'All files': ['*'] };
  return (await vscode.window.showOpenDialog({ title: 'New Model from Drawing', filters }))?.[0];
}

async function newFromDrawing(argument?: unknown): Promise<void> {
  const uri = argument instanceof vscode.Uri ? argument : await askForDrawing();
  if (!uri) return;
  if (/["\r\n]/.test(uri.fsPath)) {
    const message = 'A model cannot name a file whose path has a quotation mark or a line break. Rename it.';
    return void vscode.window.showErrorMessage(message);
  }
  await openNewModel(modelOf(uri.fsPath));
  await vscode.commands.executeCommand(COMMANDS.preview);
}

export function registerNewFromDrawing(context: vscode.ExtensionContext): void {
  context.subscriptions.push(vscode.commands.registerCommand('iga.newFromDrawing', newFromDrawing));
}
