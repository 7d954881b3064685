import { fold, type Constant, type Expr, type Field, type Leaf, type Variable } from './expression.ts';
import { implementationOf, type Operator } from './operators.ts';

export function constant(value: number): Constant {
  return { kind: 'constant', value };
}

export const ZERO = constant(0);
export const ONE = constant(1);

export function variable(name: string): Variable {
  return { kind: 'variable', name };
}

export function field(name: string, by = '', exact = false): Field {
  return { kind: 'field', name, by, exact };
}

export function isConstant(expr: Expr, value: number): boolean {
  return expr.kind === 'constant' && expr.value === value;
}

/** Applies an operator, folding constants and dropping neutral terms. */
export function apply(operator: Operator, ...terms: (Expr | number)[]): Expr {
  const operands = terms.map((term) => (typeof term === 'number' ? constant(term) : term));
  if (operands.every((each) => each.kind === 'constant')) {
    const [a, b, c] = operands.map((each) => each.value);
    return constant(implementationOf(operator)(a, b, c));
  }
  return shortcut(operator, operands) ?? { kind: 'operation', operator, operands };
}

function shortcut(operator: Operator, [a, b, c]: Expr[]): Expr | undefined {
  switch (operator) {
    case '+':
      if (isConstant(a, 0)) return b;
      return isConstant(b, 0) ? a : undefined;
    case '-':
      if (isConstant(a, 0)) return apply('negate', b);
      return isConstant(b, 0) ? a : undefined;
    case '*':
      if (isConstant(a, 0) || isConstant(b, 0)) return ZERO;
      if (isConstant(a, 1)) return b;
      return isConstant(b, 1) ? a : undefined;
    case '/':
      return isConstant(a, 0) || isConstant(b, 1) ? a : undefined;
    case '^':
      if (isConstant(b, 0)) return ONE;
      return isConstant(b, 1) ? a : undefined;
    case 'negate':
      return a.kind === 'operation' && a.operator === 'negate' ? a.operands[0] : undefined;
    case 'if':
      if (isConstant(a, 1) || (isConstant(b, 0) && isConstant(c, 0))) return b;
      return isConstant(a, 0) ? c : undefined;
    default:
      return undefined;
  }
}

type Binary = (a: Expr | number, b: Expr | number) => Expr;

export const add: Binary = (a, b) => apply('+', a, b);
export const subtract: Binary = (a, b) => apply('-', a, b);
export const multiply: Binary = (a, b) => apply('*', a, b);
export const divide: Binary = (a, b) => apply('/', a, b);
export const power: Binary = (a, b) => apply('^', a, b);

export function negate(a: Expr): Expr {
  return apply('negate', a);
}

export function sum(terms: readonly Expr[]): Expr {
  return terms.reduce((total, term) => add(total, term), ZERO);
}

export function dot(a: readonly Expr[], b: readonly Expr[]): Expr {
  return sum(a.map((each, index) => multiply(each, b[index])));
}

/** Replaces the leaves for which `replace` gives an expression, and simplifies what follows. */
export function substitute(roots: readonly Expr[], replace: (leaf: Leaf) => Expr | undefined): Expr[] {
  return fold<Expr>(roots, (node, operands) => {
    if (node.kind === 'constant') return node;
    if (node.kind !== 'operation') return replace(node) ?? node;
    const isUnchanged = operands.every((each, index) => each === node.operands[index]);
    return isUnchanged ? node : apply(node.operator, ...operands);
  });
}

/** Replaces the named variables. */
export function withVariables(exprs: readonly Expr[], values: Partial<Record<string, Expr>>): Expr[] {
  return substitute(exprs, (leaf) => (leaf.kind === 'variable' ? values[leaf.name] : undefined));
}
