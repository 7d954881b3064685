import { evaluateNurbs } from '../../../splines/evaluate.ts';
import { uniformBasis } from '../../../splines/knots.ts';
import type { Nurbs } from '../../../splines/nurbs.ts';
import { range } from '../../../splines/tensor.ts';
import { norm } from '../../vectors.ts';
import { cross, elevated, reversed, startOf, type Curve } from '../curve.ts';

/** A side of a patch of a layout. `origin` tells which of its region's curves it is a part of, if any. */
export interface Edge {
  curve: Curve;
  origin?: number;
}

/** A patch by its sides, anticlockwise: v0, u1, v1 and u0. */
export type Quad = Edge[];

/** The Coons patch in homogeneous coordinates, whose sides are exactly the given curves. */
export function coonsPatch(quad: Quad): Nurbs {
  const [p, q] = [0, 1].map(
    (k) => Math.max(quad[k].curve.points.length, quad[k + 2].curve.points.length) - 1,
  );
  const [bottom, right] = [elevated(quad[0].curve, p), elevated(quad[1].curve, q)];
  const [top, left] = [elevated(reversed(quad[2].curve), p), elevated(reversed(quad[3].curve), q)];
  const origin = startOf(bottom);
  const points: number[] = [];
  const weights: number[] = [];
  for (const j of range(q + 1)) {
    for (const i of range(p + 1)) {
      const isOnRow = j === 0 || j === q;
      if (isOnRow || i === 0 || i === p) {
        const side = isOnRow ? (j === 0 ? bottom : top) : i === 0 ? left : right;
        points.push(...side.points[isOnRow ? i : j]);
        weights.push(side.weights[isOnRow ? i : j]);
        continue;
      }
      const [u, v] = [i / p, j / q];
      const terms: [Curve, number, number][] = [
        [bottom, i, 1 - v],
        [top, i, v],
        [left, j, 1 - u],
        [right, j, u],
        [bottom, 0, -(1 - u) * (1 - v)],
        [bottom, p, -u * (1 - v)],
        [top, 0, -(1 - u) * v],
        [top, p, -u * v],
      ];
      const weight = terms.reduce((sum, [curve, k, factor]) => sum + factor * (curve.weights[k] - 1), 1);
      const offset = (axis: number): number =>
        terms.reduce(
          (sum, [curve, k, factor]) =>
            sum + factor * curve.weights[k] * (curve.points[k][axis] - origin[axis]),
          0,
        );
      points.push(...origin.map((value, axis) => value + offset(axis) / weight));
      weights.push(weight);
    }
  }
  const bases = [uniformBasis(p, p + 1), uniformBasis(q, q + 1)];
  return { bases, points: Float64Array.from(points), weights: Float64Array.from(weights) };
}

/** Just inside the corners, where a curve's derivative may vanish. */
const SAMPLES = [1e-4, 0.1, 0.3, 0.5, 0.7, 0.9, 1 - 1e-4];

/** The least sine of the angle between the directions of a patch: 1 for a rectangle, and negative for a fold. */
export function scaledJacobian(patch: Nurbs): number {
  if (!patch.weights.every((weight) => weight > 0)) return -1;
  const [alongU, alongV] = patch.bases.map(({ degree }) => (degree > 1 ? SAMPLES : [SAMPLES[0], SAMPLES[6]]));
  let least = 1;
  for (const v of alongV) {
    for (const u of alongU) {
      const [a, b] = evaluateNurbs(patch, [u, v]).tangents;
      least = Math.min(least, cross(a, b) / (norm(a) * norm(b)));
    }
  }
  return Number.isNaN(least) ? -1 : least;
}
