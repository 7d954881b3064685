import type { Report } from '../../diagnostics/diagnostic.ts';
import type { Variables } from '../../expression/expression.ts';
import type { Boundary, Part } from '../../model/model.ts';
import { isOnAxis } from '../axis.ts';
import { codes } from '../codes.ts';
import type { Geometry, Mesh } from '../geometry.ts';
import { isPartlyCovered } from '../joins/ties.ts';
import { partKey, partName } from '../parts.ts';
import { selectParts } from './selection.ts';

/** Throws a ModelError if there are none, or if one is neither covered nor free. */
export function boundaryParts(
  body: Pick<Mesh, 'geometry' | 'kinematics'>,
  { name, selection, source }: Boundary,
  variables: Variables,
  report: Report,
): Part[] {
  const { geometry, kinematics } = body;
  // The axis is no part of the surface, unless it is named or a condition asks for it.
  const isAxisLeftOut = kinematics.isAxisymmetric && selection.by !== 'condition';
  const surface = isAxisLeftOut
    ? { ...geometry, outerSides: geometry.outerSides.filter((side) => !isOnAxis(body, side)) }
    : geometry;
  const parts = selectParts(surface, selection, variables, report);
  const partial = parts.find((part) => isPartlyCovered(geometry, part));
  if (!partial) return parts;
  const message =
    `${name} takes ${partName(geometry, partial)}, which another body covers in part, and not along its parametric lines. ` +
    'Only whole sides can be selected: make the covered part a patch or a region of its own.';
  throw codes.fault('partly-selected', source, message);
}

/** The parts of the patches as they are written that some parts of their pieces lie on. */
export function writtenParts({ patches }: Geometry, parts: readonly Part[]): Part[] {
  const written = parts.map(({ patch, ends }) => ({ patch: patches[patch].origin.patch, ends }));
  return [...new Map(written.map((part) => [partKey(part), part])).values()];
}
