import { defineCodes } from '../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'formulation-chosen': 'The model has no `formulation`, so one was chosen from its materials.',
  'will-lock': '`displacement` is far too stiff for nearly incompressible or plastic material.',
  'unstable-pair': 'The pressure space is too rich for the displacements, so the pressure may oscillate.',
  'odd-elements': 'Subdivision pairs the elements, so each knot span needs an even number of them.',
  'no-pressure-needed': 'Plane stress does not lock, so `mixed` solves for the displacement alone.',
  'singular-map':
    'The map of a patch is singular at a point, near which `stream`, `airy` and the Piola pairs lose accuracy.',
});
