// What a body of revolution needs of its geometry.
import type { Report } from '../diagnostics/diagnostic.ts';
import { formatPoint } from '../diagnostics/wording.ts';
import { measureAt } from '../kinematics/table.ts';
import type { Part } from '../model/model.ts';
import { forEachOnGrid } from '../splines/evaluate.ts';
import { breakValues, subdivided } from '../splines/knots.ts';
import { boxOf } from './boxes.ts';
import { centroidOf } from './centroid.ts';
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
export function trueMeasure(body: Body, part: Part): number {
  if (!body.kinematics.isAxisymmetric || partDimension(part) === 0) return partMeasure(body.geometry, part);
  // Pappus's theorem.
  return partMeasure(body.geometry, part) * measureAt(body.kinematics, centroidOf(body.geometry, [part]));
}
