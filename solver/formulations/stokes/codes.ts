import { defineCodes } from '../../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'wrong-pair': 'The Nédélec and Raviart-Thomas pairs cannot do this. Taylor-Hood can.',
  'laplace-interface': '`viscous: laplace` balances the wrong traction between two viscosities.',
  'laplace-boundary':
    '`viscous: laplace` balances the wrong traction on a rigid boundary, or a curved side that is not held.',
  'flux-missed': 'Interpolating the prescribed velocity changes the flow through a side noticeably.',
});
