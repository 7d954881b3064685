import type { Term } from '../../assembly/assembler.ts';
import { seamsOf } from '../../assembly/seams.ts';
import { SplineDomain } from '../../assembly/spline-domain.ts';
import { tangentialPenaltyTerms } from '../../assembly/tangential-penalty.ts';
import type { Conditions } from '../../conditions/conditions.ts';
import { finiteValues } from '../../conditions/data.ts';
import { onBothSides, shareInnerLoads } from '../../conditions/interfaces.ts';
import { interpolateVelocity } from '../../conditions/supports/flux-trace.ts';
import { wallShearTerm } from '../../conditions/supports/wall-shear.ts';
import { requireAgreement, type Wall, withoutWalls } from '../../conditions/supports/walls.ts';
import { scaled, vectorGradient } from '../../expression/tensor.ts';
import { MOTION, motionField } from '../../problem/fields.ts';
import type { Setup } from '../../problem/problem.ts';
import { Constraints } from '../../spaces/constraints.ts';
import { cornerEquations } from '../../spaces/corner-pressures.ts';
import { isRational } from '../../spaces/patch-map.ts';
import { piolaField, piolaPressureBases } from '../../spaces/piola-field.ts';
import { nodalField } from '../../spaces/spline-field.ts';
import { SplineSpace } from '../../spaces/spline-space.ts';
import { momentumAtCorners } from './corner-momentum.ts';
import { PRESSURE, unitStress, type FlowOptions, type Pair } from './pair.ts';
import { piolaResultants } from './piola-resultants.ts';
import { PiolaSupports } from './piola-supports.ts';
import { piolaWalls } from './piola-walls.ts';

/** C in 2 mu C k^2 / h. Undistorted elements need 1 at most. More spoils the pressure where a seam meets a wall. */
const PENALTY = 3;
/** The same on a wall, which has one side only, with k the degree of the pressure. */
const WALL_PENALTY = 20;

/**
 * The Nédélec and Raviart-Thomas pairs, in 2D. On interfaces and on C0 lines of the map, the pressure may jump
 * and the tangential velocity is joined by interior penalty.
 */
export function piolaPair(setup: Setup, options: FlowOptions, conditions: Conditions): Pair {
  const { mesh } = setup;
  const family = options.pair === 'nedelec' ? 'nedelec' : 'raviart_thomas';
  const bases = piolaPressureBases(mesh);
  const space = new SplineSpace(mesh, [
    piolaField(mesh, { names: MOTION.slice(0, 2), bases, family }),
    nodalField(mesh, { names: [PRESSURE.name], bases, isoparametric: false, joined: [], isMultiplier: true }),
  ]);
  const domain = new SplineDomain(space);
  const { strong: walls, weak } = piolaWalls(setup, domain, onBothSides(mesh.geometry, conditions.supports));
  const supports = new PiolaSupports(setup, domain, walls, family === 'raviart_thomas');
  const { corners } = supports;

  const held = supports.dofs.map((dof) => ({ dofs: [dof], factors: [1] }));
  const onPressures = corners.flatMap((own, patch) => cornerEquations(space.splines[patch][2], own));
  const constraints = new Constraints(space.size, [...held, ...onPressures]);
  const usesMomentum = options.corners === 'momentum' && onPressures.length > 0;

  const seams = withoutWalls(
    seamsOf(mesh, ({ geometryContinuity }) => geometryContinuity < 1),
    [...walls, ...weak],
  );
  const velocity = motionField(2);
  const applied = shareInnerLoads(mesh.geometry, conditions.loads, options.materials);
  const shearOf = (wall: Wall, viscosity: number, penalty: number): Term =>
    wallShearTerm(domain, wall, applied, {
      stressOf: (u) => scaled(viscosity, unitStress(vectorGradient(u), options.isLaplace)),
      stiffness: penalty,
    });
  const shears = new Map(
    weak.map((wall) => {
      const { mu } = options.materials[wall.side.patch].constants;
      return [wall, shearOf(wall, mu, 2 * mu * WALL_PENALTY)];
    }),
  );
  return {
    domain,
    layout: space.layout(),
    constraints,
    unknowns: constraints.freeDofs.length + (usesMomentum ? onPressures.length : 0),
    terms: [
      ...shears.values(),
      ...tangentialPenaltyTerms(domain, seams, {
        velocity,
        stress: unitStress(vectorGradient(velocity), options.isLaplace),
        viscosityOf: (patch) => options.materials[patch].constants.mu,
        penalty: PENALTY,
      }),
    ],
    loads: [],
    applied,
    // A rational patch holds no exact translation, so reactions balance the loads only as the mesh is refined.
    tolerances: mesh.geometry.patches.some(({ nurbs }) => isRational(nurbs)) ? { balance: Infinity } : {},
    stability: {
      domain,
      pressure: PRESSURE,
      constraints: usesMomentum ? new Constraints(space.size, held) : constraints,
      // The norm of a broken space adds k^2 / h [u]^2.
      terms: () => [
        ...weak.map((wall) => shearOf(wall, 0, 1)),
        ...tangentialPenaltyTerms(domain, seams, { velocity, viscosityOf: () => 0.5, penalty: 1 }),
      ],
    },
    prescribe(variables) {
      for (const [wall, { points }] of shears) {
        requireAgreement(setup, domain, wall, variables);
        finiteValues(wall.supports[0], points, 2, variables);
      }
      return constraints.offset([...supports.values(variables), ...onPressures.map(() => 0)]);
    },
    interpolate: (motion) => interpolateVelocity(domain, motion),
    pressureChange: usesMomentum ? momentumAtCorners(domain, options, conditions.loads, corners) : undefined,
    resultants: piolaResultants(domain, walls, supports.dofs, shears),
  };
}
