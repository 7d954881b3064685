import { mapDistinct, once } from '../../cache.ts';
import { conditionsOf } from '../../conditions/conditions.ts';
import { PLANE_SETTING } from '../../kinematics/table.ts';
import { word } from '../../model/spec.ts';
import { optionOf } from '../../model/values.ts';
import { requireMaterials } from '../../problem/materials.ts';
import type { Formulation, Problem, Setup } from '../../problem/problem.ts';
import { refuseAxisymmetry, wrongFormulation } from '../../problem/refusals.ts';
import { estimateSize, lowestDegree } from '../../problem/size.ts';
import { FOURTH_ORDER, requireDegree } from '../potential/requirements.ts';
import { ScalarPotential, SECOND_DERIVATIVES } from '../potential/scalar-potential.ts';
import { noteSingularPoints } from '../potential/singular-points.ts';
import { bodyStressOf } from './body-stress.ts';
import { BoundaryLoads } from './boundary-loads.ts';
import { directEquations, requireDirectFit } from './direct.ts';
import { airyFields, whyMissing } from './stresses.ts';
import { symmetricEquations } from './symmetric.ts';

/** Held, Dornisch and Azizi, "An isogeometric element formulation for linear two-dimensional elasticity based on the Airy equation". */
export const AIRY: Formulation = {
  doc: 'The Airy stress function: the stresses of a plane body under balanced loads, with one unknown for each control point. It takes no supports and gives no displacement.',
  settings: {
    form: {
      doc: 'The weak form.',
      type: word({
        symmetric: 'Least complementary energy. Any plane geometry, from degree 2.',
        direct:
          'That of Held et al., with fourth derivatives. One rectangle, from degree 4, and less accurate.',
      }),
      default: 'symmetric',
    },
    plane: PLANE_SETTING,
  },
  plan(setup) {
    refuseAxisymmetry(setup);
    requirePlaneElasticity(setup);
    const isDirect = optionOf(setup.block, AIRY, 'form') === 'direct';
    if (isDirect) requireDirectFit(setup);
    else requireDegree(setup, 2, '`airy` takes the stresses from second derivatives');
    noteSingularPoints(setup);
    // No rate has been proved for the direct form.
    const order = isDirect ? undefined : lowestDegree(setup.mesh) - 1;
    const orders = { p: order, stress: order };
    return { ...estimateSize(setup.mesh, 1), orders, discretise: () => airyProblem(setup, isDirect) };
  },
};

function requirePlaneElasticity(setup: Setup): void {
  const { model, block, materials } = setup;
  if (model.dimension === 3) {
    const message =
      'The Airy function exists in the plane only. Solve a 3D model with `formulation displacement`.';
    throw wrongFormulation(setup, block.source, message, 'displacement');
  }
  if (model.materials.length > 0) requireMaterials(setup);
  const other = materials.find((material) => material && material.behaviour !== 'linear');
  if (!other) return;
  const kind = other.behaviour === 'fluid' ? 'stream' : 'mixed';
  const message = `\`airy\` is for \`elastic\` material. Solve \`${other.block.kind}\` with \`formulation ${kind}\`.`;
  throw wrongFormulation(setup, other.block.source, message, kind);
}

function airyProblem(setup: Setup, isDirect: boolean): Problem {
  const { materials, mesh } = setup;
  const { supports, loads, exact } = conditionsOf(setup);
  if (supports.length > 0) {
    const message =
      `\`airy\` solves for stresses alone, so it cannot prescribe \`${supports[0].setting}\`. Replace the support ` +
      'by the traction that it exerts, or use `formulation displacement`.';
    throw wrongFormulation(setup, supports[0].source, message, 'displacement');
  }

  const potential = new ScalarPotential(setup.mesh);
  const bodyStress = bodyStressOf(setup, potential.domain, loads);
  const boundary = new BoundaryLoads(setup, potential.domain, loads, bodyStress.stress);
  const { makeTerms, ...equations } = isDirect
    ? directEquations(setup, potential, loads, boundary)
    : symmetricEquations(setup, potential, boundary, bodyStress.stress);
  const terms = once(makeTerms);
  return {
    ...equations,
    get terms() {
      return terms();
    },
    layout: potential.layout(),
    unknowns: equations.constraints.freeDofs.length,
    nullModes: [],
    character: 'linear',
    tolerances: FOURTH_ORDER,
    view: {
      domain: potential.domain,
      fields: mapDistinct(materials, (material) => airyFields(bodyStress.stress, material, mesh.kinematics)),
      exactFields: exact.map(({ fields }) => fields),
      whyMissing,
      motion: 'none',
      finiteStrain: false,
      ...SECOND_DERIVATIVES,
    },
    prescribe(variables) {
      bodyStress.verify(variables);
      return equations.prescribe(variables);
    },
    solution: ({ coefficients }) => ({
      coefficientsFor: () => coefficients,
      supportLoad: () => ({ force: [0, 0, 0], moment: [0, 0, 0] }),
      balance: () => undefined,
    }),
  };
}
