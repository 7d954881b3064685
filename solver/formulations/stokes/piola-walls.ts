import { Evaluator } from '../../assembly/evaluator.ts';
import type { SplineDomain } from '../../assembly/spline-domain.ts';
import type { Support } from '../../conditions/conditions.ts';
import { PARALLEL, wallsOf, type Wall } from '../../conditions/supports/walls.ts';
import { divide, dot } from '../../expression/build.ts';
import { normalVector } from '../../expression/calculus.ts';
import { magnitude } from '../../expression/tensor.ts';
import { acrossOf, isSide, partName } from '../../geometry/parts.ts';
import { largestMagnitude } from '../../linear/vectors.ts';
import type { Part } from '../../model/model.ts';
import type { Setup } from '../../problem/problem.ts';
import { areaVector } from '../../spaces/piola-field.ts';
import { needsTaylorHood } from './pair.ts';

/** Throws a ModelError for a support that is not a whole row of a Piola field's coefficients. */
export function piolaWalls(setup: Setup, domain: SplineDomain, supports: readonly Support[]): Wall[] {
  const point = supports.find(({ part }) => !isSide(part));
  if (point) {
    const remedy = 'remove it: a rigid motion that the sides leave free is taken out anyway';
    throw needsTaylorHood(setup, point.source, 'hold a single point', remedy);
  }
  const refusal = ({ setting, source, part }: Support, reason: string): Error => {
    const task = `prescribe \`${setting}\` alone on ${partName(setup.mesh.geometry, part)}, ${reason}`;
    return needsTaylorHood(setup, source, task, 'prescribe `u` or `un`');
  };
  const walls = wallsOf(domain, supports, (component) => refusal(component, 'which is oblique to it'));
  const skew = walls.find(({ side, holdsNormal }) => !holdsNormal && !isOrthogonalAt(domain, side));
  if (skew) throw refusal(skew.supports[0], 'where the mesh lines do not meet it at right angles');
  return walls;
}

/** Only then is the flux along a side a matter of the tangential velocity alone. */
function isOrthogonalAt(domain: SplineDomain, side: Part): boolean {
  const along = areaVector(1 - acrossOf(side), 2);
  const cosine = divide(dot(along, normalVector(2)), magnitude(along));
  return largestMagnitude(new Evaluator([cosine]).values(domain.quadrature(side))[0]) < PARALLEL;
}
