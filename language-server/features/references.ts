import {
  DocumentHighlightKind,
  type DocumentHighlight,
  type Location,
  type Position,
} from 'vscode-languageserver';
import { rangeOf } from '../../grammar/syntax/ranges.ts';
import type { Analysis } from '../analysis.ts';
import { occurrenceAt, type Occurrence } from '../occurrences.ts';

/** The declaration and every use of the user's name at a position. */
export function namesakesAt({ occurrences }: Analysis, position: Position): Occurrence[] {
  const found = occurrenceAt(occurrences, position);
  if (!found || !('declaration' in found)) return [];
  return occurrences.filter((each) => 'declaration' in each && each.declaration === found.declaration);
}

export function references(analysis: Analysis, position: Position, includeDeclaration: boolean): Location[] {
  return namesakesAt(analysis, position)
    .filter((each) => includeDeclaration || each.is !== 'declaration')
    .map(({ source }) => ({ uri: analysis.document.uri, range: rangeOf(source) }));
}

export function highlights(analysis: Analysis, position: Position): DocumentHighlight[] {
  return namesakesAt(analysis, position).map(({ is, source }) => ({
    range: rangeOf(source),
    kind: is === 'declaration' ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}
