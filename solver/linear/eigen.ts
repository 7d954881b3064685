import { Equilibration } from './equilibration.ts';
import { largestEigenpair } from './lanczos.ts';
import type { LinearSolver } from './linear-solver.ts';
import { multiply, type SparseMatrix, type UnknownLayout } from './matrix.ts';
import { scramble } from './ordering/graph.ts';
import { createLinearSolver, type LinearSolverOptions } from './solvers.ts';
import { addMultiple, type Operator } from './vectors.ts';

// Shares of the spectrum's typical size.
/** An eigenvalue below this is a zero mode. */
const ZERO = 1e-11;
/** The first shift, far enough from the zero modes for accurate solves. */
const FIRST_SHIFT = 1e-6;

const TOLERANCE = 1e-8;
/** A shift stays this far below the estimate, relative to it. */
const CLOSEST_SHIFT = 1e-5;
/** A new shift costs about as much as this many steps, and gains more. */
const STEPS_PER_SHIFT = 24;
const MAX_SHIFTS = 30;

/** The median of the Schur complement's diagonal, as estimated for equilibration, over the mass's. */
function typicalEigenvalue(saddle: SparseMatrix, mass: SparseMatrix, isMultiplier: Uint8Array): number {
  const equilibration = new Equilibration(isMultiplier);
  if (!equilibration.update(saddle)) return NaN;
  const ratios = equilibration.scale
    .map((scale, row) => isMultiplier[row] / (scale * scale * mass.upper[mass.pattern.rowStarts[row]]))
    .filter((ratio) => ratio > 0 && ratio < Infinity)
    .sort();
  return ratios.length > 0 ? ratios[ratios.length >> 1] : 0;
}

/** q -> (S - shift M)^-1 M q, from the saddle point with shift M for its last block. */
function shiftedInverse(solver: LinearSolver, mass: SparseMatrix, isMultiplier: Uint8Array): Operator {
  const load = new Float64Array(isMultiplier.length);
  return (input, output) => {
    multiply(mass, input, load);
    solver.solve(load, output);
    for (let row = 0; row < output.length; row++) output[row] *= -isMultiplier[row];
  };
}

/**
 * The smallest non-zero eigenvalue of B A^-1 B^T q = lambda M q, which is the square of the inf-sup constant.
 * `saddle` is [[A, B^T], [B, 0]], and `pressureMass` holds M in the last block of the same pattern.
 * The result is 0 where every eigenvalue is, and NaN where the search fails, as on entries that are not finite.
 *
 * Shifted and inverted, lambda becomes 1 / (lambda - shift). A shift between zero and the wanted eigenvalue
 * sends any number of zero modes to the negative end and makes the wanted one the largest. Moving the shift
 * towards it pulls a cluster apart. An eigenvalue that the shift has passed shows at the negative end.
 */
export function smallestSchurEigenvalue(
  saddle: SparseMatrix,
  pressureMass: SparseMatrix,
  layout: UnknownLayout,
  options: LinearSolverOptions = {},
): number {
  const { isMultiplier } = layout;
  const typical = typicalEigenvalue(saddle, pressureMass, isMultiplier);
  if (!(typical > 0)) return typical;

  const solver = createLinearSolver(saddle.pattern, layout, { ...options, repeated: true });
  const shifted = { pattern: saddle.pattern, upper: new Float64Array(saddle.upper.length) };
  const operator = shiftedInverse(solver, pressureMass, isMultiplier);
  const innerProduct: Operator = (input, output) => multiply(pressureMass, input, output);
  // Every mode has an even share of the start, however the mesh is graded.
  const start = Float64Array.from(isMultiplier, (flag, row) => {
    const mass = pressureMass.upper[saddle.pattern.rowStarts[row]];
    return flag && mass > 0 ? scramble(row + 1) / 2 ** 31 / Math.sqrt(mass) : 0;
  });

  let shift = FIRST_SHIFT * typical;
  /** No eigenvalue lies between the zero modes and this. */
  let cleared = 0;
  try {
    for (let round = 0; round < MAX_SHIFTS; round++) {
      shifted.upper.set(saddle.upper);
      addMultiple(shifted.upper, shift, pressureMass.upper);
      solver.prepare(shifted);
      const lanczos = { innerProduct, tolerance: TOLERANCE, maxSteps: STEPS_PER_SHIFT };
      const { value, residual, lowest } = largestEigenpair(operator, start, lanczos);
      if (Number.isNaN(value)) break;

      const passed = lowest < 0 ? shift + 1 / lowest : 0;
      // A shift close to an eigenvalue blurs the zero modes.
      if (passed > (cleared > 0 ? Math.max(cleared, shift / 100) : ZERO * typical)) {
        shift = Math.max(passed / 10, passed - 4 * (shift - passed));
        continue;
      }
      if (value <= 0) return 0;
      const estimate = shift + 1 / value;
      const uncertainty = 1 / value - 1 / (value + residual);
      // A shift near zero lets the zero modes' round-off into the estimate.
      if (uncertainty <= TOLERANCE * estimate && shift > estimate / 2) return estimate;
      cleared = shift;
      shift = Math.max(estimate - Math.max(uncertainty, CLOSEST_SHIFT * estimate), (shift + estimate) / 2);
    }
    return NaN;
  } finally {
    solver.dispose();
  }
}
