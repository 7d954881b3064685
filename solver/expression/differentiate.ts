import {
  add,
  apply,
  divide,
  field,
  isConstant,
  multiply,
  negate,
  ONE,
  power,
  subtract,
  ZERO,
} from './build.ts';
import { COORDINATES, fold, keyOf } from './expression.ts';
import type { Expr, Field, Leaf, Operation, Variable } from './expression.ts';

/** The derivative of each root, given that of each leaf. A leaf for which `rateOf` has none is constant. */
export function derive(roots: readonly Expr[], rateOf: (leaf: Leaf) => Expr | undefined): Expr[] {
  return fold<Expr>(roots, (node, rates) => {
    if (node.kind === 'constant') return ZERO;
    if (node.kind !== 'operation') return rateOf(node) ?? ZERO;
    return rates.every((rate) => isConstant(rate, 0)) ? ZERO : chainRule(node, rates);
  });
}

/** The derivative of each root by a variable. Fields depend on the coordinates; a query is a number. */
export function differentiateAll(roots: readonly Expr[], name: string): Expr[] {
  return derive(roots, (leaf) => {
    if (leaf.kind === 'variable') return leaf.name === name ? ONE : undefined;
    return leaf.kind === 'field' && COORDINATES.includes(name) ? fieldDerivative(leaf, name) : undefined;
  });
}

export function differentiate(expr: Expr, name: string): Expr {
  return differentiateAll([expr], name)[0];
}

/** The derivative of each root by one leaf, with all others held. */
export function partial(roots: readonly Expr[], by: Field | Variable): Expr[] {
  const key = keyOf(by);
  return derive(roots, (leaf) => (leaf.kind !== 'query' && keyOf(leaf) === key ? ONE : undefined));
}

export function fieldDerivative({ name, by, exact }: Field, letter: string): Field {
  return field(name, (by + letter).split('').sort().join(''), exact);
}

function chainRule(node: Operation, [da, db, dc]: Expr[]): Expr {
  const [a, b] = node.operands;
  switch (node.operator) {
    case '+':
      return add(da, db);
    case '-':
      return subtract(da, db);
    case '*':
      return add(multiply(da, b), multiply(a, db));
    case '/':
      return divide(subtract(da, multiply(node, db)), b);
    case '^': {
      const byBase = multiply(multiply(b, power(a, subtract(b, 1))), da);
      return add(byBase, multiply(multiply(node, apply('ln', a)), db));
    }
    case 'atan2':
      return divide(subtract(multiply(b, da), multiply(a, db)), add(power(a, 2), power(b, 2)));
    case 'if':
      return apply('if', a, db, dc);
    case 'min':
      return apply('if', apply('<=', a, b), da, db);
    case 'max':
      return apply('if', apply('>=', a, b), da, db);
    default:
      return multiply(slope(node, a), da);
  }
}

/** f'(a), where `node` is f(a). Steps and conditions are flat. */
function slope(node: Operation, a: Expr): Expr {
  switch (node.operator) {
    case 'negate':
      return negate(ONE);
    case 'sin':
      return apply('cos', a);
    case 'cos':
      return negate(apply('sin', a));
    case 'tan':
      return add(1, power(node, 2));
    case 'asin':
      return power(subtract(1, power(a, 2)), -0.5);
    case 'acos':
      return negate(power(subtract(1, power(a, 2)), -0.5));
    case 'atan':
      return divide(1, add(1, power(a, 2)));
    case 'sinh':
      return apply('cosh', a);
    case 'cosh':
      return apply('sinh', a);
    case 'tanh':
      return subtract(1, power(node, 2));
    case 'exp':
      return node;
    case 'ln':
      return divide(1, a);
    case 'sqrt':
      return divide(0.5, node);
    case 'abs':
      return apply('sign', a);
    default:
      return ZERO;
  }
}
