import { URI } from 'langium';
import type { DocumentLink, LocationLink, Position } from 'vscode-languageserver';
import { rangeOf } from '../../grammar/syntax/ranges.ts';
import { sourceOfTokens } from '../../grammar/syntax/tokens.ts';
import type { Analysis } from '../analysis.ts';
import { occurrenceAt } from '../occurrences.ts';

export function definition({ occurrences, context, document }: Analysis, position: Position): LocationLink[] {
  const found = occurrenceAt(occurrences, position);
  if (!found) return [];
  const patch = found.is === 'side' ? context.scope.patches.get(found.part.owner.text) : undefined;
  const declaration = 'declaration' in found ? found.declaration : patch;
  if (!declaration) return [];
  const { tokens } = declaration.statement;
  return [
    {
      originSelectionRange: rangeOf(found.source),
      targetUri: document.uri,
      targetRange: rangeOf(sourceOfTokens(tokens[0], tokens.at(-1))),
      targetSelectionRange: rangeOf(declaration.source),
    },
  ];
}

/** The name of an imported or a CSV file opens it. */
export function fileLinks({ context }: Analysis): DocumentLink[] {
  return [...context.inputs].map(([file, { source }]) => ({
    range: rangeOf(source),
    target: URI.file(file).toString(),
  }));
}
