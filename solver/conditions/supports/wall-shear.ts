import type { Term } from '../../assembly/assembler.ts';
import { pointAxis } from '../../assembly/axis.ts';
import { measuresOf } from '../../assembly/evaluator.ts';
import { testsOf } from '../../assembly/form.ts';
import { wholePatch } from '../../assembly/points.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { add, dot, multiply, negate, subtract, sum } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import { type Expr } from '../../expression/expression.ts';
import { applied, type Tensor } from '../../expression/tensor.ts';
import { acrossOf, actingOn } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import { motionField } from '../../problem/fields.ts';
import type { Load } from '../conditions.ts';
import { forceOf } from '../loads/loads.ts';
import type { Wall } from './walls.ts';

export interface WallShear {
  /** The viscous stress of a velocity. */
  stressOf: (velocity: readonly Expr[]) => Tensor;
  /** Nitsche's spring is this times degree^2 / h. */
  stiffness: number;
}

/**
 * Its residual is minus the shear force of a wall on the body. Where the wall leaves the normal velocity free, no
 * equation among a few coefficients holds the tangential one, so this term does, by Nitsche's method.
 */
export function wallShearTerm(
  domain: SplineDomain,
  wall: Wall,
  loads: readonly Load[],
  { stressOf, stiffness }: WallShear,
): Term {
  const { side } = wall;

  const n = normalVector(domain.dimension);
  const u = motionField(domain.dimension);
  const v = testsOf(u);
  const alongWall = (a: readonly Expr[], b: readonly Expr[]): Expr =>
    subtract(dot(a, b), multiply(dot(a, n), dot(b, n)));
  // A load on the wall makes up part of the shear.
  const own = actingOn(loads, side).map(forceOf);
  const reaction = applied(stressOf(u), n).map((each, axis) =>
    subtract(each, sum(own.map((force) => force[axis]))),
  );
  const shearWork = alongWall(reaction, v);
  const points = domain.quadrature(side);
  if (wall.holdsNormal) return { points, form: { integrand: negate(shearWork) } };

  const slip = u.map((each, axis) => subtract(each, wall.velocity[axis]));
  const { degree } = domain.space.mesh.divisions[side.patch][acrossOf(side)];
  const spring = multiply((stiffness * degree ** 2) / thinnestWidth(domain, side), alongWall(slip, v));
  const consistency = add(shearWork, alongWall(applied(stressOf(v), n), slip));
  return { points, form: { integrand: subtract(spring, consistency) } };
}

/** Of the elements on a side, measured across it. */
function thinnestWidth(domain: SplineDomain, side: Part): number {
  const across = acrossOf(side);
  const end = Number(side.ends[across]);
  const { breaks } = domain.space.mesh.divisions[side.patch][across];
  const step = Math.abs(breaks[end === 0 ? 1 : breaks.length - 2].value - end);
  const axes = domain.gaussAxes(side.patch).with(across, pointAxis([end]));
  const volumes = measuresOf(domain.grid(wholePatch(side.patch, domain.dimension), axes));
  return measuresOf(domain.grid(side, axes)).reduce(
    (least, area, at) => Math.min(least, (step * volumes[at]) / area),
    Infinity,
  );
}
