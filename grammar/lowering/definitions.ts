import type { AstNode } from 'langium';
import type * as ast from '../generated/ast.ts';
import { codes } from './codes.ts';
import type { Context } from './context.ts';
import { lowerExpression } from './expressions.ts';
import { namesIn, type Declaration } from './scope.ts';
import { exprsOf, type Term } from './terms.ts';

const LONGEST_CYCLE_SHOWN = 8;

interface Use {
  name: ast.Name;
  declaration: Declaration;
}

interface Visit {
  declaration: Declaration;
  waiting: Use[];
}

/** The lets and outputs that a node mentions, last first. */
function usesIn(context: Context, node: AstNode | undefined): Use[] {
  const uses = (node ? namesIn(node) : []).flatMap((name) => {
    const meaning = context.scope.resolve(name);
    const isDefinition = meaning.is === 'declared' && ['let', 'output'].includes(meaning.declaration.kind);
    return isDefinition ? [{ name, declaration: meaning.declaration }] : [];
  });
  return uses.reverse();
}

/** Lowers the lets and outputs that a node needs. */
export function lowerDefinitionsIn(context: Context, node: AstNode): void {
  for (const { declaration } of usesIn(context, node).reverse()) lowerDefinition(context, declaration);
}

/** Lowers a `let` or an output once, after those it uses. The stack is explicit, as a chain may be very long. */
export function lowerDefinition(context: Context, root: Declaration): Term | undefined {
  const path: Visit[] = [];
  const onPath = new Set<Declaration>();
  const enter = (declaration: Declaration): void => {
    if (context.terms.has(declaration)) return;
    path.push({ declaration, waiting: usesIn(context, declaration.value) });
    onPath.add(declaration);
  };
  enter(root);
  while (path.length > 0) {
    const { declaration, waiting } = path[path.length - 1];
    const use = waiting.pop();
    if (use && onPath.has(use.declaration)) {
      reportCycle(context, path, use);
      waiting.length = 0;
    } else if (use) {
      enter(use.declaration);
    } else {
      context.terms.set(
        declaration,
        context.attempt(() => lowerDefinedValue(context, declaration)),
      );
      onPath.delete(declaration);
      path.pop();
    }
  }
  return context.terms.get(root);
}

function lowerDefinedValue(context: Context, { value }: Declaration): Term | undefined {
  if (!value) return undefined;
  const term = lowerExpression(context, value);
  context.budget.checkDepth(exprsOf(term), term.source);
  return term;
}

function reportCycle(context: Context, path: Visit[], use: Use): void {
  const start = path.findLastIndex(({ declaration }) => declaration === use.declaration);
  const names = path.slice(start, start + LONGEST_CYCLE_SHOWN).map(({ declaration }) => declaration.name);
  if (path.length - start > LONGEST_CYCLE_SHOWN) names.push('...');
  const { name } = use.declaration;
  const route = names.length > 1 ? `: ${[...names, name].join(' uses ')}` : '';
  const message = `\`${name}\` is defined in terms of itself${route}. A name has one value throughout the model.`;
  context.report(codes.error('circular-definition', context.sourceOf(use.name), message));
}
