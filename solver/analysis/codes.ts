import { defineCodes } from '../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'history-limit': 'The steps times the outputs are more numbers than a result can hold.',
  'no-convergence': "Newton's method found no equilibrium beyond some load. The steps before it are kept.",
  'unstable-equilibrium':
    'The equilibrium that was found is unstable: a real body would buckle, wrinkle or localise first.',
  'limit-point-jumped':
    'The body has snapped through: the solve jumped from a limit point to a distant equilibrium.',
  'coarse-steps': 'The steps are too long for a state, or for the history of a load.',
  'scaled-rotation':
    'A prescribed rotation does not mention `t`, so it is scaled along its chord and squeezes the body.',
  'sudden-turn': 'A `turn` changes by more than a right angle at once, so its way round is not known.',
  'never-acts': 'The `while` of a boundary fails at the start, so its supports and loads never act.',
  'singular-system': 'The equations have no solution, or no single one.',
  'round-off': 'Round-off has cost the solution many of its digits.',
  'held-against-drift': 'A free mode had to be held by force, because the deformed body is out of balance.',
  'out-of-memory':
    'The factorisation does not fit in memory, or the process that runs the solver was ended for lack of it.',
  'backend-failed': 'The PETSc back end could not be started, or stopped.',
  'moving-geometry': 'Geometry may follow time or states in linear problems only.',
  'patch-inverted': 'A patch that follows time or states has turned inside out.',
  'geometry-only': 'The model has geometry, but nothing to solve yet.',
});
