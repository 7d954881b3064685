import type { ModelError, Source } from '../../solver/diagnostics/diagnostic.ts';
import type { Expr } from '../../solver/expression/expression.ts';
import { codes } from './codes.ts';

/** What an expression comes to. Unlike a `Value`, it has not yet been held against a setting's type. */
export type Content =
  | Numeric
  | { type: 'boolean'; expr: Expr }
  /** `size` counts the items of inner lists too. */
  | { type: 'list'; items: Term[]; size: number }
  /** An item of an outline, with its arguments. */
  | { type: 'figure'; kind: string; items: Term[] }
  | { type: 'string' | 'word'; text: string }
  | { type: 'boundary'; index: number };

export type Numeric =
  | { type: 'number'; expr: Expr }
  | { type: 'vector'; components: Expr[] }
  /** Row after row. */
  | { type: 'matrix'; components: Expr[]; columns: number };

export type Term = Content & {
  source: Source;
  definition?: Source;
  usesTime?: boolean;
  /** The lets that it came through. */
  lets?: string[];
  /** Its text, where it is written out, starts and ends with its own brackets. */
  isBracketed?: boolean;
};

export function number(expr: Expr): Numeric {
  return { type: 'number', expr };
}

export function vector(components: Expr[]): Numeric {
  return { type: 'vector', components };
}

export function list(items: Term[]): Content {
  return { type: 'list', items, size: items.reduce((size, item) => size + sizeOf(item), 1) };
}

export function figure(kind: string, items: Term[]): Content {
  return { type: 'figure', kind, items };
}

export function sizeOf(content: Content): number {
  if (content.type === 'figure') return content.items.length;
  return content.type === 'list' ? content.size : 1;
}

function isNumeric(content: Content): content is Numeric {
  return content.type === 'number' || content.type === 'vector' || content.type === 'matrix';
}

/** Those of a number, a condition, a vector or a matrix. Anything else has none. */
export function exprsOf(content: Content): Expr[] {
  if ('expr' in content) return [content.expr];
  return 'components' in content ? content.components : [];
}

/** Something of the same shape, with other components. */
export function reshaped(like: Numeric, components: Expr[]): Numeric {
  if (like.type === 'number') return number(components[0]);
  return like.type === 'vector' ? vector(components) : { type: 'matrix', components, columns: like.columns };
}

export function mapped(content: Numeric, change: (expr: Expr, index: number) => Expr): Numeric {
  return reshaped(content, exprsOf(content).map(change));
}

export function rowsOf({ components, columns }: { components: Expr[]; columns: number }): Expr[][] {
  return Array.from({ length: components.length / columns }, (_, row) =>
    components.slice(row * columns, (row + 1) * columns),
  );
}

export function haveSameShape(a: Content, b: Content): boolean {
  return a.type === b.type && exprsOf(a).length === exprsOf(b).length;
}

export function constantOf(content: Content | undefined): number | undefined {
  return content && 'expr' in content && content.expr.kind === 'constant' ? content.expr.value : undefined;
}

export function describe(content: Content): string {
  switch (content.type) {
    case 'boolean':
      return 'a condition';
    case 'vector':
      return `a vector of ${content.components.length} components`;
    case 'list':
      return content.items.length === 0 ? 'an empty list' : `a list of ${content.items.length}`;
    case 'figure':
      return `\`${content.kind}\`, an item of an outline`;
    case 'string':
      return 'text in quotes';
    case 'word':
      return `the word \`${content.text}\``;
    default:
      return `a ${content.type}`;
  }
}

const ADVICE: Readonly<Partial<Record<Content['type'], string>>> = {
  boolean: ' To make a number of it, write `if(condition, 1, 0)`.',
  list: ' A vector is written in round brackets: `(a, b)`.',
  vector: ' Take one component with `.x`, `.y` or `.z`.',
};

/** `user` is what needs the term, as the subject of a sentence. */
export function wrongType(term: Term, user: string, wanted: string, advice = ''): ModelError {
  return codes.fault(
    'wrong-type',
    term.source,
    `${user} needs ${wanted}, but this is ${describe(term)}.${advice}`,
  );
}

export function asNumber(term: Term, user: string): Expr {
  if (term.type !== 'number')
    throw wrongType(term, user, 'a number', term.type === 'list' ? '' : ADVICE[term.type]);
  return term.expr;
}

export function asCondition(term: Term, user: string): Expr {
  if (term.type !== 'boolean') throw wrongType(term, user, 'a condition, such as `x == 0`');
  return term.expr;
}

export function asVector(term: Term, user: string): Expr[] {
  if (term.type !== 'vector')
    throw wrongType(term, user, 'a vector', term.type === 'list' ? ADVICE.list : '');
  return term.components;
}

export function asNumeric(term: Term, user: string): Numeric {
  if (!isNumeric(term)) throw wrongType(term, user, 'a number or a vector', ADVICE[term.type]);
  return term;
}
