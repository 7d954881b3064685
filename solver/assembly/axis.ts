import { basisDerivatives, findSpan, type Basis, type Break } from '../splines/basis.ts';
import { gaussRule } from '../splines/gauss.ts';

/** Points along one parametric direction, in ascending order. */
export interface Axis {
  parameters: number[];
  weights: number[];
  /** For each point, a parameter in the element that it belongs to. This settles a point on a knot. */
  anchors: number[];
}

export function pointAxis(parameters: number[], anchors = parameters): Axis {
  return { parameters, weights: parameters.map(() => 1), anchors };
}

/** From the borders of the elements, further parameters at which a rule is to start anew. */
export type Cutter = (knots: readonly number[]) => number[];

export function gaussAxis(breaks: readonly Break[], count: number, cutter?: Cutter): Axis {
  const rule = gaussRule(count);
  const knots = breaks.map(({ value }) => value);
  const borders = cutter ? [...knots, ...cutter(knots)].sort((a, b) => a - b) : knots;
  const parameters: number[] = [];
  const weights: number[] = [];
  for (let element = 0; element + 1 < borders.length; element++) {
    const start = borders[element];
    const length = borders[element + 1] - start;
    parameters.push(...rule.points.map((point) => start + length * point));
    weights.push(...rule.weights.map((weight) => length * weight));
  }
  return { parameters, weights, anchors: parameters };
}

/** A basis on an axis. Functions are counted from `start`, the first that lives at any of the points. */
export interface AxisTable {
  start: number;
  /** How many functions live on the axis, and how many at each point. */
  count: number;
  width: number;
  /** The first function at each point. */
  first: Int32Array;
  /** For each order of derivative: that of function first[q] + a at point q is at q * width + a. */
  derivatives: Float64Array[];
}

export function tabulate(basis: Basis, { parameters, anchors }: Axis, order: number): AxisTable {
  const width = basis.degree + 1;
  const spans = anchors.map((anchor) => findSpan(basis, anchor));
  const derivatives = Array.from({ length: order + 1 }, () => new Float64Array(parameters.length * width));
  const values = new Float64Array((order + 1) * width);
  parameters.forEach((parameter, point) => {
    basisDerivatives(basis, spans[point], parameter, order, values);
    for (let k = 0; k <= order; k++) {
      for (let a = 0; a < width; a++) derivatives[k][point * width + a] = values[k * width + a];
    }
  });
  const first = Int32Array.from(spans, (span) => span - spans[0]);
  return {
    start: spans[0] - basis.degree,
    count: first[first.length - 1] + width,
    width,
    first,
    derivatives,
  };
}

export type Triple<T> = [T, T, T];

/** Grid code always runs over three axes. In 2D, v is the last, and one point stands in the middle. */
export function onThreeAxes<T>(perDirection: readonly T[], filler: T): Triple<T> {
  const [u, v, w] = perDirection;
  return perDirection.length === 2 ? [u, filler, v] : [u, v, w];
}

export const CONSTANT_BASIS: Basis = { degree: 0, knots: [0, 1] };
export const SINGLE_POINT: Axis = pointAxis([0.5]);
