import { COORDINATES, fold } from '../../solver/expression/expression.ts';
import type { DrawnLet } from '../../solver/model/model.ts';
import type { Context } from './context.ts';
import { isAllowed } from './dependence.ts';
import { IN_BODY } from './queries.ts';
import { exprsOf } from './terms.ts';

/** The lets that read a field and have a value at each point of the body. A vector gives its components. */
export function drawnLets({ scope, terms }: Context): DrawnLet[] {
  const lets = [...scope.values.values()].flatMap((declaration): DrawnLet[] => {
    const { kind, name, source } = declaration;
    const term = kind === 'let' ? terms.get(declaration) : undefined;
    if (!term || term.type === 'matrix') return [];
    return exprsOf(term).map((value, axis) => {
      return { name: term.type === 'vector' ? `${name}.${COORDINATES[axis]}` : name, value, source };
    });
  });
  const allowance = { user: 'A picture', ...IN_BODY };
  const verdicts = fold<{ readsField: boolean; isInBody: boolean }>(
    lets.map(({ value }) => value),
    (node, operands) => {
      if (node.kind !== 'operation' && node.kind !== 'constant')
        return { readsField: node.kind === 'field', isInBody: isAllowed(node, allowance) };
      return {
        readsField: operands.some(({ readsField }) => readsField),
        isInBody: operands.every(({ isInBody }) => isInBody),
      };
    },
  );
  return lets.filter((_, index) => verdicts[index].readsField && verdicts[index].isInBody);
}
