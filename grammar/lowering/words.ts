import type * as ast from '../generated/ast.ts';
import type { Context } from './context.ts';
import type { Table } from './tables.ts';
import type { Term } from './terms.ts';

/** Where a word is expected, a `let` counts only if it holds one: `let stress = 5` leaves `plane: stress` alone. */
export function wordIn(context: Context, node: ast.Expression, words: Table<string>): Term | undefined {
  const source = context.sourceOf(node);
  let at: ast.Expression | undefined = node;
  let spelt: ast.Name | undefined;
  while (at?.$type === 'Name') {
    if (Object.hasOwn(words, at.text)) spelt = at;
    const declaration = context.scope.values.get(at.text);
    const term = declaration && context.terms.get(declaration);
    if (term?.type === 'word') return undefined;
    at = term && declaration.value;
  }
  if (!spelt) return undefined;
  context.words.set(spelt, words[spelt.text]);
  const definition = spelt === node ? undefined : context.sourceOf(spelt);
  return { type: 'word', text: spelt.text, source, ...(definition && { definition }) };
}
