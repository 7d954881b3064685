import type { Source } from '../../diagnostics/diagnostic.ts';
import { COORDINATES, usesVariable } from '../../expression/expression.ts';
import type { Tensor } from '../../expression/tensor.ts';
import { bodiesOf } from '../../geometry/mesh/numbering.ts';
import { partDimension, partMeasure } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import type { Setup } from '../../problem/problem.ts';
import { PotentialConstraints, type HeldSide } from '../potential/potential-constraints.ts';
import { requireSeparateLayers } from '../potential/requirements.ts';
import type { ScalarPotential } from '../potential/scalar-potential.ts';
import { fitSide } from '../potential/side-fit.ts';
import type { BoundaryLoads } from './boundary-loads.ts';
import { BoundaryWalk } from './boundary-walk.ts';
import { codes } from './codes.ts';
import { energyTerms } from './energy.ts';
import type { AiryEquations } from './stresses.ts';

/**
 * The loads give the Airy function and its slope on the boundary, up to a linear function on each hole. Least
 * complementary energy gives the rest, and makes the displacement around each hole single-valued.
 */
export function symmetricEquations(
  setup: Setup,
  potential: ScalarPotential,
  boundary: BoundaryLoads,
  bodyStress: Tensor,
): AiryEquations {
  const { geometry } = setup.mesh;
  const walk = new BoundaryWalk(geometry);
  const rims = longestLoops(setup, walk.loops);
  const sides = walk.loops.flatMap((loop) => {
    const drift = rims.includes(loop) ? undefined : potential.addUniformCurl(potential.dofsOf(loop[0], 0)[0]);
    return loop.map((side): HeldSide => ({ side, layers: 2, drift }));
  });
  requireSeparateLayers(setup, sides);

  const body = boundary.loads.find(({ part }) => partDimension(part) === 2);
  if (body && usesVariable(body.exprs, COORDINATES))
    requireMaterial(setup, body.source, 'Under a body force that varies');
  if (body && rims.length < walk.loops.length)
    requireMaterial(setup, body.source, 'With a hole and a body force');

  const gaps = geometry.interfaces.map(({ first }) =>
    potential.addUniformCurl(potential.dofsOf(first, 0)[0]),
  );
  const held = new PotentialConstraints(potential, { sides, gaps });
  return {
    constraints: held.constraints,
    makeTerms: () => energyTerms(setup, potential.domain, bodyStress, gaps),
    loads: [],
    isSymmetric: true,
    prescribe(variables) {
      const sample = boundary.sample(variables);
      const walked = walk.walk(sample);
      if (walked.gaps.some((gap) => Math.hypot(...gap) > sample.tolerance))
        requireMaterial(setup, setup.block.source, 'Where a net force acts on a hole or on an inner point');
      const fits = sides.map(({ side }, index) => fitSide(potential, side, walked.curls[index]));
      return held.offset({ fits, gaps: walked.gaps });
    },
  };
}

/** One loop of each body, as a rule the outer one, on which the linear function is fixed. */
function longestLoops({ mesh: { geometry } }: Setup, loops: readonly Part[][]): Part[][] {
  const lengthOf = (loop: readonly Part[]): number =>
    loop.reduce((sum, side) => sum + partMeasure(geometry, side), 0);
  return bodiesOf(geometry).map((body) =>
    loops
      .filter(([{ patch }]) => body.includes(patch))
      .reduce((longest, loop) => (lengthOf(loop) > lengthOf(longest) ? loop : longest)),
  );
}

function requireMaterial({ model }: Setup, source: Source, circumstance: string): void {
  if (model.materials.length > 0) return;
  const message = `${circumstance}, the stresses depend on Poisson's ratio. Add a material, such as: material elastic { E: 210000, nu: 0.3 }`;
  throw codes.fault('material-matters', source, message);
}
