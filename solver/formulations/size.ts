import type { Mesh } from '../geometry/geometry.ts';
import { basisSize } from '../splines/basis.ts';
import { product } from '../splines/tensor.ts';
import { meshBases } from '../spaces/spline-field.ts';
import type { Plan } from './problem.ts';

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
