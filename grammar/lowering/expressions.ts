import { AstUtils } from 'langium';
import type { Source } from '../../solver/diagnostics/diagnostic.ts';
import { counted } from '../../solver/diagnostics/wording.ts';
import { apply, constant, negate, variable } from '../../solver/expression/build.ts';
import { COORDINATES, stateVariable, type Leaf } from '../../solver/expression/expression.ts';
import * as ast from '../generated/ast.ts';
import { combineChain } from './arithmetic.ts';
import { signatureOf, type CallSite, type Parameter } from './calls.ts';
import { AlreadyReported, codes } from './codes.ts';
import type { Context } from './context.ts';
import { dependenceOf, explainDependence, isAllowed, type Allowance } from './dependence.ts';
import { codeList } from './describe.ts';
import { FUNCTIONS } from './functions.ts';
import { IN_BODY, OF_RESULTS, query } from './queries.ts';
import type { Declaration } from './scope.ts';
import { lookUp, type Table } from './tables.ts';
import {
  asCondition,
  asNumber,
  asNumeric,
  asVector,
  exprsOf,
  list,
  mapped,
  number,
  rowsOf,
  vector,
  wrongType,
  type Content,
  type Term,
} from './terms.ts';
import { unknownFunction, unknownPlace, unknownValue, unknownWord } from './unknown-names.ts';
import { wordIn } from './words.ts';

/** Of a chain of lets that each only name the next, `P.NAME` knows so many. */
const MOST_ALIASES = 20;

/** Lowers an expression whose lets and outputs have been lowered already. Throws at its first fault. */
export function lowerExpression(context: Context, node: ast.Expression): Term {
  const source = context.sourceOf(node);
  if (node.$type === 'Name') return lowerName(context, node, source);
  let usesTime = false;
  const lower: Lower = (child, parameter) => {
    const term = parameter ? lowerArgument(context, child, parameter, node) : lowerExpression(context, child);
    usesTime ||= term.usesTime === true;
    return term;
  };
  const content = lowerContent(context, node, source, lower);
  const isBracketed = node.$type === 'List' || (node.$type === 'Tuple' && node.items.length > 1);
  return { ...content, source, definition: undefined, usesTime, isBracketed };
}

type Lower = (child: ast.Expression, parameter?: Parameter) => Term;

function lowerContent(
  context: Context,
  node: Exclude<ast.Expression, ast.Name>,
  source: Source,
  lower: Lower,
): Content {
  switch (node.$type) {
    case 'Numeral':
      return number(constant(Number(node.digits.replace(/d/i, 'e'))));
    case 'Text':
      return { type: 'string', text: node.text };
    case 'List':
      return list(node.items.map((item) => lower(item)));
    case 'Tuple':
      return lowerTuple(
        node.items.map((item) => lower(item)),
        source,
      );
    case 'Chain':
      return combineChain(
        node.operands.map((operand) => lower(operand)),
        node.operators,
      );
    case 'Prefix': {
      const operand = lower(node.operand);
      if (node.operator === 'not')
        return { type: 'boolean', expr: apply('not', asCondition(operand, '`not`')) };
      const content = asNumeric(operand, `\`${node.operator}\``);
      return node.operator === '-' ? mapped(content, negate) : content;
    }
    case 'Power':
      return number(apply('^', asNumber(lower(node.base), '`^`'), asNumber(lower(node.exponent), '`^`')));
    case 'Component':
      return lowerComponent(lower(node.vector), node.axis.text, context.sourceOf(node.axis));
    case 'Probe':
      return lowerProbe(context, node, source, lower);
    case 'Call':
      return lowerCall(context, node, source, lower);
  }
}

function lowerName(context: Context, node: ast.Name, source: Source): Term {
  const meaning = context.scope.resolve(node);
  switch (meaning.is) {
    case 'declared':
      return lowerReference(context, meaning.declaration, source);
    case 'builtin':
      if (meaning.builtin.isSpatial && context.dimension === 2) {
        throw codes.fault('wrong-axis', source, `The model is 2D, so it has no \`${node.text}\`.`);
      }
      return {
        ...meaning.builtin.content(() => context.requireDimension(source)),
        source,
        usesTime: meaning.builtin.sort === 'time',
      };
    case 'word':
      return { type: 'word', text: node.text, source };
    case 'unknown':
      throw unknownValue(context, node.text, source);
  }
}

function lowerReference(context: Context, declaration: Declaration, source: Source): Term {
  if (declaration.kind === 'state') return { ...number(variable(stateVariable(declaration.name))), source };
  const term = context.terms.get(declaration);
  if (!term) throw new AlreadyReported();
  const isPlace = term.type === 'figure' || term.type === 'list' || term.type === 'vector';
  const lets = isPlace ? [declaration.name, ...(term.lets ?? []).slice(0, MOST_ALIASES)] : undefined;
  return { ...term, source, definition: term.definition ?? term.source, lets };
}

function lowerTuple(items: Term[], source: Source): Content {
  if (items.length === 1) return items[0];
  if (items.length > 3) {
    const message = `A vector has 2 or 3 components, not ${items.length}. A list takes square brackets, and a number a decimal point.`;
    throw codes.fault('wrong-type', source, message);
  }
  return vector(items.map((item) => asNumber(item, 'A component of a vector')));
}

function lowerComponent(term: Term, name: string, source: Source): Content {
  const isPlaneMoment = term.type === 'number' && term.expr.kind === 'query' && term.expr.asks === 'moment';
  if (isPlaneMoment && name === 'z') return term;
  if (term.type !== 'vector' && term.type !== 'matrix') throw wrongType(term, `\`.${name}\``, 'a vector');
  const parts = term.type === 'vector' ? term.components.map(number) : rowsOf(term).map(vector);
  const axes = COORDINATES.slice(0, parts.length);
  if (axes.includes(name)) return parts[axes.indexOf(name)];
  throw codes.fault(
    'wrong-axis',
    source,
    `This vector has the components ${codeList(axes, 'and')}, and no \`${name}\`.`,
  );
}

function lowerProbe(context: Context, node: ast.Probe, source: Source, lower: Lower): Content {
  const [of, at] = [lower(node.field), lower(node.point)];
  const content = asNumeric(of, '`at`');
  const point = asVector(at, 'The point after `at`');
  if (context.dimension !== undefined && point.length !== context.dimension) {
    throw wrongType(
      at,
      `In a ${context.dimension}D model, \`at\``,
      `a point of ${context.dimension} coordinates`,
    );
  }
  checkDependence(context, node.field, of, { user: '`at`', ...IN_BODY });
  checkDependence(context, node.point, at, { user: 'The point after `at`', ...OF_RESULTS });
  warnIfUniform(context, of, '`at` does not change it. Put the field itself before `at`.');
  return mapped(content, (each) => query({ asks: 'at', of: each, point }, source));
}

function lowerCall(context: Context, node: ast.Call, source: Source, lower: Lower): Content {
  const name = node.callee.text;
  const spec = lookUp(FUNCTIONS, name);
  if (!spec) throw unknownFunction(context, name, context.sourceOf(node.callee));
  const { parameters, variadic } = spec;
  const count = node.args.length;
  if (
    count < parameters.filter((each) => !each.optional).length ||
    (count > parameters.length && !variadic)
  ) {
    const message = `The form is \`${signatureOf(name, spec)}\`, but this has ${counted(count, 'argument')}.`;
    throw codes.fault('wrong-arguments', source, message);
  }
  const args = node.args.map((arg, index) => lower(arg, parameters.at(index)));
  const site: CallSite = {
    user: `\`${name}\``,
    source,
    dimension: () => context.requireDimension(source),
    isAxisymmetric: context.isAxisymmetric,
    hasExact: context.hasExact,
    leavesOf: (roots) => {
      context.budget.checkDepth(roots, source);
      return context.budget.leavesOf(roots, source);
    },
    allow: (index, allowance) => checkDependence(context, node.args[index], args[index], allowance),
    warnIfUniform: (consequence) => warnIfUniform(context, args[0], consequence),
  };
  return spec.lower(args, site);
}

function lowerArgument(
  context: Context,
  node: ast.Expression,
  { takes }: Parameter,
  call: ast.Expression,
): Term {
  const user = call.$type === 'Call' ? `\`${call.callee.text}\`` : 'This';
  if (takes === 'boundary') return lowerBoundaryName(context, node, user);
  return typeof takes === 'object'
    ? lowerWord(context, node, takes.words, user)
    : lowerExpression(context, node);
}

export function lowerBoundaryName(
  context: Context,
  node: ast.Expression,
  user: string,
): Term & { type: 'boundary' } {
  const source = context.sourceOf(node);
  if (node.$type !== 'Name') {
    const message = `${user} needs a boundary's name here. Name the sides first: \`boundary NAME on PATCH.u0\`.`;
    throw codes.fault('wrong-type', source, message);
  }
  const meaning = context.scope.resolve(node);
  if (meaning.is !== 'declared') {
    const { boundaries, importedBoundaries } = context.scope;
    throw unknownPlace(context, 'boundary', node.text, source, [
      ...boundaries.keys(),
      ...importedBoundaries.keys(),
    ]);
  }
  if (!context.indexOfBoundary) {
    throw codes.fault(
      'wrong-dependence',
      source,
      'The geometry and the choice of sides cannot depend on results.',
    );
  }
  const index = context.indexOfBoundary(meaning.declaration);
  if (index === undefined) throw new AlreadyReported();
  return { type: 'boundary', index, source };
}

/** One of the given words, written out or held by a `let`. */
export function lowerWord(context: Context, node: ast.Expression, words: Table<string>, user: string): Term {
  const isUndeclared =
    node.$type === 'Name' &&
    !context.scope.values.has(node.text) &&
    !context.scope.doubtfulNames.has(node.text);
  if (isUndeclared && !Object.hasOwn(words, node.text))
    throw unknownWord(node.text, words, user, context.sourceOf(node));
  const term = wordIn(context, node, words) ?? lowerExpression(context, node);
  if (term.type !== 'word') throw wrongType(term, user, codeList(Object.keys(words), 'or'));
  if (!Object.hasOwn(words, term.text))
    throw unknownWord(term.text, words, user, term.source, term.definition);
  return term;
}

function warnIfUniform(context: Context, term: Term, consequence: string): void {
  const dependences = context.budget.leavesOf(exprsOf(term), term.source).map(dependenceOf);
  const varies = dependences.some((each) => each === 'field' || each === 'position' || each === 'normal');
  if (varies || !dependences.includes('results')) return;
  context.report(
    codes.warning('uniform-result', term.source, `This is one result for the whole body, so ${consequence}`),
  );
}

function forbiddenLeaf(context: Context, term: Term, allowance: Allowance): Leaf | undefined {
  if (!('items' in term)) {
    return context.budget.leavesOf(exprsOf(term), term.source).find((leaf) => !isAllowed(leaf, allowance));
  }
  for (const item of term.items) {
    const leaf = forbiddenLeaf(context, item, allowance);
    if (leaf) return leaf;
  }
  return undefined;
}

/** Throws if `term`, which `node` was lowered to, depends on what it may not. Marks the innermost part that does. */
export function checkDependence(
  context: Context,
  node: ast.Expression,
  term: Term,
  allowance: Allowance,
): void {
  const leaf = forbiddenLeaf(context, term, allowance);
  if (!leaf) return;
  if (node.$type !== 'Probe' && !(node.$type === 'Call' && lookUp(FUNCTIONS, node.callee.text)?.isQuery)) {
    for (const child of AstUtils.streamContents(node).filter(ast.isExpression)) {
      checkDependence(context, child, lowerExpression(context, child), allowance);
    }
  }
  throw codes.fault('wrong-dependence', term.source, explainDependence(leaf, allowance));
}
