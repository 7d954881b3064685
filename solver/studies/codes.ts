import { defineCodes } from '../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'no-study': 'A study was asked for, but the model has no `study` block.',
  'not-converging':
    'An output keeps growing as the mesh is refined, as a stress at a re-entrant corner does.',
  'little-evidence': 'The meshes that fitted the budget do not show whether an output converges.',
  'mesh-left-out': 'A convergence check could not solve one of the meshes that it chose.',
  'steps-not-refined': 'A convergence check refines the mesh alone, and the result depends on the steps too.',
  'nodes-not-refined': 'A convergence check refines the mesh, and leaves out the nodes that a model lists.',
});
