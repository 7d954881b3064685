// An output near zero cannot say by itself whether it is round-off. The size of what it is made from can.
import { add, apply, divide, field, multiply, ONE, variable } from '../expression/build.ts';
import { COORDINATES, fold, type Expr, type Field, type Query } from '../expression/expression.ts';
import { magnitude } from '../expression/tensor.ts';
import { baseFieldOf, TENSOR_COMPONENTS } from '../model/fields.ts';
import type { Model } from '../model/model.ts';
import { MOTION } from '../problem/fields.ts';

/** The model with each output replaced by the size that it would have if nothing in it cancelled. */
export function magnitudeModel(model: Model): Model {
  const outputs = model.outputs.map((output) => {
    const sizes = magnitudesOf([output.value].flat(), model.dimension);
    return { ...output, value: Array.isArray(output.value) ? sizes : sizes[0] };
  });
  return { ...model, outputs };
}

function magnitudesOf(roots: readonly Expr[], dimension: number): Expr[] {
  return fold<Expr>(roots, (node, [a, b]) => {
    if (node.kind === 'field') return magnitude(familyOf(node, dimension));
    if (node.kind === 'query') return magnitudeOfQuery(node, dimension);
    if (node.kind !== 'operation') return apply('abs', node);
    const last = node.operands.at(-1)!;
    if (['+', '-', 'min', 'max'].includes(node.operator)) return add(a, b);
    if (node.operator === 'negate' || node.operator === 'abs') return a;
    if (node.operator === '*') return multiply(a, b);
    if (node.operator === '/') return divide(a, apply('abs', last));
    if (node.operator === 'sqrt') return apply('sqrt', a);
    if (node.operator === '^' && last.kind === 'constant' && last.value > 0) return apply('^', a, last);
    return apply('abs', node);
  });
}

/** The components that have the unit of this one, and so share its round-off. */
function familyOf(leaf: Field, dimension: number): Field[] {
  const { by } = leaf;
  // A stretch or an energy follows the strain, but has not its size.
  const name = baseFieldOf(leaf.name) === 'exx' ? leaf.name : baseFieldOf(leaf.name);
  const axes = COORDINATES.slice(0, dimension);
  if (MOTION.includes(name) && by.length <= 1) {
    const derivatives = by ? axes : [''];
    return MOTION.slice(0, dimension).flatMap((each) => derivatives.map((axis) => field(each, axis)));
  }
  const isTensor = Object.hasOwn(TENSOR_COMPONENTS, name.slice(1));
  if (by || !(isTensor || name === 'p' || name === 'mises')) return [field(name, by)];
  const suffixes = Object.keys(TENSOR_COMPONENTS).filter((each) => dimension === 3 || !each.includes('z'));
  return suffixes.map((suffix) => field((name.startsWith('e') ? 'e' : 's') + suffix));
}

function magnitudeOfQuery(query: Query, dimension: number): Expr {
  const integral = (of: Expr, boundary?: number): Query => {
    return { kind: 'query', asks: 'integral', of, boundary, source: query.source };
  };
  if (query.asks === 'infsup') return ONE;
  if ('of' in query) {
    const [size] = magnitudesOf([query.of], dimension);
    return query.asks === 'integral' ? { ...query, of: size } : divide(integral(size), integral(ONE));
  }
  const stress = magnitude(familyOf(field('sxx'), dimension));
  const arm = magnitude(COORDINATES.slice(0, dimension).map(variable));
  const density = query.asks === 'moment' ? multiply(stress, arm) : stress;
  return add(apply('abs', query), integral(density, query.boundary));
}
