import { apply, constant, dot } from '../../solver/expression/build.ts';
import type { Chain } from '../generated/ast.ts';
import { spanning } from '../syntax/tokens.ts';
import { codes } from './codes.ts';
import {
  asCondition,
  asNumber,
  asNumeric,
  describe,
  exprsOf,
  haveSameShape,
  mapped,
  rowsOf,
  vector,
} from './terms.ts';
import type { Content, Term } from './terms.ts';

type Binary = Chain['operators'][number];

const COMPARISON = 3;

const PRECEDENCE: Readonly<Record<Binary, number>> = {
  or: 1,
  and: 2,
  '==': COMPARISON,
  '!=': COMPARISON,
  '<': COMPARISON,
  '<=': COMPARISON,
  '>': COMPARISON,
  '>=': COMPARISON,
  '+': 4,
  '-': 4,
  '*': 5,
  '/': 5,
};

/** Combines `a op b op c ...` by precedence, from the left, without recursion. */
export function combineChain(operands: readonly Term[], operators: readonly Binary[]): Content {
  const values = [operands[0]];
  const pending: Binary[] = [];
  const reduce = (): void => {
    const [a, b] = values.splice(-2);
    const [operator] = pending.splice(-1);
    values.push({ ...combine(operator, a, b), source: spanning(a.source, b.source) });
  };
  operators.forEach((operator, index) => {
    while (pending.length > 0 && PRECEDENCE[pending[pending.length - 1]] >= PRECEDENCE[operator]) {
      if (PRECEDENCE[operator] === COMPARISON && PRECEDENCE[pending[pending.length - 1]] === COMPARISON) {
        const source = spanning(values[values.length - 2].source, operands[index + 1].source);
        throw codes.fault('chained-comparison', source, 'Comparisons do not chain. Write `a < b and b < c`.');
      }
      reduce();
    }
    pending.push(operator);
    values.push(operands[index + 1]);
  });
  while (pending.length > 0) reduce();
  return values[0];
}

function combine(operator: Binary, a: Term, b: Term): Content {
  const user = `\`${operator}\``;
  switch (operator) {
    case 'and':
    case 'or':
      return { type: 'boolean', expr: apply(operator, asCondition(a, user), asCondition(b, user)) };
    case '+':
    case '-': {
      const [left, right] = [asNumeric(a, user), asNumeric(b, user)];
      if (!haveSameShape(left, right)) throw mismatch(operator, a, b);
      return mapped(left, (each, index) => apply(operator, each, exprsOf(right)[index]));
    }
    case '*':
      return product(a, b);
    case '/': {
      const dividend = asNumeric(a, user);
      const divisor = asNumber(b, 'Division');
      return mapped(dividend, (each) => apply('/', each, divisor));
    }
    default:
      return comparison(operator, a, b);
  }
}

function product(a: Term, b: Term): Content {
  const [left, right] = [asNumeric(a, '`*`'), asNumeric(b, '`*`')];
  if (left.type === 'number') return mapped(right, (each) => apply('*', left.expr, each));
  if (right.type === 'number') return mapped(left, (each) => apply('*', each, right.expr));
  if (left.type === 'matrix' && right.type === 'vector' && left.columns === right.components.length) {
    return vector(rowsOf(left).map((row) => dot(row, right.components)));
  }
  throw mismatch('*', a, b, haveSameShape(a, b) ? ' For the scalar product, write `dot(a, b)`.' : '');
}

function comparison(operator: Binary, a: Term, b: Term): Content {
  const isEquality = operator === '==' || operator === '!=';
  if (isEquality && 'text' in a && 'text' in b && a.type === b.type) {
    return { type: 'boolean', expr: constant(Number((a.text === b.text) === (operator === '=='))) };
  }
  if (isEquality && a.type === 'boolean' && b.type === 'boolean') {
    return { type: 'boolean', expr: apply(operator, a.expr, b.expr) };
  }
  if (isEquality && a.type !== b.type) throw mismatch(operator, a, b);
  const user = `\`${operator}\``;
  return { type: 'boolean', expr: apply(operator, asNumber(a, user), asNumber(b, user)) };
}

function mismatch(operator: Binary, a: Term, b: Term, advice = ''): Error {
  const message = `\`${operator}\` cannot join ${describe(a)} and ${describe(b)}.${advice}`;
  return codes.fault('wrong-type', spanning(a.source, b.source), message);
}
