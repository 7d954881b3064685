import { replacement, type Fix } from '../../solver/diagnostics/diagnostic.ts';
import { formatNumber } from '../../solver/diagnostics/wording.ts';
import { constant, substitute, variable } from '../../solver/expression/build.ts';
import type { Expr } from '../../solver/expression/expression.ts';
import type { Value } from '../../solver/model/model.ts';
import { NUMBER, type SettingSpec, type SettingType } from '../../solver/model/spec.ts';
import type * as ast from '../generated/ast.ts';
import { codes } from './codes.ts';
import type { Context } from './context.ts';
import { isOwnVariable, type Allowance } from './dependence.ts';
import { describeType } from './describe.ts';
import { checkDependence, lowerBoundaryName, lowerExpression, lowerWord } from './expressions.ts';
import { drawingOfFile, pointsOfFile } from './imports.ts';
import { optionsOf, wordsOf } from './tables.ts';
import { constantOf, exprsOf, sizeOf, wrongType, type Term } from './terms.ts';
import { unknownWord } from './unknown-names.ts';
import { wordIn } from './words.ts';

type TypeOf<Is> = Extract<SettingType, { is: Is }>;

/** The setting whose value is being held against its type. */
interface Place {
  context: Context;
  allowance: Allowance;
}

/** A setting's value: of its type, within its bounds, and depending only on what it may. */
export function lowerValue(context: Context, node: ast.Expression, name: string, spec: SettingSpec): Value {
  const allowance = { user: `\`${name}\``, varies: spec.varies, variables: spec.variables };
  if (spec.type.is === 'boundary') {
    const { index, source } = lowerBoundaryName(context, node, allowance.user);
    return { type: 'number', expr: constant(index), source };
  }
  const words = wordsOf(spec.type);
  const term =
    spec.type.is === 'word' && node.$type === 'Name'
      ? lowerWord(context, node, words, allowance.user)
      : (wordIn(context, node, words) ?? lowerExpression(context, node));
  context.budget.spend(sizeOf(term), term.source);
  const value = conform(term, spec.type, { context, allowance }, allowance.user);
  checkDependence(context, node, term, allowance);
  return value;
}

/** How many levels of a term have the shape that a type asks for. The best alternative explains a fault. */
function fit(term: Term | undefined, type: SettingType): number {
  if (!term) return 0;
  if (type.is === 'either') return Math.max(...type.options.map((option) => fit(term, option)));
  if (type.is === 'list') return term.type === 'list' ? 1 + fit(term.items[0], type.of) : 0;
  return term.type === (type.is === 'points file' ? 'string' : type.is) ? 10 : 0;
}

function conform(term: Term, wanted: SettingType, place: Place, user: string): Value {
  const type = optionsOf(wanted).reduce((best, option) =>
    fit(term, option) > fit(term, best) ? option : best,
  );
  const { source, definition, usesTime } = term;
  const where = { source, ...(definition && { definition }), ...(usesTime && { usesTime }) };
  if (type.is === 'number' && term.type === 'number') {
    return { type: 'number', expr: conformNumber(term, type, place, user), ...where };
  }
  if (type.is === 'boolean' && term.type === 'boolean') return { type: 'boolean', expr: term.expr, ...where };
  if (type.is === 'vector' && term.type === 'vector') {
    return { type: 'vector', components: conformVector(term, type, place, user), ...where };
  }
  if (type.is === 'word' && term.type === 'word') {
    if (!Object.hasOwn(type.words, term.text))
      throw unknownWord(term.text, type.words, user, source, definition);
    return { type: 'word', text: term.text, ...where };
  }
  if (
    type.is === 'list' &&
    term.type === 'list' &&
    term.items.length === (type.length ?? term.items.length)
  ) {
    const itemUser = `An item of ${place.allowance.user}`;
    return {
      type: 'list',
      items: term.items.map((item) => conform(item, type.of, place, itemUser)),
      ...where,
    };
  }
  if (type.is === 'outline' && (term.type === 'vector' || 'items' in term)) {
    const user = `An item of ${place.allowance.user}`;
    const { lets } = term;
    if (term.type === 'vector') return { ...conform(term, { is: 'vector', length: 2 }, place, user), lets };
    const typeOf = (item: Term): SettingType =>
      term.type === 'figure' && item.type === 'number' ? NUMBER : type;
    const items = term.items.map((item) => conform(item, typeOf(item), place, user));
    return term.type === 'list'
      ? { type: 'list', items, lets, ...where }
      : { type: 'figure', kind: term.kind, items, lets, ...where };
  }
  if (type.is === 'string' && term.type === 'string') return { type: 'string', text: term.text, ...where };
  if (type.is === 'drawing file' && term.type === 'string') {
    return {
      type: 'drawing',
      drawing: drawingOfFile(place.context, term.text, definition ?? source),
      ...where,
    };
  }
  if (type.is === 'points file' && term.type === 'string') {
    return { type: 'list', items: pointsOfFile(place.context, term.text, definition ?? source), ...where };
  }
  throw mismatch(term, wanted, user);
}

function mismatch(term: Term, wanted: SettingType, user: string): Error {
  const takes = (is: SettingType['is']): boolean => optionsOf(wanted).some((option) => option.is === is);
  const { line, column, endLine, endColumn } = term.definition ?? term.source;
  const rebracket = (open: string, close: string): Fix => ({
    title: `Change the brackets to ${open} ${close}`,
    edits: [
      { source: { line, column, endLine: line, endColumn: column + 1 }, text: open },
      { source: { line: endLine, column: endColumn - 1, endLine, endColumn }, text: close },
    ],
  });
  const explain = (advice: string, fix?: Fix): Error => {
    const fault = wrongType(term, user, describeType(wanted), advice);
    if (fix) fault.diagnostic.fixes = [fix];
    return fault;
  };
  if (term.type === 'list' && takes('vector') && !takes('list')) {
    const fix = term.isBracketed ? rebracket('(', ')') : undefined;
    return explain(' A vector is written in round brackets: `(a, b)`.', fix);
  }
  if (term.type === 'vector' && takes('list')) {
    const fix = term.isBracketed ? rebracket('[', ']') : undefined;
    return explain(' A list is written in square brackets: `[a, b]`.', fix);
  }
  if (term.type === 'string' && Object.hasOwn(wordsOf(wanted), term.text)) {
    return explain(
      ' A word takes no quotes.',
      replacement('Remove the quotes', term.definition ?? term.source, term.text),
    );
  }
  return explain(term.type === 'number' && takes('vector') ? ' Give each component: `(a, b)`.' : '');
}

function conformNumber(term: Term, type: TypeOf<'number'>, place: Place, user: string): Expr {
  const [expr] = finiteExprs(term, place, user, type.infinite);
  const written = constantOf(term);
  if (written === undefined) return expr;
  // `0.3 / 0.1` is meant to be 3.
  const isNearlyWhole = Math.abs(written - Math.round(written)) <= 1e-12 * Math.abs(written);
  const value = type.integer && isNearlyWhole ? Math.round(written) : written;
  const isInBounds = value >= (type.min ?? -Infinity) && value <= (type.max ?? Infinity);
  if (isInBounds && (!type.positive || value > 0) && (!type.integer || Number.isInteger(value)))
    return constant(value);
  const message = `${user} needs ${describeType(type)}, but this is ${formatNumber(value, 12)}.`;
  throw codes.fault('value-range', term.source, message);
}

function conformVector(term: Term, type: TypeOf<'vector'>, place: Place, user: string): Expr[] {
  const length = type.length === 'any' ? undefined : (type.length ?? place.context.dimension);
  const count = exprsOf(term).length;
  if (length !== undefined && count !== length) {
    const reason = type.length === undefined ? ` in a ${length}D model` : '';
    const advice = count > length ? ' If a comma stands for a decimal point, write a point.' : '';
    throw wrongType(term, user, `${length} components${reason}`, advice);
  }
  return finiteExprs(term, place, user, false);
}

function finiteExprs(term: Term, { context, allowance }: Place, user: string, mayBeInfinite = false): Expr[] {
  const exprs = exprsOf(term);
  checkFinite(term, user, mayBeInfinite);
  context.budget.checkDepth(exprs, term.source);
  if (!allowance.variables) return exprs;
  return substitute(exprs, (leaf) =>
    leaf.kind === 'field' && isOwnVariable(leaf, allowance) ? variable(leaf.name) : undefined,
  );
}

export function checkFinite(term: Term, user: string, mayBeInfinite = false): void {
  for (const expr of exprsOf(term)) {
    if (expr.kind !== 'constant' || Number.isFinite(expr.value) || (mayBeInfinite && expr.value === Infinity))
      continue;
    const cause = Number.isNaN(expr.value)
      ? 'is not a number (NaN). Look for 0 / 0, or a root or logarithm of a negative number.'
      : 'is infinite. Look for a division by 0, or an overflow.';
    throw codes.fault('constant-not-finite', term.source, `${user} must be finite, but this ${cause}`);
  }
}
