import { rangeOf } from '../../grammar/syntax/ranges.ts';
import { endOf, sourceOfTokens } from '../../grammar/syntax/tokens.ts';
import { START_OF_FILE } from '../../solver/diagnostics/diagnostic.ts';
import { COORDINATES } from '../../solver/expression/expression.ts';
import type { Analysis } from '../analysis.ts';
import type { NewBoundary } from './protocol.ts';

/** These usually close a model, so a first boundary goes before them. */
const CLOSING = ['solve', 'output', 'study'];

/** After the last boundary, and the comment on its line. */
export function newBoundary({ syntax: { statements }, context, document, loaded }: Analysis): NewBoundary {
  const last = statements.findLast(({ keyword }) => keyword === 'boundary');
  const token = (last ?? statements.findLast(({ keyword }) => !CLOSING.includes(keyword)))?.tokens.at(-1);
  const end = token ? endOf(sourceOfTokens(token)) : START_OF_FILE;
  const rest = document.getText(rangeOf({ ...end, endLine: end.line + 1, endColumn: 1 }));
  const column = end.column + (/^[ \t]*\/\/.*/.exec(rest)?.[0].length ?? 0);

  let number = 1;
  while (context.scope.boundaries.has(`side${number}`) || context.importedParts.has(`side${number}`))
    number++;
  const axes = COORDINATES.slice(0, loaded.model.dimension);
  const vector = (first: number): string => `(${axes.map((_, axis) => (axis === 0 ? first : 0)).join(', ')})`;
  return {
    place: { ...end, column, endColumn: column },
    lead: last ? '\n' : '\n\n',
    name: `side${number}`,
    settings: [
      `u: ${vector(0)}`,
      `traction: ${vector(1)}`,
      'pressure: 1',
      `force: ${vector(1)}`,
      'un: 0',
      ...axes.map((axis) => `u${axis}: 0`),
    ],
  };
}
