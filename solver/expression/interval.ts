import { postOrder, type Expr } from './expression.ts';
import { implementationOf, type Operator } from './operators.ts';

/** The least and the greatest that a value can be. */
export type Interval = readonly [number, number];

const ANYTHING: Interval = [-Infinity, Infinity];
const EITHER: Interval = [0, 1];

/** Bounds some expressions, given bounds of their variables. The bounds hold but for rounding, and are not tight. */
export function boundsOf(roots: readonly Expr[]): (rangeOf: (variable: string) => Interval) => Interval[] {
  const nodes = postOrder(roots);
  const indexOf = new Map(nodes.map((node, index) => [node, index]));
  const operands = nodes.map((node) =>
    node.kind === 'operation' ? node.operands.map((each) => indexOf.get(each) as number) : [],
  );
  return (rangeOf) => {
    const bounds: Interval[] = [];
    nodes.forEach((node, index) => {
      if (node.kind === 'constant') return bounds.push([node.value, node.value]);
      if (node.kind !== 'operation')
        return bounds.push(node.kind === 'variable' ? rangeOf(node.name) : ANYTHING);
      const [first, second = first, third = first] = operands[index];
      const [a, b] = [bounds[first], bounds[second]];
      const found = arithmetic(node.operator, a, b) ?? operate(node.operator, a, b, bounds[third]);
      return bounds.push(found[0] <= found[1] ? found : ANYTHING);
    });
    return roots.map((root) => bounds[indexOf.get(root) as number]);
  };
}

/** Nearly all of a long expression is of these, so they go without the general rule. */
function arithmetic(operator: Operator, a: Interval, b: Interval): Interval | undefined {
  if (operator === '+') return [a[0] + b[0], a[1] + b[1]];
  if (operator === '-') return [a[0] - b[1], a[1] - b[0]];
  if (operator === 'negate') return [-a[1], -a[0]];
  if (operator !== '*') return undefined;
  const [p, q, r, s] = [a[0] * b[0], a[0] * b[1], a[1] * b[0], a[1] * b[1]];
  return [Math.min(p, q, r, s), Math.max(p, q, r, s)];
}

function operate(operator: Operator, a: Interval, b: Interval, c: Interval): Interval {
  const apply = implementationOf(operator);
  /** Where the operator is monotonic in each operand, or turns only at the `inner` values of the first. */
  const atEnds = (first = a, ...inner: number[]): Interval => {
    let [low, high] = [Infinity, -Infinity];
    for (const value of [first[0], first[1], ...inner.filter((each) => holds(first, each))]) {
      const [p, q] = [apply(value, b[0], 0), apply(value, b[1], 0)];
      [low, high] = [Math.min(low, p, q), Math.max(high, p, q)];
    }
    return [low, high];
  };
  /** The first value of offset + k pi from the lower end on, and the next. */
  const turns = (offset: number): number[] => {
    const first = offset + Math.PI * Math.ceil((a[0] - offset) / Math.PI);
    return [first, first + Math.PI];
  };
  switch (operator) {
    case 'if':
      if (a[0] === a[1]) return a[0] === 0 ? c : b;
      return [Math.min(b[0], c[0]), Math.max(b[1], c[1])];
    case '==':
    case '!=':
      return a[1] < b[0] || b[1] < a[0] ? atEnds() : EITHER;
    case '/':
      return holds(b, 0) ? ANYTHING : atEnds();
    case '^':
      if (b[0] !== b[1] || !Number.isInteger(b[0])) return atEnds([Math.max(0, a[0]), a[1]]);
      return b[0] < 0 && holds(a, 0) ? ANYTHING : atEnds(a, 0);
    case 'abs':
    case 'cosh':
      return atEnds(a, 0);
    case 'sqrt':
    case 'ln':
      return atEnds([Math.max(0, a[0]), a[1]]);
    case 'asin':
    case 'acos':
      return atEnds([Math.max(-1, a[0]), Math.min(1, a[1])]);
    case 'sin':
      return atEnds(a, ...turns(Math.PI / 2));
    case 'cos':
      return atEnds(a, ...turns(0));
    case 'tan':
      return holds(a, turns(Math.PI / 2)[0]) ? ANYTHING : atEnds();
    case 'atan2':
      return holds(a, 0) && b[0] <= 0 ? [-Math.PI, Math.PI] : atEnds();
    default:
      return atEnds();
  }
}

function holds([low, high]: Interval, value: number): boolean {
  return low <= value && value <= high;
}
