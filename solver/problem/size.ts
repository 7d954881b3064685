import type { Mesh } from '../geometry/geometry.ts';
import { meshBases } from '../spaces/spline-field.ts';
import { basisSize } from '../splines/basis.ts';
import { product } from '../splines/tensor.ts';
import type { Orders, Plan } from './problem.ts';

/** The degree that limits the accuracy. */
export function lowestDegree({ divisions }: Mesh): number {
  return divisions.flat().reduce((lowest, { degree }) => Math.min(lowest, degree), Infinity);
}

/** Where the energy error falls at this order, the motion itself gains one, by Aubin and Nitsche's argument. */
export function ordersOfEnergy(order: number): Orders {
  return { u: order + 1, p: order, stress: order };
}

/** The size of a system with about so many scalar splines on the mesh, of its degree plus `extraDegree`. */
export function estimateSize(mesh: Mesh, splines: number, extraDegree = 0): Omit<Plan, 'discretise'> {
  let coefficients = 0;
  let matrixEntries = 0;
  for (const bases of meshBases(mesh)) {
    const counts = bases.map((basis) => basisSize(basis));
    const overlaps = bases.map(({ degree }, k) => Math.min(counts[k], 2 * (degree + extraDegree) + 1));
    coefficients += splines * product(counts);
    matrixEntries += (splines ** 2 * product(counts) * product(overlaps)) / 2;
  }
  return { coefficients, matrixEntries };
}
