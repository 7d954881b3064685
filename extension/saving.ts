import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { fileName } from './documents.ts';

/** Where files made from `source` are offered a place: its own folder, if it has one. */
export function folderOf(source?: vscode.Uri): vscode.Uri {
  if (source && source.scheme !== 'untitled') return vscode.Uri.joinPath(source, '..');
  return vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(os.homedir());
}

/** Asks where to put a file made from `source`. The name offered is its own, with `suffix` for the extension. */
export async function askForTarget(source: vscode.Uri, suffix: string): Promise<vscode.Uri | undefined> {
  const name = path.posix.parse(fileName(source)).name + suffix.replace(/[\\/:*?"<>|]/g, '_');
  const target = await vscode.window.showSaveDialog({
    defaultUri: vscode.Uri.joinPath(folderOf(source), name),
  });
  if (target?.toString().toLowerCase() !== source.toString().toLowerCase()) return target;
  void vscode.window.showErrorMessage(`That would replace ${fileName(source)} itself. Choose another name.`);
  return undefined;
}

/** Writes the whole file or none of it. A failure is shown to the user, and gives false. */
export async function writeFile(target: vscode.Uri, contents: Uint8Array | string): Promise<boolean> {
  const { fs } = vscode.workspace;
  const temporary = target.with({ path: `${target.path}.${process.pid}.tmp` });
  try {
    await fs.writeFile(temporary, typeof contents === 'string' ? Buffer.from(contents) : contents);
    await fs.rename(temporary, target, { overwrite: true });
    return true;
  } catch (error) {
    await fs.delete(temporary).then(undefined, () => {});
    void vscode.window.showErrorMessage(`Could not write ${fileName(target)}: ${(error as Error).message}`);
    return false;
  }
}

export async function saveBeside(
  source: vscode.Uri,
  suffix: string,
  contents: Uint8Array | string,
): Promise<void> {
  const target = await askForTarget(source, suffix);
  if (target && (await writeFile(target, contents))) {
    vscode.window.setStatusBarMessage(`Saved ${fileName(target)}`, 4000);
  }
}
