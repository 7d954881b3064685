import { formatNumber } from '../diagnostics/wording.ts';
import { LIMITS } from '../model/limits.ts';
import type { Part } from '../model/model.ts';
import type { Basis } from '../splines/basis.ts';
import { knotFault } from '../splines/knots.ts';
import type { Nurbs } from '../splines/nurbs.ts';
import type { Scanner } from './scanner.ts';

export interface NamedParts {
  name: string;
  parts: Part[];
}

/** What a format's reader finds. Patches may still have a third coordinate, and names any spelling. */
export interface StoredGeometry {
  patches: StoredPatch[];
  boundaries: NamedParts[];
  notes: string[];
}

export interface StoredPatch extends Nurbs {
  /** Where it starts in the file. */
  place: Scanner;
}

export function checkDegree(degree: number, place: Scanner): number {
  if (degree >= 1 && degree <= LIMITS.degree) return degree;
  throw place.unsupported(
    `Degree ${degree} is not supported: a patch needs a degree from 1 to ${LIMITS.degree}.`,
  );
}

export function checkDimension(dimension: number, place: Scanner): number {
  if (dimension === 2 || dimension === 3) return dimension;
  const found = dimension === 1 ? 'Curves are' : `A dimension of ${dimension} is`;
  throw place.unsupported(`${found} not supported: a model needs planar surfaces or volumes.`);
}

export function checkedBasis(degree: number, knots: ArrayLike<number>, place: Scanner): Basis {
  const basis = { degree, knots: Array.from(knots) };
  if (knots.length < 2 * (degree + 1)) {
    throw place.malformed(
      `Degree ${degree} needs at least ${degree + 1} control points and ${2 * (degree + 1)} knots, but there are ${knots.length} knots.`,
    );
  }
  const fault = knotFault(basis);
  if (fault) throw place.malformed(fault.problem);
  return basis;
}

export function checkWeight(weight: number, place: Scanner): number {
  if (weight > 0) return weight;
  throw place.malformed(`A weight must be positive, but one here is ${formatNumber(weight)}.`);
}

/** Control points that stand one after another: coordinates, then perhaps a weight that they are multiplied by. */
export function readControlPoints(
  scanner: Scanner,
  count: number,
  width: number,
  form: 'polynomial' | 'weighted' | 'cartesian',
): Pick<Nurbs, 'points' | 'weights'> {
  scanner.expectRoom(count * width, 'the control points');
  const points = new Float64Array(count * width);
  const weights = new Float64Array(count).fill(1);
  for (let index = 0; index < count; index++) {
    for (let axis = 0; axis < width; axis++) points[index * width + axis] = scanner.number('a control point');
    if (form !== 'polynomial') weights[index] = checkWeight(scanner.number('a weight'), scanner);
    for (let axis = 0; form === 'weighted' && axis < width; axis++)
      points[index * width + axis] /= weights[index];
  }
  return { points, weights };
}

/** From all x, then all y, to point after point. */
export function interleave(values: ArrayLike<number>, width: number): Float64Array {
  const count = values.length / width;
  return Float64Array.from(
    { length: values.length },
    (_, at) => values[(at % width) * count + Math.floor(at / width)],
  );
}
