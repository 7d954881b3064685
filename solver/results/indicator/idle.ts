// A body at rest under a pressure stores no energy, so its error needs something else to be compared with. But the
// level of a pressure changes no motion, and must not hide a coarse mesh: it counts only as far as quadrature feels it.
import { measuresOf } from '../../assembly/evaluator.ts';
import type { GridPoints } from '../../assembly/grid-points.ts';
import type { Problem } from '../../problem/problem.ts';
import { sumOf } from './errors.ts';

/** A pressure that does no work counts for this share of its energy. */
export const IDLE_STRESS = 1e-3;
/** The same for the loads, where the pressure that bears them is no unknown. */
export const IDLE_LOAD = 1e-6;
/** Round-off leaves far less than this share of a level's energy. */
const ROUNDING = 1e-16;

/**
 * The weight of a uniform pressure. Gauss's rule integrates its work exactly on a polynomial map of low degree, and
 * elsewhere at least to the order of the space, which has this degree and these derivatives in its energy.
 */
export function levelWeight({ space, part }: GridPoints, degree: number, order: number): number {
  const { bases, weights } = space.mesh.geometry.patches[part.patch].nurbs;
  const isPolynomial = weights.every((weight) => weight === weights[0]);
  if (isPolynomial && bases.every((basis) => (bases.length - 1) * basis.degree <= degree + 1))
    return ROUNDING;
  const perSpan = space.mesh.divisions[part.patch].map(
    ({ breaks }, direction) => (breaks.length - 1) / (new Set(bases[direction].knots).size - 1),
  );
  return Math.min(1, 2 / Math.min(...perSpan)) ** (2 * (degree + 1 - order));
}

/** The integral of a patch's squared pressure, whose level has this weight. None where the pressure is no unknown. */
export function squaredPressure(
  points: GridPoints,
  { layout }: Problem,
  coefficients: Float64Array,
  weight: number,
): number | undefined {
  const pressure = points.space.splines[points.part.patch].find(({ dofs }) => layout.isMultiplier[dofs[0]]);
  if (!pressure) return undefined;
  const values = Array.from(pressure.dofs, (dof) => coefficients[dof]);
  const level = sumOf(values) / values.length;
  const variance = sumOf(values.map((value) => (value - level) ** 2)) / values.length;
  return (variance + weight * level ** 2) * sumOf(measuresOf(points));
}
