import { defineCodes } from '../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'no-patches': 'The model has no patch.',
  'patch-dimension': 'A point, a list or a patch does not fit the number of dimensions.',
  'patch-not-finite': 'A number in a patch is infinite, not a number, or too large to compute with.',
  'patch-rows': 'The rows of control points or weights differ in length, or are too short for the degree.',
  'patch-weight': 'A weight is zero or negative.',
  'knot-count': 'A knot vector does not have points + degree + 1 knots.',
  'knot-order': 'Knots decrease, repeat too often or leave no span.',
  'patch-torn': 'A patch comes apart at an inner knot that stands degree + 1 times.',
  'shape-size': 'The radii, angles, corners or height of a shape leave it no proper extent.',
  'patch-flat': 'A patch, or a knot span of it, has no area or volume.',
  'patch-folded': 'The Jacobian determinant of a patch changes sign.',
  'patches-overlap': 'Two patches, or two parts of one, cover the same place.',
  'sides-mismatch': 'Two sides touch, or nearly do, but cannot be joined.',
  'sides-gap': 'Two sides share their corners but leave a narrow gap between them.',
  'slit-apart': 'A slit names something other than sides that touch.',
  'mesh-directions': 'A list in a mesh block does not have one entry for each direction.',
  'mesh-continuity': 'The continuity of a mesh is not below its degree.',
  'mesh-carried-over': 'Joined patches ask for different meshes, and the finer one is used.',
  'mesh-too-large': 'The mesh has more unknowns than the limit.',
  'selection-empty': 'A boundary selects no side.',
});
