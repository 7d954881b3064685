import type { Part } from '../model/model.ts';
import { densityOf, forEachOnGrid } from '../splines/evaluate.ts';
import { gaussPointsBetween } from '../splines/gauss.ts';
import { breakValues, subdivided } from '../splines/knots.ts';
import { combinations, product } from '../splines/tensor.ts';
import type { Geometry } from './geometry.ts';
import { partNurbs } from './parts.ts';
import { difference, moved } from './vectors.ts';

/** Of some parts, by their length, area or volume. Corners count alike. */
export function centroidOf(geometry: Geometry, parts: readonly Part[]): number[] {
  const { centre } = geometry;
  let moment = centre.map(() => 0);
  let total = 0;
  for (const nurbs of parts.map((part) => partNurbs(geometry, part))) {
    const axes = nurbs.bases.map((basis) => gaussPointsBetween(subdivided(breakValues(basis), 3), 10));
    const weights = combinations(axes).map((points) => product(points.map(({ weight }) => weight)));
    const grid = axes.map((points) => points.map(({ parameter }) => parameter));
    forEachOnGrid(nurbs, grid, ({ position, tangents }, at) => {
      const measure = weights[at] * Math.abs(densityOf(tangents));
      moment = moved(moment, measure, difference(position, centre));
      total += measure;
    });
  }
  return moved(centre, total && 1 / total, moment);
}
