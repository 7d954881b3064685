import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { writeAtomically } from '../solver/formats/atomic-write.ts';
import { fileName } from './documents.ts';
import { plainMessage } from './messages.ts';

/** Where files made from `source` are offered a place: its own folder, if it has one. */
function folderOf(source: vscode.Uri): vscode.Uri {
  if (source.scheme !== 'untitled') return vscode.Uri.joinPath(source, '..');
  return vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(os.homedir());
}

/** Asks where to put a file made from `source`. The name offered is its own, with `suffix` for the extension. */
export function askForTarget(
  source: vscode.Uri,
  suffix: string,
  options?: Pick<vscode.SaveDialogOptions, 'filters' | 'title'>,
): Thenable<vscode.Uri | undefined> {
  const name = path.posix.parse(fileName(source)).name + suffix.replace(/[\\/:*?"<>|]/g, '_');
  return vscode.window.showSaveDialog({
    defaultUri: vscode.Uri.joinPath(folderOf(source), name),
    ...options,
  });
}

/** Writes the whole file or none of it, and never over one of `inputs`. Tells the user, and whether it worked. */
export async function writeFile(
  target: vscode.Uri,
  contents: Uint8Array | string | Iterable<string>,
  inputs: readonly string[],
): Promise<boolean> {
  try {
    if (target.scheme === 'file') writeAtomically(target.fsPath, contents, inputs);
    else {
      const isWhole = typeof contents === 'string' || contents instanceof Uint8Array;
      await vscode.workspace.fs.writeFile(
        target,
        Buffer.concat((isWhole ? [contents] : [...contents]).map((chunk) => Buffer.from(chunk))),
      );
    }
    vscode.window.setStatusBarMessage(`Saved ${fileName(target)}`, 4000);
    return true;
  } catch (error) {
    void vscode.window.showErrorMessage(plainMessage((error as Error).message));
    return false;
  }
}

export async function saveBeside(
  source: vscode.Uri,
  suffix: string,
  contents: Uint8Array | string,
): Promise<void> {
  const target = await askForTarget(source, suffix);
  if (target) await writeFile(target, contents, [source.fsPath]);
}
