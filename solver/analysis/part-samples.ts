import type { Variables } from '../expression/expression.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { isSide, outwardNormal } from '../geometry/parts.ts';
import type { Part } from '../model/model.ts';
import { evaluateNurbs } from '../splines/evaluate.ts';

/** Parameters that are spread over a patch, clear of its lines of symmetry. */
const PARAMETERS = [
  [0.07, 0.13, 0.11],
  [0.91, 0.17, 0.83],
  [0.19, 0.93, 0.89],
  [0.87, 0.79, 0.09],
  [0.47, 0.43, 0.57],
];

/** The position and the normal at a few points of a part, as a datum reads them. */
export function samplesOn(geometry: Geometry, part: Part): Variables[] {
  return PARAMETERS.map((free) => {
    const parameters = part.ends.map((end, direction) => end ?? free[direction]);
    const [x, y, z = 0] = evaluateNurbs(geometry.patches[part.patch].nurbs, parameters).position;
    const [nx = 0, ny = 0, nz = 0] = isSide(part) ? outwardNormal(geometry, part, parameters) : [];
    return { x, y, z, nx, ny, nz };
  });
}
