import { defineCodes } from '../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'solver-crashed': 'The process that runs the solver ended before it had an answer.',
});
