import { gaussRule } from '../../splines/gauss.ts';
import { range } from '../../splines/tensor.ts';
import type { Box } from '../boxes.ts';
import { clamp, difference, distance, dotProduct, moved, norm } from '../vectors.ts';

export type Point = number[];

/**
 * A rational Bézier curve in the plane. Its end weights are 1, so every corner of a patch made of such curves has
 * the weight 1, and neighbours always match.
 */
export interface Curve {
  points: Point[];
  weights: number[];
}

/** Other end weights are taken out by a Möbius change of the parameter, which keeps the shape. */
export function bezier(points: Point[], weights = points.map(() => 1)): Curve {
  const degree = points.length - 1;
  const scaled = weights.map((weight, k) => {
    const share = weight / (weights[0] ** (1 - k / degree) * weights[degree] ** (k / degree));
    return Math.abs(share - 1) < 1e-14 ? 1 : share;
  });
  return { points, weights: scaled };
}

export function line(from: Point, to: Point): Curve {
  return { points: [from, to], weights: [1, 1] };
}

/** An arc of a circle, in equal curves of a quarter turn at most. A positive sweep is anticlockwise. */
export function arc(centre: Point, radius: number, start: number, sweep: number): Curve[] {
  const count = clamp(Math.ceil(Math.abs(sweep) / (Math.PI / 2) - 1e-6) || 1, 1, 4);
  // The middle point lies where the end tangents meet, and has the weight cos(half the angle).
  const weight = Math.cos(sweep / (2 * count));
  const points = range(2 * count + 1).map((step) => {
    const angle = start + (sweep * step) / (2 * count);
    const direction = [Math.cos(angle), Math.sin(angle)].map((value) => value / (step % 2 ? weight : 1));
    return moved(centre, radius, direction.map(withoutRounding));
  });
  return range(count).map((k) => ({ points: points.slice(2 * k, 2 * k + 3), weights: [1, weight, 1] }));
}

/** The arc between two points that turns by `sweep`, with exactly those ends. */
export function arcBetween(from: Point, to: Point, sweep: number): Curve[] {
  const [dx, dy] = difference(to, from);
  const centre = moved(between(from, to, 0.5), 0.5 / Math.tan(sweep / 2), [-dy, dx]);
  const start = Math.atan2(from[1] - centre[1], from[0] - centre[0]);
  const curves = arc(centre, distance(from, centre), start, sweep);
  curves[0].points[0] = from;
  curves[curves.length - 1].points[2] = to;
  // The centre of a flat arc is far away, and has cost the middle point its digits.
  if (curves.length === 1)
    curves[0].points[1] = moved(between(from, to, 0.5), Math.tan(sweep / 2) / 2, [dy, -dx]);
  return curves;
}

/** cos(90 deg) is 6e-17 in floating point, but a point on an axis should lie on it. */
export function withoutRounding(value: number): number {
  return Math.abs(value - Math.round(value)) < 1e-15 ? Math.round(value) + 0 : value;
}

/** How far the shorter arc of a radius stands off its chord, with the sign of the radius. */
export function sagittaOf(radius: number, halfChord: number): number {
  return radius - Math.sign(radius) * Math.sqrt(Math.max(0, radius ** 2 - halfChord ** 2));
}

export function startOf({ points }: Curve): Point {
  return points[0];
}

export function endOf({ points }: Curve): Point {
  return points[points.length - 1];
}

export function reversed({ points, weights }: Curve): Curve {
  return { points: points.toReversed(), weights: weights.toReversed() };
}

/** The image under an affine map. */
export function mapped({ points, weights }: Curve, map: (point: Point) => Point): Curve {
  return { points: points.map(map), weights };
}

/** The curve with its ends moved to these, and what lies between them in proportion. */
export function fitted(curve: Curve, from: Point, to: Point): Curve {
  const [first, last] = [difference(from, startOf(curve)), difference(to, endOf(curve))];
  const degree = curve.points.length - 1;
  const inner = curve.points.map((point, k) => moved(point, 1, between(first, last, k / degree)));
  return { points: [from, ...inner.slice(1, -1), to], weights: curve.weights };
}

export function between(a: Point, b: Point, share: number): Point {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

/** A point between two weighted points, in homogeneous coordinates. */
function mix(a: Curve, i: number, b: Curve, j: number, share: number, into: Curve): void {
  const weight = a.weights[i] + share * (b.weights[j] - a.weights[i]);
  into.points.push(between(a.points[i], b.points[j], (share * b.weights[j]) / weight));
  into.weights.push(weight);
}

/** De Casteljau's rows, from the curve itself to its point at t. */
function rowsAt(curve: Curve, t: number): Curve[] {
  const rows = [curve];
  for (let row = curve; row.points.length > 1; rows.push(row)) {
    const next: Curve = { points: [], weights: [] };
    for (let k = 1; k < row.points.length; k++) mix(row, k - 1, row, k, t, next);
    row = next;
  }
  return rows;
}

export function pointOn(curve: Curve, t: number): Point {
  return startOf(rowsAt(curve, t)[curve.points.length - 1]);
}

export function derivativeOn(curve: Curve, t: number): Point {
  return slopeFrom(curve, rowsAt(curve, t));
}

function slopeFrom(curve: Curve, rows: readonly Curve[]): Point {
  const { points, weights } = rows[rows.length - 2];
  const last = rows[rows.length - 1];
  const factor = ((curve.points.length - 1) * weights[0] * weights[1]) / last.weights[0] ** 2;
  return difference(points[1], points[0]).map((value) => factor * value);
}

export function split(curve: Curve, t = 0.5): [Curve, Curve] {
  const rows = rowsAt(curve, t);
  const before = bezier(
    rows.map(startOf),
    rows.map(({ weights }) => weights[0]),
  );
  const after = bezier(
    rows.map(endOf),
    rows.map(({ weights }) => weights[weights.length - 1]),
  );
  return [before, reversed(after)];
}

/** What lies between two parameters, from the first to the second. */
export function stretchOf(curve: Curve, from: number, to: number): Curve {
  if (from > to) return reversed(stretchOf(curve, to, from));
  const head = to < 1 ? split(curve, to)[0] : curve;
  return from > 0 ? split(head, nearestOn(head, pointOn(curve, from)).t)[1] : head;
}

/** The same curve at a degree that is no lower. */
export function elevated(curve: Curve, degree: number): Curve {
  const count = curve.points.length;
  if (count > degree) return curve;
  const higher: Curve = { points: [startOf(curve)], weights: [1] };
  for (let k = 1; k < count; k++) mix(curve, k, curve, k - 1, k / count, higher);
  return elevated({ points: [...higher.points, endOf(curve)], weights: [...higher.weights, 1] }, degree);
}

/** The curve at this share of the way across the ruled surface between two. */
export function blend(a: Curve, b: Curve, share: number): Curve {
  const degree = Math.max(a.points.length, b.points.length) - 1;
  const [first, second] = [elevated(a, degree), elevated(b, degree)];
  const blended: Curve = { points: [], weights: [] };
  for (let k = 0; k <= degree; k++) mix(first, k, second, k, share, blended);
  return blended;
}

export function chordOf(curve: Curve): Point {
  return difference(endOf(curve), startOf(curve));
}

/** The sides of the control polygon that have a direction. */
function legsOf({ points }: Curve): Point[] {
  const legs: Point[] = [];
  let longest = 0;
  for (let k = 1; k < points.length; k++) {
    legs.push(difference(points[k], points[k - 1]));
    longest = Math.max(longest, norm(legs[k - 1]));
  }
  return legs.filter((leg) => norm(leg) >= 1e-9 * longest);
}

/** The direction in which a curve leaves its start, even where its derivative vanishes. */
export function startDirection(curve: Curve): Point {
  return legsOf(curve)[0];
}

export function endDirection(curve: Curve): Point {
  return legsOf(curve).at(-1) as Point;
}

export function cross(a: Point, b: Point): number {
  return a[0] * b[1] - a[1] * b[0];
}

/** From one direction to another, anticlockwise, between -pi and pi. */
export function angleFrom(a: Point, b: Point): number {
  return Math.atan2(cross(a, b), dotProduct(a, b));
}

/** The angles by which the control polygon turns left. The curve turns no more than they do. */
export function turnsOf(curve: Curve): number[] {
  const legs = legsOf(curve);
  return legs.slice(1).map((leg, k) => angleFrom(legs[k], leg));
}

/** How far the control points are from the chord. */
export function bulgeOf(curve: Curve): number {
  const chord = line(startOf(curve), endOf(curve));
  return Math.max(0, ...curve.points.slice(1, -1).map((point) => nearestOn(chord, point).distance));
}

export function boxOfCurve({ points }: Curve, margin = 0): Box {
  const low = [Infinity, Infinity];
  const high = [-Infinity, -Infinity];
  for (const point of points) {
    for (let axis = 0; axis < 2; axis++) {
      low[axis] = Math.min(low[axis], point[axis] - margin);
      high[axis] = Math.max(high[axis], point[axis] + margin);
    }
  }
  return { low, high };
}

/** The integral of a function of the point and the derivative, over the parameter. */
export function integralOn(curve: Curve, integrand: (point: Point, derivative: Point) => number): number {
  const { points, weights } = gaussRule(curve.points.length === 2 ? 1 : 12);
  return points.reduce((sum, t, k) => {
    const rows = rowsAt(curve, t);
    return sum + weights[k] * integrand(startOf(rows[rows.length - 1]), slopeFrom(curve, rows));
  }, 0);
}

export function lengthOf(curve: Curve): number {
  return integralOn(curve, (_, derivative) => norm(derivative));
}

/** By Gauss-Newton steps from the nearest of some samples, which is exact for a point on the curve. */
export function nearestOn(curve: Curve, target: Point): { t: number; distance: number } {
  const gapAt = (t: number): number => distance(pointOn(curve, t), target);
  const isStraight = curve.points.length === 2;
  const samples = isStraight ? [0.5] : range(17).map((k) => k / 16);
  let best = samples
    .map((t) => ({ t, distance: gapAt(t) }))
    .reduce((a, b) => (b.distance < a.distance ? b : a));
  for (let step = 0, t = best.t; step < (isStraight ? 1 : 12); step++) {
    const tangent = derivativeOn(curve, clamp(t, 1e-9, 1 - 1e-9));
    t = clamp(
      t + dotProduct(difference(target, pointOn(curve, t)), tangent) / dotProduct(tangent, tangent),
      0,
      1,
    );
    if (!(gapAt(t) < best.distance)) break;
    best = { t, distance: gapAt(t) };
  }
  return best;
}

/** Where a test that fails at `low` and holds at `high` changes, by bisection. */
export function parameterWhere(holds: (t: number) => boolean, low = 0, high = 1): number {
  for (let round = 0; round < 52; round++) {
    const middle = (low + high) / 2;
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}
