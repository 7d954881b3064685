import { add, apply, dot } from '../../solver/expression/build.ts';
import { curl, divergence, gradient } from '../../solver/expression/calculus.ts';
import { differentiateAll } from '../../solver/expression/differentiate.ts';
import { COORDINATES } from '../../solver/expression/expression.ts';
import type { Operator } from '../../solver/expression/operators.ts';
import { perRadius } from '../../solver/kinematics/axisymmetric.ts';
import type { CallSite, FunctionSpec, Parameter } from './calls.ts';
import { codes } from './codes.ts';
import { dependenceOf, nameOfLeaf } from './dependence.ts';
import { FIGURE_FUNCTIONS } from './figures.ts';
import { QUERIES } from './queries.ts';
import type { Table } from './tables.ts';
import {
  asCondition,
  asNumber,
  asNumeric,
  constantOf,
  describe,
  exprsOf,
  haveSameShape,
  mapped,
  number,
  reshaped,
  rowsOf,
  vector,
  wrongType,
} from './terms.ts';
import type { Content, Numeric, Term } from './terms.ts';

function aNumber(name: string): Parameter {
  return { name, doc: 'A number.' };
}

function elementary(operator: Operator, doc: string, names = ['a']): FunctionSpec {
  return {
    doc,
    parameters: names.map(aNumber),
    lower: (args, { user }) => number(apply(operator, ...args.map((each) => asNumber(each, user)))),
  };
}

function extreme(operator: 'min' | 'max', doc: string): FunctionSpec {
  return {
    doc,
    parameters: [aNumber('a'), aNumber('b')],
    variadic: true,
    lower: (args, { user }) =>
      number(args.map((each) => asNumber(each, user)).reduce((a, b) => apply(operator, a, b))),
  };
}

function choose([condition, a, b]: Term[], site: CallSite): Content {
  const test = asCondition(condition, site.user);
  const known = constantOf(condition);
  // A constant condition may choose between any two things, words included.
  if (known === 0 || known === 1) return known === 1 ? a : b;
  if (a.type === 'boolean' && b.type === 'boolean')
    return { type: 'boolean', expr: apply('if', test, a.expr, b.expr) };
  const first = asNumeric(a, site.user);
  if (!haveSameShape(a, b)) throw wrongType(b, site.user, `${describe(a)} in both branches`);
  return mapped(first, (each, index) => apply('if', test, each, exprsOf(b)[index]));
}

/** Refuses what would silently differentiate to 0: the normal in space, and states and results in time. */
function differentiable(term: Term, site: CallSite, by: 'position' | 'time'): Numeric {
  const content = asNumeric(term, site.user);
  if (by === 'position')
    site.warnIfUniform('its derivative is 0. Differentiate first, as in `diff(ux, x) at (1, 0)`.');
  const opaque = by === 'time' ? ['field', 'states', 'results'] : ['normal', 'variable'];
  const leaf = site.leavesOf(exprsOf(content)).find((each) => opaque.includes(dependenceOf(each)));
  if (!leaf) return content;
  const message = `${site.user} cannot differentiate \`${nameOfLeaf(leaf)}\` by ${by}, as it has no formula.`;
  throw codes.fault('wrong-dependence', term.source, message);
}

function derivative([f, by]: Term[], site: CallSite): Content {
  const name = by.type === 'number' && by.expr.kind === 'variable' ? by.expr.name : '';
  if (name !== 't' && !COORDINATES.includes(name)) {
    const advice = by.definition ? ' A `let` is a value, not a variable.' : '';
    throw codes.fault(
      'wrong-type',
      by.source,
      `\`diff\` differentiates by \`x\`, \`y\`, \`z\` or \`t\`.${advice}`,
    );
  }
  const content = differentiable(f, site, name === 't' ? 'time' : 'position');
  return reshaped(content, differentiateAll(exprsOf(content), name));
}

function gradientOf([f]: Term[], site: CallSite): Content {
  const content = differentiable(f, site, 'position');
  if (content.type === 'matrix') throw wrongType(f, site.user, 'a number or a vector');
  const columns = site.dimension();
  const components = exprsOf(content).flatMap((each) => gradient(each, columns));
  return content.type === 'number' ? vector(components) : { type: 'matrix', components, columns };
}

function divergenceOf([f]: Term[], site: CallSite): Content {
  const content = differentiable(f, site, 'position');
  if (content.type === 'matrix') {
    // The hoop component is no part of a 2 x 2 matrix.
    if (site.isAxisymmetric) throw wrongType(f, site.user, 'a vector in an axisymmetric model');
    return vector(rowsOf(content).map(divergence));
  }
  if (content.type === 'number' || content.components.length !== site.dimension()) {
    throw wrongType(f, site.user, `a vector of ${site.dimension()} components`);
  }
  const hoop = site.isAxisymmetric ? perRadius(content.components[0]) : 0;
  return number(add(divergence(content.components), hoop));
}

function curlOf([f]: Term[], site: CallSite): Content {
  const content = differentiable(f, site, 'position');
  const count = content.type === 'matrix' ? 0 : exprsOf(content).length;
  const isPlane = site.dimension() === 2;
  if (isPlane ? count !== 1 && count !== 2 : count !== 3) {
    throw wrongType(
      f,
      site.user,
      isPlane ? 'a number or a vector of 2 components' : 'a vector of 3 components',
    );
  }
  const components = curl(exprsOf(content));
  return components.length === 1 ? number(components[0]) : vector(components);
}

function scalarProduct([a, b]: Term[], site: CallSite): Content {
  const first = asNumeric(a, site.user);
  if (!haveSameShape(a, b)) throw wrongType(b, site.user, `${describe(a)} on both sides`);
  return number(dot(exprsOf(first), exprsOf(b)));
}

const VARYING: Parameter = { name: 'f', doc: 'An expression of position, or of fields.' };

export const FUNCTIONS: Table<FunctionSpec> = {
  sin: elementary('sin', 'The sine of an angle in radians.'),
  cos: elementary('cos', 'The cosine of an angle in radians.'),
  tan: elementary('tan', 'The tangent of an angle in radians.'),
  asin: elementary('asin', 'The inverse sine, in radians.'),
  acos: elementary('acos', 'The inverse cosine, in radians.'),
  atan: elementary('atan', 'The inverse tangent, in radians.'),
  atan2: elementary('atan2', 'The angle of the point (x, y), from -pi to pi.', ['y', 'x']),
  sinh: elementary('sinh', 'The hyperbolic sine.'),
  cosh: elementary('cosh', 'The hyperbolic cosine.'),
  tanh: elementary('tanh', 'The hyperbolic tangent.'),
  exp: elementary('exp', 'The exponential.'),
  ln: elementary('ln', 'The natural logarithm.'),
  sqrt: elementary('sqrt', 'The square root.'),
  abs: elementary('abs', 'The absolute value of a number.'),
  sign: elementary('sign', '-1, 0 or 1, by the sign of a number.'),
  floor: elementary('floor', 'The largest whole number that is not above `a`.'),
  min: extreme('min', 'The smallest of some numbers.'),
  max: extreme('max', 'The largest of some numbers.'),
  if: {
    doc: '`a` where the condition holds, and `b` elsewhere.',
    parameters: [
      { name: 'condition', doc: 'Such as `x < 5`.' },
      { name: 'a', doc: 'The value where it holds.' },
      { name: 'b', doc: 'The value elsewhere.' },
    ],
    lower: choose,
  },
  dot: {
    doc: 'The scalar product of two vectors, or of two gradients.',
    parameters: [
      { name: 'a', doc: 'A vector.' },
      { name: 'b', doc: 'A vector of the same length.' },
    ],
    lower: scalarProduct,
  },
  diff: {
    doc: 'The symbolic derivative.',
    parameters: [VARYING, { name: 'x', doc: '`x`, `y`, `z` or `t`.' }],
    lower: derivative,
  },
  grad: {
    doc: 'The gradient. Of a vector it is a matrix: `grad(u).x.y` is the derivative of `ux` by `y`.',
    parameters: [VARYING],
    lower: gradientOf,
  },
  div: {
    doc: 'The divergence of a vector, or of each row of a matrix.',
    parameters: [VARYING],
    lower: divergenceOf,
  },
  curl: {
    doc: 'The curl. In 2D, that of a number is `(diff(f, y), -diff(f, x))`, and that of a vector is a number.',
    parameters: [VARYING],
    lower: curlOf,
  },
  ...FIGURE_FUNCTIONS,
  ...QUERIES,
};
