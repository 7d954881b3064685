import type { Variables } from '../../expression/expression.ts';
import type { Imbalance, System } from '../system.ts';

export interface Attempt {
  /** Changed in place. */
  coefficients: Float64Array;
  variables: Variables;
  /** The change of prescribed values that the first iteration is to bring in. */
  change?: Float64Array;
  /** `admissible` shortens a step only if it turns the body inside out; `search` also looks for least energy. */
  damping: 'none' | 'admissible' | 'search';
  maxIterations: number;
}

export interface Outcome {
  ending: 'converged' | 'inside out' | 'not finite' | 'diverged';
  residuals: number[];
  imbalance: Imbalance;
  /** It converged at once, or by one long stride, so no tangent near the equilibrium has been factorised. */
  isTangentStale?: boolean;
}

const TOLERANCE = 1e-10;
/** A residual this small that no longer falls is round-off, or the chatter of points at the yield surface. */
const STALLED_TOLERANCE = 1e-7;
/** The same two for each row, against the forces that meet in it. */
const [LOCAL_TOLERANCE, STALLED_LOCAL_TOLERANCE] = [1e-11, 1e-8];

/** Newton's method. It yields the residuals so far before each iteration. */
export function* newton(system: System, attempt: Attempt): Generator<number[], Outcome> {
  const { coefficients, variables, change } = attempt;
  const correction = new Float64Array(coefficients.length);
  const start = new Float64Array(coefficients.length);
  const residuals: number[] = [];
  let imbalance = system.evaluate(coefficients, variables, true, change);
  let hasTangent = true;
  let previous = Infinity;
  let previousLocal = Infinity;
  let least = Infinity;

  for (let iteration = 0; ; iteration++) {
    if (!Number.isFinite(imbalance.force))
      return { ending: imbalance.isAdmissible ? 'not finite' : 'inside out', residuals, imbalance };
    residuals.push(imbalance.norm);
    const isPending = iteration === 0 && change !== undefined;
    const scale = Math.max(imbalance.atWork, 1e-3 * system.past.forces);
    const isStalled =
      imbalance.force > previous / 4 && imbalance.force <= STALLED_TOLERANCE * scale + 100 * imbalance.noise;
    if (!isPending && (imbalance.force <= TOLERANCE * scale + imbalance.noise || isStalled)) {
      if (!imbalance.isAdmissible) return { ending: 'inside out', residuals, imbalance };
      const local = system.localImbalance(coefficients);
      if (local <= (local > previousLocal / 4 ? STALLED_LOCAL_TOLERANCE : LOCAL_TOLERANCE))
        return { ending: 'converged', residuals, imbalance, isTangentStale: previous > 1e-3 * scale };
      previousLocal = local;
    }
    const isLost = !imbalance.isAdmissible && attempt.damping !== 'none';
    if (isLost || iteration === attempt.maxIterations || imbalance.force > 1e12 * least + scale * 1e6) {
      return { ending: imbalance.isAdmissible ? 'diverged' : 'inside out', residuals, imbalance };
    }
    yield residuals;

    if (!hasTangent) system.evaluate(coefficients, variables, true);
    start.set(coefficients);
    if (isPending) start.forEach((value, dof) => (start[dof] = value + change[dof]));
    if (!Number.isFinite(system.correct(start, correction).residual))
      return { ending: 'diverged', residuals, imbalance };

    // Convergence is quadratic, so the tangent at the end of a short step will hardly be needed.
    hasTangent = imbalance.force > 1e-6 * scale;
    previous = imbalance.force;
    least = Math.min(least, previous);
    const moveTo = (length: number, withTangent: boolean): Imbalance => {
      for (let dof = 0; dof < start.length; dof++) coefficients[dof] = start[dof] + length * correction[dof];
      return system.evaluate(coefficients, variables, withTangent);
    };
    const initialSlope = system.slope();
    imbalance = moveTo(1, hasTangent);
    if (isPending || attempt.damping === 'none') continue;
    const shortened = shorten(system, moveTo, imbalance, attempt.damping === 'search' ? initialSlope : 0);
    if (shortened) [imbalance, hasTangent] = [shortened, false];
  }
}

/**
 * Halves a step until its end is admissible. Then, given a negative slope of the energy at its start, looks
 * by false position for where that slope has mostly gone. Gives nothing if the full step stands.
 */
function shorten(
  system: System,
  moveTo: (length: number, withTangent: boolean) => Imbalance,
  full: Imbalance,
  initialSlope: number,
): Imbalance | undefined {
  let imbalance = full;
  let length = 1;
  const isSound = (): boolean => imbalance.isAdmissible && Number.isFinite(imbalance.force);
  while (!isSound() && length > 0.01) imbalance = moveTo((length /= 2), false);

  const allowed = -0.5 * initialSlope;
  if (initialSlope < 0 && isSound() && system.slope() > allowed) {
    let low = { length: 0, slope: initialSlope };
    let high = { length, slope: system.slope() };
    for (let trial = 0; trial < 8; trial++) {
      const share = Math.min(0.9, Math.max(0.15, low.slope / (low.slope - high.slope)));
      length = low.length + share * (high.length - low.length);
      imbalance = moveTo(length, false);
      const slope = system.slope();
      if (!(Math.abs(slope) > allowed)) break;
      if (slope > 0) high = { length, slope };
      else low = { length, slope };
    }
  }
  return imbalance === full ? undefined : imbalance;
}
