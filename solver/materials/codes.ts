import { defineCodes } from '../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'elastic-constants': 'An elastic law needs exactly two constants, which must describe a stable material.',
  'yield-stress': 'The yield stress must be positive and finite at ep = 0.',
  'unstable-energy': 'A strain energy must be finite at rest, with positive shear and bulk moduli.',
  'stressed-at-rest': 'The strain energy gives a stress in the undeformed state.',
  'implicitly-incompressible': 'An energy uses J, but the material has no `volumetric` part, so J stays 1.',
});
