import { formatPoint } from '../../diagnostics/wording.ts';
import { singularPointOf } from '../../geometry/checks/singularities.ts';
import type { Mesh } from '../../geometry/geometry.ts';
import { partName } from '../../geometry/parts.ts';
import { PLANE_SETTING } from '../../kinematics/table.ts';
import { word } from '../../model/spec.ts';
import { optionOf, sourceOf } from '../../model/values.ts';
import type { Formulation, Plan, Setup } from '../../problem/problem.ts';
import { refuseAxisymmetry } from '../../problem/refusals.ts';
import { estimateSize, lowestDegree, ordersOfEnergy } from '../../problem/size.ts';
import { codes as formulationCodes } from '../codes.ts';
import { requireIncompressible } from '../incompressible.ts';
import { flowProblem } from './flow-problem.ts';
import { checkLaplaceForm } from './laplace-form.ts';
import { needsTaylorHood, switchToTaylorHood, type FlowOptions } from './pair.ts';

/** Buffa, de Falco and Sangalli, "Isogeometric Analysis: new stable elements for the Stokes equation". */
export const STOKES: Formulation = {
  doc: "Velocity and pressure of a slow, incompressible flow. The mesh's degree and continuity are the pressure's.",
  settings: {
    pair: {
      doc: 'The velocity space that goes with the pressure.',
      type: word({
        taylor_hood: 'Each component one degree above the pressure. For 2D and 3D.',
        nedelec: 'As accurate as Taylor-Hood with fewer unknowns, under the Piola map. For 2D.',
        raviart_thomas: 'Divergence-free at every point, and one order less accurate. For 2D.',
      }),
      default: 'taylor_hood',
    },
    corners: {
      doc: 'How `raviart_thomas` settles the pressure in a corner between two no-slip sides. The velocity is the same.',
      type: word({
        tspline: 'Drops one knot from the row of pressures beside the corner.',
        momentum: 'Makes one component of the momentum equation hold in the corner.',
      }),
      default: 'tspline',
    },
    viscous: {
      doc: 'The viscous term. It decides what a traction, a free side and a slip side mean.',
      type: word({
        symmetric: '2 mu eps(u) : eps(v), whose tractions are the physical ones.',
        laplace: 'mu grad u : grad v, whose traction is mu du/dn - p n.',
      }),
      default: 'symmetric',
    },
    plane: PLANE_SETTING,
  },
  meshNeeds: (block) =>
    optionOf(block, STOKES, 'pair') === 'taylor_hood' ? { mayTie: true } : { thinnest: 2e-6 },
  plan(setup) {
    const { mesh, block } = setup;
    const options: FlowOptions = {
      materials: requireIncompressible(setup),
      pair: optionOf(block, STOKES, 'pair') as FlowOptions['pair'],
      corners: optionOf(block, STOKES, 'corners') as FlowOptions['corners'],
      isLaplace: optionOf(block, STOKES, 'viscous') === 'laplace',
    };
    if (options.pair !== 'taylor_hood') {
      refuseAxisymmetry(setup);
      requirePiolaGeometry(setup);
    }
    if (options.isLaplace) checkLaplaceForm(setup, options.materials);
    const orders = ordersOfEnergy(lowestDegree(mesh) + (options.pair === 'raviart_thomas' ? 0 : 1));
    return { ...sizeOf(mesh, options.pair), orders, discretise: () => flowProblem(setup, options) };
  },
};

/** Taylor-Hood has one more function to an element in every direction, and Nédélec in one. */
function sizeOf(mesh: Mesh, pair: FlowOptions['pair']): Omit<Plan, 'discretise'> {
  const { dimension } = mesh.geometry;
  const [{ degree, breaks }] = mesh.divisions[0];
  const growth = 1 + 1 / (degree - breaks[1].continuity);
  const richer = { taylor_hood: dimension, nedelec: 1, raviart_thomas: 0 }[pair];
  const splines = 1 + dimension * growth ** richer;
  // Whatever the pair, a function overlaps about 2 (degree + 1) of each field's along a direction.
  const { coefficients, matrixEntries } = estimateSize(mesh, dimension + 1, 0.5);
  const factor = splines / (dimension + 1);
  return { coefficients: factor * coefficients, matrixEntries: factor * matrixEntries };
}

function requirePiolaGeometry(setup: Setup): void {
  const { geometry } = setup.mesh;
  const source = sourceOf(setup.block, 'pair');
  if (geometry.dimension === 3) throw needsTaylorHood(setup, source, 'solve a 3D model');
  if (geometry.collapses.length > 0) {
    const side = partName(geometry, geometry.collapses[0].part);
    throw needsTaylorHood(setup, source, `take a side that is collapsed to a point, as ${side} is`);
  }
  const point = geometry.patches.map((_, patch) => singularPointOf(geometry, patch)).find((each) => each);
  if (!point) return;
  const message =
    `The map is singular at ${formatPoint(point)}. This pair divides by its Jacobian, so it converges ` +
    'slowly there, and the stresses near that point are unreliable. Use `pair: taylor_hood`, or more patches.';
  setup.report(
    formulationCodes.warning('singular-map', source, message, { point, fixes: switchToTaylorHood(setup) }),
  );
}
