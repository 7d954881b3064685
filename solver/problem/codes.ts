import { defineCodes } from '../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'missing-material': 'A patch has no material, or two.',
  'wrong-formulation': 'The formulation cannot solve this material or model. The message names one that can.',
  'mixed-kinematics': 'Small-strain and finite-strain materials share a model.',
  'not-finite': "A support, a load, an output or a state's rate is NaN or infinite where it is needed.",
});
