import { largestMagnitude } from '../linear/vectors.ts';
import { coordinateCount, countsOf, indicesAt, type Nurbs } from '../splines/nurbs.ts';
import { stridesOf } from '../splines/tensor.ts';

/** Two roundings to six decimals of one point in a model of size 1 lie this far apart. */
const OF_MODEL = 2e-6;
const OF_THICKNESS = 1e-3;

/** The longest row of the control net along a direction. */
export function extentAlong(nurbs: Nurbs, direction: number): number {
  const counts = countsOf(nurbs);
  const stride = stridesOf(counts)[direction];
  const starts = indicesAt(
    counts,
    counts.map((_, k) => (k === direction ? 0 : null)),
  );
  const width = coordinateCount(nurbs);
  let longest = 0;
  for (const start of starts) {
    let length = 0;
    for (let step = 1; step < counts[direction]; step++) {
      const index = start + step * stride;
      length += gapAt(nurbs.points, index * width, nurbs.points, (index - stride) * width, width);
    }
    longest = Math.max(longest, length);
  }
  return longest;
}

/** The patch's extent in its shortest direction. */
export function thicknessOf(nurbs: Nurbs): number {
  return Math.min(...nurbs.bases.map((_, direction) => extentAlong(nurbs, direction)));
}

/** How close two points of a patch must be to count as one, in a model of the given size. */
export function toleranceOf(nurbs: Nurbs, size: number): number {
  const reach = largestMagnitude(nurbs.points);
  return Math.max(Math.min(OF_MODEL * size, OF_THICKNESS * thicknessOf(nurbs)), 8 * Number.EPSILON * reach);
}

/** The largest distance between corresponding control points. */
export function gapBetween(a: Nurbs, b: Nurbs): number {
  const width = coordinateCount(a);
  let gap = 0;
  for (let at = 0; at < a.points.length; at += width)
    gap = Math.max(gap, gapAt(a.points, at, b.points, at, width));
  return gap;
}

function gapAt(a: Float64Array, inA: number, b: Float64Array, inB: number, width: number): number {
  let squares = 0;
  for (let axis = 0; axis < width; axis++) squares += (a[inA + axis] - b[inB + axis]) ** 2;
  return Math.sqrt(squares);
}

/** Weights of 0.1 that carry six decimals agree to this share. */
export const WEIGHT_TOLERANCE = 1e-5;

/** Whether the weights differ by a common factor only, which leaves the NURBS functions the same. */
export function haveLikeWeights(a: Nurbs, b: Nurbs): boolean {
  const factor = a.weights[0] / b.weights[0];
  return a.weights.every(
    (weight, index) => Math.abs((factor * b.weights[index]) / weight - 1) <= WEIGHT_TOLERANCE,
  );
}
