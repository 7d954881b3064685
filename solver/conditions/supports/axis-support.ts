import { ZERO } from '../../expression/build.ts';
import { isOnAxis, partsOnAxis } from '../../geometry/axis.ts';
import type { Mesh } from '../../geometry/geometry.ts';
import { isSide } from '../../geometry/parts.ts';
import type { Boundary, Model } from '../../model/model.ts';
import { sourceOf } from '../../model/values.ts';
import type { Setup } from '../../problem/problem.ts';
import { codes } from '../codes.ts';

/** No boundary of the user's can have this name. */
const AXIS = 'the axis';

/** Adds a boundary that keeps the points on the axis there. The setup's boundaries are parts of the body's geometry. */
export function withAxisHeld(setup: Setup, body: Pick<Mesh, 'geometry' | 'kinematics'>): Setup {
  const { model, block, boundaries, report } = setup;
  const parts = body.kinematics.isAxisymmetric ? partsOnAxis(body) : [];
  if (parts.length === 0) return setup;
  model.boundaries.forEach(({ name, settings }, index) => {
    const value = settings.uy ?? settings.u;
    if (
      !value ||
      value.type === 'word' ||
      !boundaries[index].some((part) => isSide(part) && isOnAxis(body, part))
    )
      return;
    const message =
      `${name} prescribes the axial motion on the axis. That is a wire of no thickness, whose effect depends on the mesh. ` +
      'The axis needs no condition: leave it out.';
    report(codes.warning('held-axis', value.source, message));
  });
  const source = sourceOf(block, 'plane');
  const axis: Boundary = {
    kind: 'boundary',
    name: AXIS,
    source,
    selection: { by: 'parts', parts: [] },
    settings: { ux: { type: 'number', expr: ZERO, source } },
  };
  return {
    ...setup,
    model: { ...model, boundaries: [...model.boundaries, axis] },
    boundaries: [...boundaries, parts],
  };
}

/** A setup's model as it was written, to be set up again. */
export function withoutAxis(model: Model): Model {
  return model.boundaries.at(-1)?.name === AXIS
    ? { ...model, boundaries: model.boundaries.slice(0, -1) }
    : model;
}
