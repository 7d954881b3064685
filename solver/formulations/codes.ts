import { defineCodes } from '../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'missing-material': 'A patch has no material, or two.',
  'wrong-formulation': 'The formulation cannot solve this material or model. The message names one that can.',
  'formulation-chosen': 'The model has no `formulation`, so one was chosen from its materials.',
  'will-lock': '`displacement` is far too stiff for nearly incompressible or plastic material.',
  'unstable-pair': 'The pressure space is too rich for the displacements, so the pressure may oscillate.',
  'odd-elements': 'Subdivision pairs the elements, so each knot span needs an even number of them.',
  'no-pressure-needed': 'Plane stress does not lock, so `mixed` solves for the displacement alone.',
  'mixed-kinematics': 'Small-strain and finite-strain materials share a model.',
  'misplaced-condition': 'A boundary setting makes no sense on this side, edge or corner.',
  'conflicting-values': 'One component has two different values on one side.',
  'discontinuous-support': 'Prescribed values disagree where two sides meet.',
  'not-finite': "A support, a load, an output or a state's rate is NaN or infinite where it is needed.",
  'load-missed': 'A load changes too sharply within an element for its total to come out right.',
  'exact-incomplete': 'The `exact` block does not determine what is asked of it.',
  'free-motion': 'The supports leave a rigid motion free. The loads balance, so its mean is removed.',
  'unbalanced-loads': 'The supports leave a rigid motion free, and the loads push the body along it.',
  'undetermined-pressure': 'An enclosed, incompressible body has too few elements to determine its pressure.',
  'free-pressure': 'Nothing fixes the level of the pressure, so its mean is set to zero.',
  'volume-mismatch': 'The prescribed motion changes the volume of an enclosed, incompressible body.',
  'singular-map':
    'The map of a patch is singular at a point, near which `stream`, `airy` and the Piola pairs lose accuracy.',
});
