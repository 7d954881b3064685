import fs from 'node:fs';
import { CompletionItemKind, type CompletionItem } from 'vscode-languageserver';
import { resolveInput } from '../../grammar/lowering/files.ts';
import { drawingOfFile } from '../../grammar/lowering/imports.ts';
import type { ParsedStatement } from '../../grammar/syntax/parser.ts';
import { endOffsetOf, kindOf, sourceOfTokens, type Token } from '../../grammar/syntax/tokens.ts';
import { attempt, ignore } from '../../solver/diagnostics/diagnostic.ts';
import { layersOf } from '../../solver/geometry/regions/drawing/survey.ts';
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

/** The layers of the drawing that a statement names. It is read from the tokens, since the statement is half-typed. */
export function layerItems(
  { context, document }: Analysis,
  { tokens }: ParsedStatement,
  string: Token,
  offset: number,
): CompletionItem[] {
  const file = tokens.find(
    (token, index) => kindOf(token) === 'STRING' && tokens[index - 2]?.image === 'file',
  );
  const drawing =
    file && attempt(ignore, () => drawingOfFile(context, file.image.slice(1, -1), sourceOfTokens(file)));
  const isClosed = string.image.length > 1 && string.image.endsWith('"');
  const start = document.positionAt(string.startOffset + 1);
  const end = document.positionAt(isClosed ? endOffsetOf(string) - 1 : offset);
  return (drawing ? layersOf(drawing) : []).map((label) => ({
    label,
    kind: CompletionItemKind.EnumMember,
    textEdit: { range: { start, end }, newText: label },
  }));
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
