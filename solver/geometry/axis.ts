// What a body of revolution needs of its geometry.
import type { Report } from '../diagnostics/diagnostic.ts';
import { formatPoint } from '../diagnostics/wording.ts';
import { measureAt } from '../kinematics/table.ts';
import type { Part } from '../model/model.ts';
import { densityOf, forEachOnGrid } from '../splines/evaluate.ts';
import { gaussPointsBetween } from '../splines/gauss.ts';
import { breakValues, subdivided } from '../splines/knots.ts';
import { combinations, product } from '../splines/tensor.ts';
import { boxOf } from './boxes.ts';
import { codes } from './codes.ts';
import type { Geometry, Mesh } from './geometry.ts';
import { alongOf, partDimension, partMeasure, partNurbs, sidesOf } from './parts.ts';

type Body = Pick<Mesh, 'geometry' | 'kinematics'>;

export function isOnAxis({ geometry, kinematics }: Body, part: Part): boolean {
  return (
    kinematics.isAxisymmetric &&
    boxOf(partNurbs(geometry, part)).high[0] <= geometry.patches[part.patch].tolerance
  );
}

/** The outer sides on the axis, and the corners that touch it elsewhere. */
export function partsOnAxis(body: Body): Part[] {
  const { outerSides } = body.geometry;
  const sides = outerSides.filter((side) => isOnAxis(body, side));
  const cornersOf = (side: Part): Part[] =>
    ([0, 1] as const).map((end) => ({ ...side, ends: side.ends.with(alongOf(side)[0], end) }));
  const heightOf = (corner: Part): number => partNurbs(body.geometry, corner).points[1];
  const covered = sides.flatMap(cornersOf).map(heightOf);
  const isApart = (corner: Part): boolean =>
    covered.every(
      (height) => Math.abs(height - heightOf(corner)) > body.geometry.patches[corner.patch].tolerance,
    );
  return [
    ...sides,
    ...outerSides.flatMap(cornersOf).filter((corner) => isOnAxis(body, corner) && isApart(corner)),
  ];
}

/** Reports each patch that reaches beyond the axis. */
export function checkRadii(geometry: Geometry, report: Report): void {
  geometry.patches.forEach(({ name, source, tolerance, nurbs }, patch) => {
    if (boxOf(nurbs).low[0] >= -tolerance) return;
    let point = [Infinity];
    for (const side of sidesOf(patch, 2).map((each) => partNurbs(geometry, each))) {
      forEachOnGrid(side, [subdivided(breakValues(side.bases[0]), 64)], ({ position }) => {
        if (position[0] < point[0]) point = [...position];
      });
    }
    if (point[0] >= -tolerance) return;
    const message = `${name} reaches ${formatPoint(point)}, but in an axisymmetric model x is the radius. Draw the half with x >= 0.`;
    report(codes.error('negative-radius', source, message, { point }));
  });
}

/** The area or the volume that a part stands for. A corner counts 1. */
export function trueMeasure({ geometry, kinematics }: Body, part: Part): number {
  if (!kinematics.isAxisymmetric || partDimension(part) === 0) return partMeasure(geometry, part);
  const nurbs = partNurbs(geometry, part);
  const axes = nurbs.bases.map((basis) => gaussPointsBetween(subdivided(breakValues(basis), 4), 12));
  const weights = combinations(axes).map((points) => product(points.map(({ weight }) => weight)));
  let total = 0;
  forEachOnGrid(
    nurbs,
    axes.map((points) => points.map(({ parameter }) => parameter)),
    ({ position, tangents }, at) => {
      total += weights[at] * Math.abs(densityOf(tangents)) * measureAt(kinematics, position);
    },
  );
  return total;
}
