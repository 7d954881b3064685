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

/** The walls that are whole rows of a Piola field's coefficients, and the others. Throws a ModelError for what is no wall. */
export function piolaWalls(
  setup: Setup,
  domain: SplineDomain,
  supports: readonly Support[],
): { strong: Wall[]; weak: Wall[] } {
  const point = supports.find(({ part }) => !isSide(part));
  if (point) {
    const remedy = 'remove it: a rigid motion that the sides leave free is taken out anyway';
    throw needsTaylorHood(setup, point.source, 'hold a single point', remedy);
  }
  const walls = wallsOf(domain, supports, ({ setting, source, part }) => {
    const task = `prescribe \`${setting}\` alone on ${partName(setup.mesh.geometry, part)}, which is oblique to it`;
    return needsTaylorHood(setup, source, task, 'prescribe `u` or `un`');
  });
  const { strong = [], weak = [] } = Object.groupBy(walls, ({ side, holdsNormal }) =>
    holdsNormal || isOrthogonalAt(domain, side) ? 'strong' : 'weak',
  );
  return { strong, weak };
}

/** Only then is the flux along a side a matter of the tangential velocity alone. */
function isOrthogonalAt(domain: SplineDomain, side: Part): boolean {
  const along = areaVector(1 - acrossOf(side), 2);
  const cosine = divide(dot(along, normalVector(2)), magnitude(along));
  return largestMagnitude(new Evaluator([cosine]).values(domain.quadrature(side))[0]) < PARALLEL;
}
