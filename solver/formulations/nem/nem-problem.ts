import type { Field } from '../../expression/expression.ts';
import type { Material } from '../../materials/material.ts';
import { range } from '../../splines/tensor.ts';
import { conditionsOf } from '../conditions/conditions.ts';
import { exactSolution } from '../conditions/exact.ts';
import { freePressureModes, freeRigidModes, joinModes } from '../conditions/free-modes.ts';
import { loadTerms, requireFiniteLoads } from '../conditions/loads.ts';
import { NodalSupports } from '../conditions/nodal-supports.ts';
import { nodalResultants } from '../conditions/resultants.ts';
import { perMaterial } from '../materials.ts';
import type { Problem, Setup } from '../problem.ts';
import { PRESSURE } from '../solid/physics.ts';
import { discretise, type NodeOptions } from './discretisation.ts';
import { herrmannOf } from './herrmann.ts';
import { cellEdgesOf } from './voronoi.ts';

export interface NemOptions extends NodeOptions {
  materials: readonly Material[];
  isPlaneStress: boolean;
}

/** Equilibrium of a plane, linearly elastic body on natural neighbours. */
export function nemProblem(setup: Setup, options: NemOptions): Problem {
  const { materials, isPlaneStress, pressure } = options;
  const physics = perMaterial(materials, (each) => herrmannOf(each, isPlaneStress, pressure !== 'none'));
  const { nodes, space, domain } = discretise(setup, options, (patch) => physics[patch].hasPressure);

  const exact = perMaterial(materials, (material) => exactSolution(setup.model, material, isPlaneStress));
  const conditions = conditionsOf(setup, exact);
  const sized = { domain, size: space.size };
  const supports = new NodalSupports(
    setup,
    { ...sized, trace: (part) => domain.trace(part) },
    conditions.supports,
  );
  const loads = loadTerms(domain, conditions.loads);
  const freeModes = joinModes([
    freeRigidModes(setup, sized, conditions),
    freePressureModes(setup, sized, conditions.supports, (patch) =>
      physics[patch].isIncompressible ? PRESSURE : undefined,
    ),
  ]);

  const inSpace = (positions: number[][]): Float64Array =>
    Float64Array.from(positions.flatMap((position) => [...nodes.inModel(position), 0]));
  return {
    layout: space.layout(setup.mesh.geometry.size),
    constraints: supports.constraints,
    unknowns: supports.unknowns,
    terms: physics.map(({ form }, patch) => ({ points: domain.polygonQuadrature(patch), form })),
    loads,
    gauges: freeModes.gauges,
    character: 'linear',
    isSymmetric: true,
    view: {
      domain,
      fields: physics.map(({ fields }) => fields),
      exactFields: exact.map(({ fields }) => fields),
      whyUnfit: whyNoDerivative,
      motion: 'displacement',
      finiteStrain: false,
      jumpsBelow: 0,
      cloud: () => ({
        nodes: inSpace(range(nodes.count).map((node) => nodes.positionOf(node))),
        cellEdges: inSpace(cellEdgesOf(space.triangulation).flat()),
      }),
    },
    prescribe(variables) {
      const offset = supports.prescribe(variables);
      requireFiniteLoads(conditions.loads, loads, variables);
      freeModes.verify(variables);
      return offset;
    },
    solution: (equilibrium) => ({
      ...nodalResultants(supports, equilibrium, { dimension: 2, nodes: nodes.count, deforms: true }),
      coefficientsFor: () => equilibrium.coefficients,
    }),
  };
}

function whyNoDerivative({ name, by }: Field): string | undefined {
  if (by.length <= (name === PRESSURE.name ? 0 : 1)) return undefined;
  return (
    '`nem` has first derivatives of the displacement, and none of a strain, a stress or the pressure. ' +
    'For those use `formulation mixed` or `displacement`, of degree 2 or more.'
  );
}
