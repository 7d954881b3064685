import { defineCodes } from '../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'point-outside': 'The point of an `at` lies outside the undeformed body.',
  'missing-field': 'This formulation does not compute a field that an output uses.',
  'missing-exact': 'An output compares with something that the `exact` block does not determine.',
  'two-valued': 'A field jumps at the point of an `at`, between two materials or across a slit.',
  'singular-extremum': 'A `maximum` or a `minimum` lies on a singular point, so it depends on the mesh.',
  'beyond-small-strain': 'A small-strain material is strained or turned too far for its theory.',
  'not-drawn': 'A `let` that depends on result fields is left out of the pictures.',
  'no-load': 'Nothing loads the body, so the solution is zero.',
  'no-reaction': 'A reaction is asked of a boundary that prescribes nothing.',
  'no-inf-sup': 'The formulation has no inf-sup constant, or the search for it failed.',
  'coarse-mesh': 'An error indicator finds the mesh too coarse for the results to be trusted.',
  'pinned-by-soft-part':
    'The support of a soft material ends on a much stiffer one, and holds that by a point.',
  'unbalanced-result': 'The reactions do not balance the loads, so round-off has spoiled the result.',
});
