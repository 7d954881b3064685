import type { Source } from '../../diagnostics/diagnostic.ts';
import type { Drawing, Value } from '../../model/model.ts';
import { diagonalOf, enclosing } from '../boxes.ts';
import { difference } from '../vectors.ts';
import {
  angleFrom,
  boxOfCurve,
  cross,
  endOf,
  integralOn,
  split,
  startOf,
  type Curve,
  type Point,
} from './curve.ts';

/** A curve of a region's boundary, with the names under which `P.NAME` selects it. */
export interface NamedCurve extends Curve {
  names: string[];
  /** In a sketch: the figure that draws it, or else the corners at its ends, each after the lists that it stands in. */
  written?: Value[][];
}

/** In either sense. Each curve starts where the last one ends, to rounding. */
export interface Loop {
  curves: NamedCurve[];
  source: Source;
}

/** What a shape that is laid out in patches is bounded by. */
export interface Outline {
  /** The outer loop, and then the holes. */
  loops: Loop[];
  corners: { point: Point; names: string[] }[];
  /** Of a drawing. */
  layers?: Drawing['layers'];
}

/** The diagonal of the box around some curves. */
export function sizeOf(curves: readonly Curve[]): number {
  return diagonalOf(enclosing(curves.map((curve) => boxOfCurve(curve))));
}

/** By Green's theorem: positive for an anticlockwise loop. */
export function signedArea(loop: readonly Curve[]): number {
  const origin = startOf(loop[0]);
  const swept = (point: Point, derivative: Point): number => cross(difference(point, origin), derivative) / 2;
  return loop.reduce((area, curve) => area + integralOn(curve, swept), 0);
}

/** The angle through which a curve is seen to pass from a point that is not on it. */
export function subtendedAngle(curve: Curve, point: Point, depth = 0): number {
  const { low, high } = boxOfCurve(curve);
  const isNear = point.every((value, axis) => low[axis] <= value && value <= high[axis]);
  if (!isNear || curve.points.length === 2 || depth === 40)
    return angleFrom(difference(startOf(curve), point), difference(endOf(curve), point));
  return split(curve).reduce((angle, half) => angle + subtendedAngle(half, point, depth + 1), 0);
}

export function encloses(loop: readonly Curve[], point: Point): boolean {
  return Math.abs(loop.reduce((angle, curve) => angle + subtendedAngle(curve, point), 0)) > Math.PI;
}
