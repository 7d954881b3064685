import type { FormattingOptions, Range, TextEdit } from 'vscode-languageserver';
import { layoutEdits } from '../../grammar/syntax/layout.ts';
import { overlap, sourceOfRange } from '../../grammar/syntax/ranges.ts';
import type { Analysis } from '../analysis.ts';

/** A text with a fault of syntax is left as it is. */
export function formattingEdits(
  { syntax, document }: Analysis,
  options: FormattingOptions,
  within?: Range,
): TextEdit[] {
  if (syntax.diagnostics.length > 0) return [];
  const indent = options.insertSpaces ? ' '.repeat(options.tabSize) : '\t';
  return layoutEdits(syntax, indent)
    .map(({ start, end, text }) => ({
      range: { start: document.positionAt(start), end: document.positionAt(end) },
      newText: text,
    }))
    .filter(({ range }) => !within || overlap(sourceOfRange(range), sourceOfRange(within)));
}
