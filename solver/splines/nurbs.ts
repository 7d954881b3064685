import { basisSize, type Basis } from './basis.ts';
import { mirrorBasis } from './knots.ts';
import { gridOffsets, offsetsAlong, stridesOf } from './tensor.ts';

/**
 * A NURBS map. A patch has as many coordinates as directions; its sides have fewer directions.
 * Control points are listed with u running fastest.
 */
export interface Nurbs {
  bases: Basis[];
  /** Cartesian coordinates, point after point. */
  points: Float64Array;
  weights: Float64Array;
}

/** For each direction: the end at which it is fixed, or null where it runs. */
export type Ends = readonly (0 | 1 | null)[];

export function countsOf(nurbs: Nurbs): number[] {
  return nurbs.bases.map(basisSize);
}

export function coordinateCount({ points, weights }: Nurbs): number {
  return points.length / weights.length;
}

export function controlPoint(nurbs: Nurbs, index: number): number[] {
  const width = coordinateCount(nurbs);
  const point: number[] = [];
  for (let axis = 0; axis < width; axis++) point.push(nurbs.points[index * width + axis]);
  return point;
}

export function hasUnequalWeights({ weights }: Nurbs): boolean {
  return weights.some((weight) => weight !== weights[0]);
}

/** w (x - origin), then w, for each control point. A nearby origin keeps the digits of a distant patch. */
export function homogeneous({ points, weights }: Nurbs, origin: readonly number[]): Float64Array {
  const width = origin.length;
  const values = new Float64Array(weights.length * (width + 1));
  for (let index = 0; index < weights.length; index++) {
    for (let axis = 0; axis < width; axis++) {
      values[index * (width + 1) + axis] = weights[index] * (points[index * width + axis] - origin[axis]);
    }
    values[index * (width + 1) + width] = weights[index];
  }
  return values;
}

/** The NURBS on the given bases that has these control points of another. */
export function pickPoints(nurbs: Nurbs, bases: Basis[], indices: readonly number[]): Nurbs {
  const width = coordinateCount(nurbs);
  const points = new Float64Array(indices.length * width);
  const weights = new Float64Array(indices.length);
  for (let at = 0; at < indices.length; at++) {
    weights[at] = nurbs.weights[indices[at]];
    for (let axis = 0; axis < width; axis++)
      points[at * width + axis] = nurbs.points[indices[at] * width + axis];
  }
  return { bases, points, weights };
}

/** The indices of the control points on a side, an edge or a corner. */
export function indicesAt(counts: readonly number[], ends: Ends): number[] {
  const strides = stridesOf(counts);
  let first = 0;
  const picks: number[][] = [];
  ends.forEach((end, k) => {
    if (end === null) picks.push(offsetsAlong(counts[k], strides[k]));
    else first += end * (counts[k] - 1) * strides[k];
  });
  return gridOffsets(picks, first);
}

/** With u running fastest. */
export function cornerIndices(counts: readonly number[]): number[] {
  return gridOffsets(stridesOf(counts).map((stride, k) => [0, stride * (counts[k] - 1)]));
}

/** A side, an edge or a corner as a NURBS in the directions that still run. */
export function restrictNurbs(nurbs: Nurbs, ends: Ends): Nurbs {
  const bases = nurbs.bases.filter((_, direction) => ends[direction] === null);
  return pickPoints(nurbs, bases, indicesAt(countsOf(nurbs), ends));
}

/** The indices of a grid, listed so that the new direction k is the old `directions[k]`, perhaps reversed. */
export function turnedIndices(
  counts: readonly number[],
  directions: readonly number[],
  reversed: readonly boolean[],
): number[] {
  const strides = stridesOf(counts);
  const picks = directions.map((old, direction) => {
    const offsets = offsetsAlong(counts[old], strides[old]);
    return reversed[direction] ? offsets.reverse() : offsets;
  });
  return gridOffsets(picks);
}

/** The same shape with its directions turned as in `turnedIndices`. The knots must run from 0 to 1. */
export function turnNurbs(nurbs: Nurbs, directions: readonly number[], reversed: readonly boolean[]): Nurbs {
  const bases = directions.map((old, k) => (reversed[k] ? mirrorBasis(nurbs.bases[old]) : nurbs.bases[old]));
  return pickPoints(nurbs, bases, turnedIndices(countsOf(nurbs), directions, reversed));
}

export function shiftedNurbs(nurbs: Nurbs, shift: readonly number[] | undefined): Nurbs {
  return shift
    ? { ...nurbs, points: nurbs.points.map((value, at) => value + shift[at % shift.length]) }
    : nurbs;
}
