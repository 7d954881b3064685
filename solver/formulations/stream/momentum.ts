import type { Term } from '../../assembly/assembler.ts';
import { bodyTerms } from '../../assembly/body-terms.ts';
import { testsOf } from '../../assembly/form.ts';
import { seamsOf } from '../../assembly/seams.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import { tangentialPenaltyTerms } from '../../assembly/tangential-penalty.ts';
import { mapDistinct } from '../../cache.ts';
import type { Load } from '../../conditions/conditions.ts';
import { wallShearTerm } from '../../conditions/supports/wall-shear.ts';
import { withoutWalls, type Wall } from '../../conditions/supports/walls.ts';
import { type Expr } from '../../expression/expression.ts';
import { inner, scaled, symmetricPart, vectorGradient, type Tensor } from '../../expression/tensor.ts';
import type { Material } from '../../materials/material.ts';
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

/** The shear that a wall exerts, or that holds its tangential velocity. */
export function shearOf(
  domain: SplineDomain,
  wall: Wall,
  loads: readonly Load[],
  { materials, penalty }: StreamOptions,
): Term {
  const { mu } = materials[wall.side.patch].constants;
  return wallShearTerm(domain, wall, loads, {
    stressOf: (u) => stressOf(u, mu),
    stiffness: 2 * mu * penalty,
  });
}
