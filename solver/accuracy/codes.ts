import { defineCodes } from '../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'accuracy-missed': '`accuracy` ran out of time or memory, or a finer mesh failed. The best result is kept.',
  'not-converging':
    'An output keeps growing as the mesh is refined, as a stress at a re-entrant corner does.',
  'zero-unconfirmed':
    'An output of a stress or a strain is exactly zero, so it could not guide the refinement.',
  'steps-not-refined':
    'The estimated errors are those of the mesh alone, and the result depends on the steps too.',
});
