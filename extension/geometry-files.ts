import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { geometryFileOf } from '../grammar/lowering/export.ts';
import { attempt, hasErrors, type Diagnostic } from '../solver/diagnostics/diagnostic.ts';
import { GEOMETRY_EXTENSIONS, readGeometryFile } from '../solver/formats/geometry-files.ts';
import { igaText } from '../solver/formats/iga-text.ts';
import type { WritableFormat } from '../solver/formats/write-geometry.ts';
import { LIMITS } from '../solver/model/limits.ts';
import { registerModelCommand } from './commands.ts';
import { fileName, openNewModel } from './documents.ts';
import { requestModel } from './language-client.ts';
import { plainMessage, showFirstError } from './messages.ts';
import { askForTarget, writeFile } from './saving.ts';

const FORMATS: (vscode.QuickPickItem & { description: string; format: WritableFormat })[] = [
  { label: 'G+Smo', description: '.xml', format: 'gismo' },
  { label: 'GeoPDEs', description: '.txt', format: 'geopdes' },
  { label: 'MFEM', description: '.mesh', format: 'mfem' },
  { label: 'GoTools', description: '.g2', format: 'gotools' },
];

function checkSize(what: string, bytes: number, limit: number): void {
  if (bytes <= limit) return;
  const [size, most] = [bytes, limit].map((count) => Math.ceil(count / 2 ** 20));
  throw new Error(`${what} takes ${size} MB, and the limit is ${most} MB.`);
}

async function askForGeometryFile(): Promise<vscode.Uri | undefined> {
  const endings = GEOMETRY_EXTENSIONS.map((ending) => ending.split('.').at(-1)!);
  const filters = { 'GoTools, GeoPDEs, G+Smo or MFEM': endings, 'All files': ['*'] };
  return (await vscode.window.showOpenDialog({ title: 'Convert Geometry File', filters }))?.[0];
}

/** Opens the file's patches and named boundaries as a new model. */
async function convertGeometry(argument?: unknown): Promise<void> {
  const uri = argument instanceof vscode.Uri ? argument : await askForGeometryFile();
  if (!uri) return;
  checkSize('This file', (await vscode.workspace.fs.stat(uri)).size, LIMITS.dataBytes);
  const bytes = await vscode.workspace.fs.readFile(uri);
  const faults: Diagnostic[] = [];
  const text = attempt(
    (fault) => faults.push(fault),
    () => igaText(readGeometryFile(fileName(uri), bytes)),
  );
  if (text === undefined) return void showFirstError(uri, `${fileName(uri)} cannot be converted.`, faults);
  checkSize('Import this file instead: as a model it', Buffer.byteLength(text), LIMITS.modelBytes);
  await openNewModel(text);
}

async function exportGeometry(client: LanguageClient, document: vscode.TextDocument): Promise<void> {
  const { uri } = document;
  const choice = await vscode.window.showQuickPick(FORMATS, { title: 'Export Geometry' });
  if (!choice) return;
  const { model, diagnostics, inputs, importedBoundaries } = await requestModel(client, document);
  const written = hasErrors(diagnostics)
    ? undefined
    : geometryFileOf(model, importedBoundaries, choice.format, (fault) => diagnostics.push(fault));
  if (!written) return void showFirstError(uri, 'The geometry cannot be exported yet.', diagnostics);

  const target = await askForTarget(uri, choice.description);
  const isWritten = target && (await writeFile(target, written.text, [uri.fsPath, ...inputs]));
  if (isWritten && written.notes.length > 0)
    void vscode.window.showWarningMessage(plainMessage(written.notes.join(' ')));
}

export function registerGeometryFiles(context: vscode.ExtensionContext, client: LanguageClient): void {
  context.subscriptions.push(vscode.commands.registerCommand('iga.convertGeometry', convertGeometry));
  registerModelCommand(context, 'iga.exportGeometry', (document) => exportGeometry(client, document));
}
