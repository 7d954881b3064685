// Run by petsc.test.ts in a process of its own. It prints what one scenario found, as JSON.
import { readdirSync } from 'node:fs';
import { PetscError, type PetscBackend } from '../../solver/linear/petsc/backend.ts';
import { createLinearSolver } from '../../solver/linear/solvers.ts';
import {
  convection,
  elasticity,
  relativeDifference,
  sameVelocity,
  solveManufactured,
  stokes,
  type System,
  taylorHood,
} from '../solver/linear/systems.ts';

const [scenario, settings] = process.argv.slice(2);
const backend: PetscBackend = { kind: 'petsc', ranks: 2, ...JSON.parse(settings) };

function compare({ matrix, layout }: System) {
  const [bundled, petsc] = [{}, { backend }].map((options) =>
    createLinearSolver(matrix.pattern, layout, options),
  );
  // The second matrix has the same pattern and other values.
  const stiffer = { ...matrix, upper: matrix.upper.slice() };
  for (let row = 0; row < matrix.pattern.size; row++) stiffer.upper[matrix.pattern.rowStarts[row]] *= 3;
  const primal = (x: Float64Array) => x.filter((_, row) => !layout.isMultiplier[row]);
  const results = [matrix, stiffer].map((next) => {
    const [expected, actual] = [bundled, petsc].map((solver) => solveManufactured(solver, next));
    return {
      residual: actual.residual,
      difference: relativeDifference(actual.x, expected.x),
      primalDifference: relativeDifference(primal(actual.x), primal(expected.x)),
    };
  });
  bundled.dispose();
  petsc.dispose();
  return results;
}

const scenarios: Record<string, () => unknown> = {
  compare: () => ({
    definite: compare(elasticity(2, 3, 24)),
    saddle: compare(taylorHood(16)),
    unsymmetric: compare(convection(20)),
    tiny: compare(elasticity(2, 1, 1)),
    singular: compare(
      stokes(sameVelocity({ degree: 1, elements: 16, dropped: [1, 1] }), { degree: 0, elements: 16 }),
    ),
    launches: readdirSync(backend.directory!).length,
  }),
  killed() {
    const { matrix, layout } = elasticity(2, 2, 4);
    solveManufactured(createLinearSolver(matrix.pattern, layout, { backend }), matrix);
    process.kill(process.pid, 'SIGKILL');
  },
};

try {
  console.log(JSON.stringify(scenarios[scenario]()));
} catch (error) {
  if (!(error instanceof PetscError)) throw error;
  console.log(JSON.stringify({ reason: error.reason, message: error.message }));
}
