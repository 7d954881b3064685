import type { Source } from '../diagnostics/diagnostic.ts';
import type { Operator } from './operators.ts';

/**
 * A scalar expression, as plain data. Nodes are shared, so walk them with `postOrder` and never by
 * recursion. Vectors are arrays of expressions; a condition is 1 or 0.
 */
export type Expr = Constant | Leaf | Operation;

/** What an expression reads from outside. */
export type Leaf = Variable | Field | Query;

export interface Constant {
  kind: 'constant';
  value: number;
}

/** `x y z nx ny nz t`, a material's own (`ep`, `I1`, `J`, ...), or a state (see `stateVariable`). */
export interface Variable {
  kind: 'variable';
  name: string;
}

/** A scalar field of the solution (`ux`, `sxy`, `p`), or a derivative of one. */
export interface Field {
  kind: 'field';
  name: string;
  /** The coordinates it is differentiated by, sorted: '', 'x', 'xy'. */
  by: string;
  /** Its counterpart under the `exact` block, instead of the computed one. */
  exact: boolean;
}

/** A number taken from the solution as a whole. Boundaries are indices into `Model.boundaries`. */
export type Query = { kind: 'query'; source: Source } & Question;

export type Question =
  | { asks: 'at'; of: Expr; point: Expr[] }
  | { asks: 'integral'; of: Expr; boundary?: number }
  | { asks: 'maximum' | 'minimum'; of: Expr; boundary?: number }
  | { asks: 'reaction' | 'moment'; boundary: number; axis: number }
  | { asks: 'infsup'; norm: 'h1' | 'seminorm' };

export interface Operation {
  kind: 'operation';
  operator: Operator;
  operands: Expr[];
}

/** Values of variables, by name. */
export type Variables = Readonly<Record<string, number>>;

export const COORDINATES: readonly string[] = ['x', 'y', 'z'];
export const NORMALS: readonly string[] = ['nx', 'ny', 'nz'];

/** The variable that holds a state, kept apart from the built-in name that it may shadow. */
export function stateVariable(name: string): string {
  return `state ${name}`;
}

/** Equal for leaves that stand for the same quantity. A variable's key is its name. */
export function keyOf(leaf: Field | Variable): string {
  if (leaf.kind === 'variable') return leaf.name;
  return `${leaf.exact ? 'exact ' : ''}${leaf.name},${leaf.by}`;
}

/** Every node under the roots, once, operands first. Queries are leaves: their insides are not visited. */
export function postOrder(roots: readonly Expr[]): Expr[] {
  const order: Expr[] = [];
  const listed = new Set<Expr>();
  const pending = roots.toReversed();
  while (pending.length > 0) {
    const node = pending[pending.length - 1];
    const height = pending.length;
    if (node.kind === 'operation') {
      for (let index = node.operands.length - 1; index >= 0; index--) {
        if (!listed.has(node.operands[index])) pending.push(node.operands[index]);
      }
    }
    if (pending.length > height) continue;
    pending.pop();
    if (!listed.has(node)) order.push(node);
    listed.add(node);
  }
  return order;
}

/** Computes a value for each root from the values of its operands, visiting shared nodes once. */
export function fold<T>(roots: readonly Expr[], visit: (node: Expr, operands: T[]) => T): T[] {
  const values = new Map<Expr, T>();
  const valueOf = (node: Expr): T => values.get(node) as T;
  for (const node of postOrder(roots)) {
    values.set(node, visit(node, node.kind === 'operation' ? node.operands.map(valueOf) : []));
  }
  return roots.map(valueOf);
}

export function leavesOf(roots: readonly Expr[]): Leaf[] {
  return postOrder(roots).filter((node) => node.kind !== 'operation' && node.kind !== 'constant');
}

/** The distinct fields that the roots read, in a fixed order. */
export function fieldsOf(roots: readonly Expr[]): Field[] {
  const fields = leavesOf(roots).filter((leaf) => leaf.kind === 'field');
  const distinct = new Map(fields.map((leaf) => [keyOf(leaf), leaf]));
  return [...distinct.keys()].sort().map((key) => distinct.get(key) as Field);
}

export function usesVariable(roots: readonly Expr[], names: readonly string[]): boolean {
  return leavesOf(roots).some((leaf) => leaf.kind === 'variable' && names.includes(leaf.name));
}

/** The expressions that a query holds. */
export function insideOf(query: Query): Expr[] {
  if (query.asks === 'at') return [query.of, ...query.point];
  return 'of' in query ? [query.of] : [];
}
