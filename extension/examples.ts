import { cpSync, existsSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import * as vscode from 'vscode';
import { openNewModel } from './documents.ts';

interface Example extends vscode.QuickPickItem {
  text: string;
  folder: string;
}

/** Where a new user is best served first. */
const FIRST = 'cook.iga';

/** The first sentence of the first comment. */
function summary(text: string): string | undefined {
  const comment = /^(?:\/\/.*\r?\n)+/m.exec(text)?.[0].replace(/\s*^\/\/\s*/gm, ' ');
  return comment?.trim().split(/(?<!\bal)\.\s/)[0];
}

/**
 * The copy has no folder yet, so it names the example's data files by whole paths. They are kept in `storage`,
 * since the extension's own folder goes with each update. One that is there already may hold the user's edits.
 */
function withOwnData({ text, folder }: Example, storage: string): string {
  return text.replace(/"([\w./-]+\.\w+)"/g, (literal, name: string) => {
    const [original, copy] = [folder, storage].map((parent) => path.join(parent, name));
    if (!existsSync(original)) return literal;
    cpSync(original, copy, { force: false });
    return `"${copy.replaceAll(path.sep, '/')}"`;
  });
}

async function readExamples(folder: string): Promise<Example[]> {
  const names = (await fs.readdir(folder, { recursive: true })).filter((name) => name.endsWith('.iga'));
  names.sort((a, b) => Number(b === FIRST) - Number(a === FIRST) || a.localeCompare(b));
  return Promise.all(
    names.map(async (name) => {
      const file = path.join(folder, name);
      const text = await fs.readFile(file, 'utf8');
      const title = /^model\s+"(.*)"/m.exec(text)?.[1];
      return {
        label: title ?? name,
        description: name,
        detail: summary(text),
        text,
        folder: path.dirname(file),
      };
    }),
  );
}

export function registerExamples(context: vscode.ExtensionContext): void {
  context.subscriptions.push(
    vscode.commands.registerCommand('iga.newFromExample', async () => {
      const example = await vscode.window.showQuickPick(readExamples(context.asAbsolutePath('examples')), {
        title: 'New Model from Example',
        placeHolder: 'The model opens as a new file, ready to solve',
        matchOnDescription: true,
        matchOnDetail: true,
      });
      const storage = path.join(context.globalStorageUri.fsPath, 'examples');
      if (example) await openNewModel(withOwnData(example, storage));
    }),
  );
}
