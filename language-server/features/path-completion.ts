import fs from 'node:fs';
import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver';
import { resolveInput } from '../../grammar/lowering/files.ts';
import { endOffsetOf, type Token } from '../../grammar/syntax/tokens.ts';
import type { Analysis } from '../analysis.ts';

const MOST_ENTRIES = 1000;

/** The folders, and the files with one of the extensions, that could go on from a string up to the offset. */
export function pathItems(
  { context, document }: Analysis,
  string: Token,
  offset: number,
  extensions: readonly string[],
): CompletionItem[] {
  if (context.path === undefined) return [];
  const typed = string.image.slice(1, offset - string.startOffset);
  const folder = typed.replace(/[^\\/]*$/, '');
  const start = document.positionAt(string.startOffset + 1 + folder.length);
  const end = document.positionAt(Math.max(offset, endOffsetOf(string) - 1));
  return entriesOf(resolveInput(context.path, folder))
    .filter((entry) => !entry.name.startsWith('.') && !entry.name.includes('"'))
    .filter(
      (entry) => entry.isDirectory() || extensions.some((each) => entry.name.toLowerCase().endsWith(each)),
    )
    .slice(0, MOST_ENTRIES)
    .map((entry) => {
      const label = entry.isDirectory() ? `${entry.name}/` : entry.name;
      const kind = entry.isDirectory() ? CompletionItemKind.Folder : CompletionItemKind.File;
      const command = entry.isDirectory()
        ? { title: 'Go on', command: 'editor.action.triggerSuggest' }
        : undefined;
      return { label, kind, command, textEdit: { range: { start, end }, newText: label } };
    });
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
