import { replacement, type Fix } from '../../diagnostics/diagnostic.ts';
import { formatCount, formatNumber } from '../../diagnostics/wording.ts';
import type { Variables } from '../../expression/expression.ts';
import type { Block, Value } from '../../model/model.ts';
import { itemsOf, numberOf } from '../../model/values.ts';
import { basisSize, type Basis } from '../../splines/basis.ts';
import { knotFault, uniformBasis } from '../../splines/knots.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { codes } from '../codes.ts';
import { DIRECTIONS } from '../geometry.ts';
import { finiteNumber, finitePoint, requiredSetting } from './shape-values.ts';

/** How many lists stand around the first entry. */
export function nestingOf(value: Value): number {
  if (value.type !== 'list') return 0;
  return 1 + (value.items.length > 0 ? nestingOf(value.items[0]) : 0);
}

/** The patch of `patch P { degree, knots, points, weights }`, with its knots as written. */
export function buildWrittenPatch(block: Block, variables: Variables): Nurbs {
  const rows = requiredSetting(block, 'points');
  const counts = countsOfRows(rows);
  if (counts.length < 2 || counts.includes(0)) {
    const message =
      'Give the control points in rows, at least two rows of two: [[(0, 0), (1, 0)], [(0, 1), (1, 1)]].';
    throw codes.fault('patch-rows', rows.source, message);
  }
  const advice =
    counts.length === 2
      ? 'Rows of points make a plane patch; a solid needs a list of such layers, or `extrude`. Shells are not supported.'
      : 'Layers of rows make a solid; a plane patch has one pair of brackets fewer.';
  const points = entriesOf(rows, counts, 'the first').flatMap((point) =>
    finitePoint(point, variables, counts.length, advice),
  );
  const weights = new Float64Array(points.length / counts.length).fill(1);
  if (block.settings.weights) {
    entriesOf(block.settings.weights, counts, 'that of the points').forEach((value, index) => {
      weights[index] = weightOf(value, variables);
    });
  }
  return { bases: basesOf(block, counts), points: Float64Array.from(points), weights };
}

/** The number of entries along u, v and w, by the first row and layer. */
function countsOfRows(value: Value): number[] {
  if (value.type !== 'list') return [];
  return [...(value.items.length > 0 ? countsOfRows(value.items[0]) : []), value.items.length];
}

/** The entries of nested lists, u fastest. `model` names the list that the others must be as long as. */
function entriesOf(value: Value, counts: readonly number[], model: string): Value[] {
  if ((value.type === 'list') !== counts.length > 0) {
    const message =
      'The brackets here are nested differently from those of the first control point. Nest all points and weights alike.';
    throw codes.fault('patch-rows', value.source, message);
  }
  if (value.type !== 'list') return [value];
  const direction = counts.length - 1;
  if (value.items.length !== counts[direction]) {
    const message = `This list along ${DIRECTIONS[direction]} has length ${value.items.length}, but ${model} has ${counts[direction]}. Make them equally long.`;
    throw codes.fault('patch-rows', value.source, message);
  }
  return value.items.flatMap((item) => entriesOf(item, counts.slice(0, -1), model));
}

function weightOf(value: Value, variables: Variables): number {
  const weight = finiteNumber(value, variables);
  if (weight > 0) return weight;
  const message = `A weight must be positive, but this one is ${formatNumber(weight)}. Draw an arc of 180 degrees or more in several pieces.`;
  throw codes.fault('patch-weight', value.source, message);
}

function basesOf(block: Block, counts: readonly number[]): Basis[] {
  const degree = requiredSetting(block, 'degree');
  const degrees =
    degree.type === 'list' ? onePerDirection(degree, counts, 'degree') : counts.map(() => degree);
  const vectors = block.settings.knots && onePerDirection(block.settings.knots, counts, 'knot vector');
  return counts.map((count, direction) => {
    const value = degrees[direction];
    const order = numberOf(value) + 1;
    if (count < order) {
      const message = `Degree ${order - 1} needs at least ${order} control points along ${DIRECTIONS[direction]}, but the patch has ${count}. Add points or lower the degree; \`mesh { degree: ... }\` raises it for the solve.`;
      const lower = replacement(`Lower the degree to ${count - 1}`, value.source, String(count - 1));
      throw codes.fault('patch-rows', value.source, message, count > 1 ? { fixes: [lower] } : {});
    }
    if (!vectors) return uniformBasis(order - 1, count);
    return writtenBasis(vectors[direction], order - 1, count, DIRECTIONS[direction]);
  });
}

function onePerDirection(value: Value, counts: readonly number[], what: string): Value[] {
  const items = itemsOf(value);
  if (items.length === counts.length) return items;
  const message = `The points run in ${counts.length} directions, but this list has length ${items.length}. Give one ${what} for each.`;
  throw codes.fault('patch-dimension', value.source, message);
}

function writtenBasis(vector: Value, degree: number, count: number, direction: string): Basis {
  const items = itemsOf(vector);
  const basis = { degree, knots: items.map((item) => finiteNumber(item, {})) };
  if (basisSize(basis) !== count) {
    const message = `${formatCount(count)} control points of degree ${degree} along ${direction} need ${formatCount(count + degree + 1)} knots (points + degree + 1), but this vector has ${formatCount(items.length)}.`;
    throw codes.fault('knot-count', vector.source, message, { fixes: [mendKnots(vector, basis, count)] });
  }
  const fault = knotFault(basis);
  if (!fault) return basis;
  const fixes = [mendKnots(vector, basis, count)];
  throw codes.fault('knot-order', items[fault.index].source, fault.problem, { fixes });
}

/** Keeps the user's inner knots if they are as many as needed, and otherwise spaces them evenly. */
function mendKnots(vector: Value, { degree, knots }: Basis, count: number): Fix {
  const sorted = knots.toSorted((a, b) => a - b);
  const [start, end] = [sorted[0], sorted[sorted.length - 1]];
  const inner = sorted.filter((knot) => knot > start && knot < end);
  const ends = (value: number): number[] => Array.from({ length: degree + 1 }, () => value);
  const kept = { degree, knots: [...ends(start), ...inner, ...ends(end)] };
  const source = vector.definition ?? vector.source;
  if (start < end && basisSize(kept) === count && !knotFault(kept)) {
    return replacement(
      `Sort the knots, with each end ${degree + 1} times`,
      source,
      `[${kept.knots.join(', ')}]`,
    );
  }
  const spans = count - degree;
  const texts = uniformBasis(degree, count).knots.map((knot) =>
    knot === Number(knot.toFixed(6)) ? String(knot) : `${Math.round(knot * spans)} / ${spans}`,
  );
  return replacement('Use open, uniform knots', source, `[${texts.join(', ')}]`);
}
