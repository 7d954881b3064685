import { SplineDomain } from '../../assembly/spline-domain.ts';
import { mapDistinct, once } from '../../cache.ts';
import { conditionsOf } from '../../conditions/conditions.ts';
import { enclosedChambers } from '../../conditions/free-modes/chambers.ts';
import { chambersOf } from '../../conditions/free-modes/free-modes.ts';
import { freePressureModes } from '../../conditions/free-modes/free-pressure-modes.ts';
import { freeRigidModes } from '../../conditions/free-modes/free-rigid-modes.ts';
import { shareInnerLoads } from '../../conditions/interfaces.ts';
import { loadCheck } from '../../conditions/loads/load-check.ts';
import { loadTerms } from '../../conditions/loads/loads.ts';
import type { Problem, Setup } from '../../problem/problem.ts';
import { SplineSpace } from '../../spaces/spline-space.ts';
import { incompressibleFields } from '../incompressible.ts';
import { FOURTH_ORDER } from '../potential/requirements.ts';
import { POTENTIAL, ScalarPotential, SECOND_DERIVATIVES } from '../potential/scalar-potential.ts';
import { viscousTerms, shearOf, type StreamOptions } from './momentum.ts';
import { PRESSURE, pressureField } from './pressure.ts';
import { scalarSpace } from './scalar-space.ts';
import { StreamSolutions } from './stream-solutions.ts';
import { supportsOf } from './supports.ts';
import { VectorPotential } from './vector-potential.ts';
import { vectorSpace } from './vector-space.ts';

/** 2 mu eps(u) : eps(v) = loads . v, with u and v the curls of potentials. */
export function streamProblem(setup: Setup, options: StreamOptions): Problem {
  const { model, mesh } = setup;
  const { dimension } = model;
  const { materials } = options;
  const conditions = conditionsOf(setup);
  const potential = dimension === 2 ? new ScalarPotential(mesh) : new VectorPotential(mesh);
  const { domain } = potential;
  const supports = supportsOf(setup, domain, conditions);
  const closed = supports.walls.filter(({ holdsNormal }) => holdsNormal);
  const open = supports.walls.filter(({ holdsNormal }) => !holdsNormal);
  const space =
    potential instanceof ScalarPotential
      ? scalarSpace(potential, closed, supports.points)
      : vectorSpace(potential, closed);
  const { constraints, layout, interpolate } = space;
  const loads = shareInnerLoads(mesh.geometry, conditions.loads, materials);
  const loading = loadTerms(domain, loads);
  const checkLoads = loadCheck(setup, domain, loads, loading);

  const view = new SplineDomain(new SplineSpace(mesh, [...domain.space.fields, pressureField(mesh)]));
  const rigidModes = freeRigidModes(setup, { domain, size: constraints.size, interpolate }, conditions);
  const pressureModes = freePressureModes(
    setup,
    { domain: view, size: view.space.size },
    conditions.supports,
    () => PRESSURE,
  );
  const levels = pressureModes.nullModes.map(({ mean }) => mean.subarray(domain.space.size));
  const enclosed = enclosedChambers(mesh.geometry, domain, conditions.supports).map(({ patches }) => patches);

  // Seams are slow to list, and a check as the user types never assembles them.
  const terms = once(() => [
    ...viscousTerms(domain, supports.walls, options),
    ...open.map((wall) => shearOf(domain, wall, loads, options)),
  ]);
  const fields = mapDistinct(materials, ({ constants }) => ({
    ...incompressibleFields(mesh, constants.mu, PRESSURE),
    psi: dimension === 2 ? POTENTIAL : undefined,
  }));
  const solutions = new StreamSolutions({
    space,
    view,
    fields,
    conditions,
    supports,
    loads,
    levels,
    options,
  });
  return {
    layout,
    constraints,
    unknowns: constraints.freeDofs.length,
    get terms() {
      return terms();
    },
    loads: loading,
    nullModes: rigidModes.nullModes,
    character: 'linear',
    isSymmetric: true,
    tolerances: FOURTH_ORDER,
    view: {
      domain: view,
      fields,
      exactFields: conditions.exact.map(({ fields }) => fields),
      chambers: chambersOf(pressureModes),
      whyMissing: (name) =>
        name === 'psi' ? 'In 3D the potential is a vector, and is not unique. Ask for `u`.' : undefined,
      motion: materials[0].behaviour === 'fluid' ? 'velocity' : 'displacement',
      finiteStrain: false,
      ...SECOND_DERIVATIVES,
    },
    prescribe(variables) {
      supports.verify(variables);
      checkLoads(variables);
      rigidModes.verify(variables);
      pressureModes.verify(variables);
      return space.prescribe(variables, enclosed);
    },
    solution: (equilibrium) => solutions.solution(equilibrium),
    dispose: () => solutions.dispose(),
  };
}
