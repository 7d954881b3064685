import { pointAxis, type Axis } from '../assembly/axis.ts';
import { densitiesOf } from '../assembly/evaluator.ts';
import { wholePatch, type PointSet } from '../assembly/points.ts';
import type { Division, Location, Mesh } from '../geometry/geometry.ts';
import { distance } from '../geometry/vectors.ts';
import type { View } from '../problem/problem.ts';
import { evaluateNurbs } from '../splines/evaluate.ts';

/** One side of a point: its value there is the sum over these sets of factor times mean. */
export interface Approach {
  patch: number;
  samples: { points: PointSet; factor: number }[];
}

/** A Jacobian this much smaller than in the middle of its element is singular. */
export const SINGULAR_RATIO = 1e-7;

/**
 * How to evaluate at a location. On an element's border it takes every element that touches. Where the map is
 * singular, it extrapolates from just inside.
 */
export function approachTo({ patch, parameters }: Location, mesh: Mesh, view: View): Approach {
  const { domain, singularInset = 1e-4 } = view;
  const part = wholePatch(patch, domain.dimension);
  const middles = mesh.divisions[patch].map((division, direction) =>
    middlesAround(division, parameters[direction]),
  );
  const pointsAt = (inset: number): PointSet => {
    const axes = middles.map((anchors, direction): Axis => {
      const inside = anchors.map(
        (anchor) => parameters[direction] + inset * (anchor - parameters[direction]),
      );
      return pointAxis(inside, anchors);
    });
    return domain.grid(part, axes);
  };
  const points = pointsAt(0);
  const regular = densitiesOf(pointsAt(1));
  // A field that needs a wide inset is swamped by round-off before the map is singular.
  const least = Math.max(SINGULAR_RATIO, singularInset ** 2);
  if (densitiesOf(points).every((measure, index) => measure > least * regular[index])) {
    return { patch, samples: [{ points, factor: 1 }] };
  }
  return {
    patch,
    samples: [
      { points: pointsAt(singularInset), factor: 2 },
      { points: pointsAt(2 * singularInset), factor: -1 },
    ],
  };
}

/** Where a patch meets itself at a location, as a ring does, the same point on its opposite sides. */
export function twinsOf({ patch, parameters }: Location, { geometry }: Mesh): Location[] {
  const { nurbs, tolerance } = geometry.patches[patch];
  const { position } = evaluateNurbs(nurbs, parameters);
  return parameters.flatMap((parameter, direction) => {
    if (Math.min(parameter, 1 - parameter) > 1e-9) return [];
    const twin = parameters.with(direction, 1 - Math.round(parameter));
    return distance(evaluateNurbs(nurbs, twin).position, position) <= tolerance
      ? [{ patch, parameters: twin }]
      : [];
  });
}

/** The middles of the one or two elements that hold a parameter. */
function middlesAround({ breaks }: Division, parameter: number): number[] {
  const middles: number[] = [];
  for (let element = 0; element + 1 < breaks.length; element++) {
    const [start, end] = [breaks[element].value, breaks[element + 1].value];
    const tolerance = 1e-9 * (end - start);
    if (parameter >= start - tolerance && parameter <= end + tolerance) middles.push((start + end) / 2);
  }
  return middles;
}
