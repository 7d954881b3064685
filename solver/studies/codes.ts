import { defineCodes } from '../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'no-study': 'A study was asked for, but the model has no `study` block.',
  'little-evidence': 'The meshes that fitted the budget do not show whether an output converges.',
  'mesh-left-out': 'A convergence check could not solve one of the meshes that it chose.',
  'nodes-not-refined': 'A convergence check refines the mesh, and leaves out the nodes that a model lists.',
});
