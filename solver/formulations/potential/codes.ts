import { defineCodes } from '../../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'degree-too-low':
    '`stream` and `airy` differentiate a potential, which needs a higher degree or continuity.',
  'too-few-layers':
    'A patch has too few coefficients between two opposite sides to meet the conditions on both.',
});
