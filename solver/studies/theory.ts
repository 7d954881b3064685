import { fieldsOf, fold, type Expr, type Field, type Query } from '../expression/expression.ts';
import { baseFieldOf, TENSOR_COMPONENTS } from '../model/fields.ts';
import type { Model } from '../model/model.ts';
import { MOTION } from '../problem/fields.ts';
import type { Orders } from '../problem/problem.ts';
import { scalarOutputs } from '../results/outputs.ts';
import { errorName } from './quantities.ts';
import type { Run } from './study.ts';

// An order is NaN for an error of which theory says nothing, and undefined for what is no error at all.
type Order = number | undefined;

/** Which of a model's quantities are errors, and how fast each should fall. */
export function theoryOf({ outputs, exact }: Model, orders: Orders = {}): Run['theory'] {
  if (!exact) return {};
  const { u = NaN, p = NaN, stress = NaN } = orders;
  const ofOutputs = outputs.map(({ name, value }) => {
    const found = ordersOf([value].flat(), orders).map((order) => order ?? -Infinity);
    return [name, Array.isArray(value) ? found : found[0]];
  });
  const ofNorms = Object.entries({ u, 'grad(u)': u - 1, p, stress });
  const all = [
    ...[...scalarOutputs(Object.fromEntries(ofOutputs))].filter(([, order]) => order !== -Infinity),
    ...ofNorms.map(([norm, order]): [string, number] => [errorName(norm), order]),
  ];
  return Object.fromEntries(all.map(([name, order]) => [name, order > 0 ? order : null]));
}

/** Follows error norms through sums, powers and scaling: `sqrt(error(sxx)^2 + error(syy)^2) / norm(mises)`. */
function ordersOf(roots: readonly Expr[], orders: Orders): Order[] {
  return fold<Order>(roots, (node, [a, b]) => {
    if (node.kind === 'query') return orderOfIntegral(node, orders);
    if (node.kind !== 'operation' || (a === undefined && b === undefined)) return undefined;
    const exponent = node.operands.at(-1)!;
    switch (node.operator) {
      case 'sqrt':
        return a! / 2;
      case 'abs':
        return a;
      case '^':
        return exponent.kind === 'constant' && exponent.value > 0 ? a! * exponent.value : undefined;
      case '*':
        return (a ?? 0) + (b ?? 0);
      case '/':
        return b === undefined ? a : undefined;
      case '+':
      case 'max':
        return a === undefined || b === undefined ? undefined : Math.min(a, b);
      default:
        return undefined;
    }
  });
}

/** `error(f)` is the root of an integral over a sum of squares of f - exact f. */
function orderOfIntegral(query: Query, orders: Orders): Order {
  if (query.asks !== 'integral') return undefined;
  const fields = fieldsOf([query.of]);
  if (!fields.some(({ exact }) => exact)) return undefined;
  // The estimates hold in the body. On a boundary, up to half an order may be lost.
  if (query.boundary !== undefined) return NaN;
  return 2 * Math.min(...fields.map((each) => orderOfField(each, orders)));
}

function orderOfField(leaf: Field, { u = NaN, p = NaN, stress = NaN }: Orders): number {
  const [name, by] = [baseFieldOf(leaf.name), leaf.by];
  const isTensor = Object.hasOwn(TENSOR_COMPONENTS, name.slice(1));
  if (MOTION.includes(name)) return u - by.length;
  if (name === 'p') return p - by.length;
  if (name === 'J' || (isTensor && name.startsWith('e')))
    return (Number.isNaN(u) ? stress : u - 1) - by.length;
  return name === 'mises' || isTensor ? stress - by.length : NaN;
}
