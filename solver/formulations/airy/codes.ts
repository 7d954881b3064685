import { defineCodes } from '../../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'out-of-equilibrium': '`airy` has no supports, and the loads leave a net force or moment.',
  'material-matters': 'Under these loads the stresses depend on the material, so `airy` needs one.',
  'needs-symmetric-form': '`form: direct` would get this model wrong. `form: symmetric` solves it.',
});
