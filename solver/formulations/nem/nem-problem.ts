import type { Domain } from '../../assembly/points.ts';
import { mapDistinct } from '../../cache.ts';
import { conditionsOf } from '../../conditions/conditions.ts';
import { chambersOf, joinModes } from '../../conditions/free-modes/free-modes.ts';
import { freePressureModes } from '../../conditions/free-modes/free-pressure-modes.ts';
import { freeRigidModes } from '../../conditions/free-modes/free-rigid-modes.ts';
import { loadCheck } from '../../conditions/loads/load-check.ts';
import { loadTerms } from '../../conditions/loads/loads.ts';
import { nodalResultants } from '../../conditions/reactions.ts';
import { NodalSupports } from '../../conditions/supports/nodal-supports.ts';
import { Tractions } from '../../conditions/tractions.ts';
import type { Field } from '../../expression/expression.ts';
import type { Material } from '../../materials/material.ts';
import type { Problem, Setup, StablePair, View } from '../../problem/problem.ts';
import type { Constraints } from '../../spaces/constraints.ts';
import { isNearlyIncompressible } from '../../materials/locking.ts';
import { discretise, type NodeOptions } from './discretisation.ts';
import type { NaturalDomain } from './domain.ts';
import { herrmannOf } from './herrmann.ts';
import { checkOscillation } from './oscillation.ts';
import { PRESSURE } from './space.ts';
import { cellEdgesOf, drawnNodes } from './voronoi.ts';

export interface NemOptions extends NodeOptions {
  materials: readonly Material[];
  stabilisation: number;
}

/** Equilibrium of a plane, linearly elastic body on natural neighbours. */
export function nemProblem(setup: Setup, options: NemOptions): Problem {
  const { materials, pressure } = options;
  const { kinematics } = setup.mesh;
  const physics = mapDistinct(materials, (each) =>
    herrmannOf(each, { ...options, kinematics, isMixed: pressure !== 'none' }),
  );
  const { nodes, space, domain } = discretise(setup, options, (patch) => physics[patch].hasPressure);

  const conditions = conditionsOf(setup);
  const sized = { domain, size: space.size };
  const supports = new NodalSupports(setup, { ...sized, trace: (part) => domain.trace(part) }, conditions);
  const loads = loadTerms(domain, conditions.loads);
  const checkLoads = loadCheck(setup, domain, conditions.loads, loads);
  const freeModes = joinModes([
    freeRigidModes(setup, sized, conditions),
    freePressureModes(setup, sized, conditions.supports, (patch) =>
      physics[patch].isIncompressible ? PRESSURE : undefined,
    ),
  ]);

  const terms = physics.map(({ form }, patch) => ({ points: domain.polygonQuadrature(patch), form }));
  const mayOscillate = physics
    .map(({ fields }, patch) => ({ fields, points: terms[patch].points }))
    .filter(
      (_, patch) =>
        physics[patch].hasPressure &&
        !kinematics.hasFreeThickness &&
        isNearlyIncompressible(materials[patch]),
    );

  const inSpace = (positions: number[][]): Float64Array =>
    Float64Array.from(positions.flatMap((position) => [...nodes.inModel(position), 0]));
  const view: View = {
    domain,
    fields: physics.map(({ fields }) => fields),
    exactFields: conditions.exact.map(({ fields }) => fields),
    chambers: chambersOf(freeModes),
    whyUnfit: whyNoDerivative,
    motion: 'displacement',
    finiteStrain: false,
    jumpsBelow: 0,
    cloud: () => ({
      nodes: inSpace(drawnNodes(space.triangulation)),
      cellEdges: inSpace(cellEdgesOf(space.triangulation).flat()),
    }),
  };
  const tractions = new Tractions({ ...conditions, geometry: setup.mesh.geometry, view, tests: sized });
  return {
    layout: space.layout(setup.mesh.geometry.size),
    constraints: supports.constraints,
    unknowns: supports.unknowns,
    terms,
    loads,
    nullModes: freeModes.nullModes,
    character: 'linear',
    isSymmetric: true,
    pair: physics.every(({ hasPressure }) => hasPressure) ? pairOf(domain, supports.constraints) : undefined,
    view,
    prescribe(variables) {
      const offset = supports.prescribe(variables);
      checkLoads(variables);
      freeModes.verify(variables);
      return offset;
    },
    solution(equilibrium) {
      checkOscillation(setup, options, mayOscillate, equilibrium);
      const coefficientsFor = (): Float64Array => equilibrium.coefficients;
      return {
        ...nodalResultants({ supports, nodes: nodes.count, tractions, setup }, equilibrium, coefficientsFor),
        coefficientsFor,
      };
    },
  };
}

/** The spaces as they are solved: with the stiffness's own points. */
function pairOf(domain: NaturalDomain, constraints: Constraints): StablePair {
  const onPolygon: Domain = {
    dimension: 2,
    quadrature: ({ patch }) => domain.polygonQuadrature(patch),
    grid: (part, axes) => domain.grid(part, axes),
  };
  return { domain: onPolygon, pressure: PRESSURE, constraints, terms: () => [] };
}

function whyNoDerivative({ name, by }: Field): string | undefined {
  if (by.length <= (name === PRESSURE.name ? 0 : 1)) return undefined;
  return (
    '`nem` has first derivatives of the displacement, and none of a strain, a stress or the pressure. ' +
    'For those use `formulation mixed` or `displacement`, of degree 2 or more.'
  );
}
