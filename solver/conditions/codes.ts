import { defineCodes } from '../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'misplaced-condition': 'A boundary setting makes no sense on this side, edge or corner.',
  'conflicting-values': 'One component has two different values on one side.',
  'discontinuous-support': 'Prescribed values disagree where two sides meet.',
  'coarse-join': 'A body stands on too few elements of the face that it is joined to.',
  'held-axis': 'A support holds the axis of an axisymmetric model along its length, where it has no area.',
  'rigid-may-tilt': 'A rigid boundary meets what may be a plane of symmetry, and is free to tilt.',
  'load-missed': 'A load changes too sharply within an element for its total to come out right.',
  'exact-incomplete': 'The `exact` block does not determine what is asked of it.',
  'free-motion': 'The supports leave a rigid motion free. The loads balance, so its mean is removed.',
  'unbalanced-loads': 'The supports leave a rigid motion free, and the loads push the body along it.',
  'undetermined-pressure':
    'The pressure of an incompressible body is not determined, as with too few elements between its walls.',
  'free-pressure': 'Nothing fixes the level of the pressure, so its mean is set to zero.',
  'volume-mismatch': 'The prescribed motion changes the volume of an enclosed, incompressible body.',
});
