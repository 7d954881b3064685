import type { Term } from '../../assembly/assembler.ts';
import { pointAxis } from '../../assembly/axis.ts';
import { bodyTerms } from '../../assembly/body-terms.ts';
import { measuresOf } from '../../assembly/evaluator.ts';
import { testsOf } from '../../assembly/form.ts';
import { wholePatch } from '../../assembly/points.ts';
import { seamsOf } from '../../assembly/seams.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { tangentialPenaltyTerms } from '../../assembly/tangential-penalty.ts';
import { mapDistinct } from '../../cache.ts';
import type { Load } from '../../conditions/conditions.ts';
import { forceOf } from '../../conditions/loads/loads.ts';
import { withoutWalls, type Wall } from '../../conditions/supports/walls.ts';
import { add, dot, multiply, negate, subtract, sum } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import { type Expr } from '../../expression/expression.ts';
import {
  applied,
  inner,
  scaled,
  symmetricPart,
  vectorGradient,
  type Tensor,
} from '../../expression/tensor.ts';
import { acrossOf, isSamePart } from '../../geometry/parts.ts';
import type { Material } from '../../materials/material.ts';
import type { Part } from '../../model/model.ts';
import { motionField } from '../../problem/fields.ts';

// The momentum balance without its pressure, which does no work on a curl. The forms serve any domain that has
// the fields ux, uy and uz: the potential's for the solve, and a wider one to recover the pressure.

export interface StreamOptions {
  materials: readonly Material[];
  penalty: number;
}

function stressOf(u: readonly Expr[], mu: number): Tensor {
  return scaled(2 * mu, symmetricPart(vectorGradient(u)));
}

/** 2 mu eps(u) : eps(v), with interior penalty wherever the potential is only continuous. */
export function viscousTerms(
  domain: SplineDomain,
  walls: readonly Wall[],
  { materials, penalty }: StreamOptions,
): Term[] {
  const { dimension, space } = domain;
  const u = motionField(dimension);
  const forms = mapDistinct(materials, ({ constants }) => ({
    integrand: inner(stressOf(u, constants.mu), vectorGradient(testsOf(u))),
  }));
  const seams = withoutWalls(
    seamsOf(space.mesh, ({ continuity }) => continuity < 1),
    walls,
  );
  const viscosityOf = (patch: number): number => materials[patch].constants.mu;
  return [
    ...bodyTerms(domain, forms),
    ...tangentialPenaltyTerms(domain, seams, { velocity: u, stress: stressOf(u, 1), viscosityOf, penalty }),
  ];
}

/**
 * Its residual is minus the shear force of a wall on the body. Where the wall leaves the normal velocity free, no
 * equation among a few coefficients holds the tangential one, so this term does, by Nitsche's method.
 */
export function wallShearTerm(
  domain: SplineDomain,
  wall: Wall,
  loads: readonly Load[],
  { materials, penalty }: StreamOptions,
): Term {
  const { side } = wall;
  const { mu } = materials[side.patch].constants;
  const n = normalVector(domain.dimension);
  const u = motionField(domain.dimension);
  const v = testsOf(u);
  const alongWall = (a: readonly Expr[], b: readonly Expr[]): Expr =>
    subtract(dot(a, b), multiply(dot(a, n), dot(b, n)));
  // A load on the wall makes up part of the shear.
  const own = loads.filter(({ part }) => isSamePart(part, side)).map(forceOf);
  const reaction = applied(stressOf(u, mu), n).map((each, axis) =>
    subtract(each, sum(own.map((force) => force[axis]))),
  );
  const shearWork = alongWall(reaction, v);
  const points = domain.quadrature(side);
  if (wall.holdsNormal) return { points, form: { integrand: negate(shearWork) } };

  const slip = u.map((each, axis) => subtract(each, wall.velocity[axis]));
  const { degree } = domain.space.mesh.divisions[side.patch][acrossOf(side)];
  const spring = multiply((2 * mu * penalty * degree ** 2) / thinnestWidth(domain, side), alongWall(slip, v));
  const consistency = add(shearWork, alongWall(applied(stressOf(v, mu), n), slip));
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
