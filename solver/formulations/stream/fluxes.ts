import type { Mesh } from '../../geometry/geometry.ts';
import { MOTION } from '../../problem/fields.ts';
import { piolaField, piolaPressureBases } from '../../spaces/piola-field.ts';
import type { SplineField } from '../../spaces/spline-field.ts';
import type { Basis } from '../../splines/basis.ts';

// The curl of a B-spline potential is a Raviart-Thomas field, whose divergence is a pressure of one degree less.
// Think of a grid with a cell for each pressure function: fluxes are its faces, a 3D potential's coefficients
// its edges, and curl and divergence are sums around a face and over a cell.

/** For each patch, the bases of the pressure. */
export function cellBases(mesh: Mesh): Basis[][] {
  return piolaPressureBases(mesh, 1);
}

export function fluxField(mesh: Mesh): SplineField {
  const names = MOTION.slice(0, mesh.geometry.dimension);
  return piolaField(mesh, { names, bases: cellBases(mesh), family: 'raviart_thomas' });
}

/** The area, in parameters, of the face at these indices across a direction. */
export function faceArea(widths: readonly number[][], across: number, at: readonly number[]): number {
  return widths.reduce(
    (area, each, direction) => (direction === across ? area : area * each[at[direction]]),
    1,
  );
}
