import { partName } from '../../geometry/parts.ts';
import { PLANE_SETTING } from '../../kinematics/table.ts';
import { optionOf } from '../../model/values.ts';
import type { Formulation, Setup } from '../../problem/problem.ts';
import { refuseAxisymmetry } from '../../problem/refusals.ts';
import { estimateSize, lowestDegree, ordersOfEnergy } from '../../problem/size.ts';
import { requireIncompressible } from '../incompressible.ts';
import { requireDegree } from '../potential/requirements.ts';
import { noteSingularPoints } from '../potential/singular-points.ts';
import { streamProblem } from './stream-problem.ts';
import { unsupported } from './stream-space.ts';

/** Auricchio et al., "A fully locking-free isogeometric approach for plane linear elasticity problems: a stream function formulation". */
export const STREAM: Formulation = {
  doc: 'The motion as the curl of a stream function, or in 3D of a vector potential: exactly incompressible, with few unknowns. For a `fluid`, or `elastic` with nu: 0.5.',
  settings: {
    penalty: {
      doc: 'How firmly slip is closed between patches and along C0 lines: C in 2 mu C degree^2 / h.',
      type: { is: 'number', min: 1 },
      default: 10,
    },
    plane: PLANE_SETTING,
  },
  meshNeeds: () => ({ thinnest: 4e-5 }),
  plan(setup) {
    refuseAxisymmetry(setup);
    const { mesh, model, block } = setup;
    const materials = requireIncompressible(setup);
    requireDegree(setup, 2, '`stream` takes the strain from second derivatives');
    if (model.dimension === 3) requireOneOpenPatch(setup);
    noteSingularPoints(setup);
    const penalty = Number(optionOf(block, STREAM, 'penalty'));
    return {
      ...estimateSize(mesh, model.dimension === 2 ? 1 : 2),
      orders: ordersOfEnergy(lowestDegree(mesh) - 1),
      discretise: () => streamProblem(setup, { materials, penalty }),
    };
  },
};

function requireOneOpenPatch(setup: Setup): void {
  const { geometry } = setup.mesh;
  const { source } = setup.block;
  if (geometry.patches.length > 1) throw unsupported(setup, source, 'join several patches in 3D');
  if (geometry.interfaces.length > 0) throw unsupported(setup, source, 'close a patch on itself in 3D');
  if (geometry.collapses.length === 0) return;
  const place = partName(geometry, geometry.collapses[0].part);
  throw unsupported(setup, source, `take a collapsed side or edge in 3D, such as ${place}`);
}
