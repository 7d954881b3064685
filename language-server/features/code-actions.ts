import { CodeActionKind, type CodeAction, type Range } from 'vscode-languageserver';
import { overlap, rangeOf, sourceOfRange } from '../../grammar/syntax/ranges.ts';
import type { Analysis } from '../analysis.ts';
import { toLspDiagnostic } from './diagnostics.ts';

/** The fixes of the diagnostics that touch a range. */
export function codeActions({ check, document }: Analysis, range: Range): CodeAction[] {
  const touched = check.diagnostics.filter((each) => overlap(each, sourceOfRange(range)));
  return touched.flatMap((diagnostic) =>
    (diagnostic.fixes ?? []).map(({ title, edits }, _, fixes) => ({
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [toLspDiagnostic(diagnostic)],
      isPreferred: fixes.length === 1,
      edit: {
        changes: {
          [document.uri]: edits.map(({ source, text }) => ({ range: rangeOf(source), newText: text })),
        },
      },
    })),
  );
}
