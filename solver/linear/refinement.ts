import { gmres } from './gmres.ts';
import type { SolveQuality } from './linear-solver.ts';
import { addMultiple, dot, norm, type Operator } from './vectors.ts';

/** What round-off leaves of the residual of an equilibrated system, relative to |x| + |b|. */
const ROUND_OFF = 4 * Number.EPSILON;
/** A stalled residual within this factor of round-off is not worth a Krylov method. */
const NEARLY = 16;
const MAX_STEPS = 16;
const MAX_KRYLOV_CYCLES = 4;
/** A plain step must shrink the residual by this much to earn another. */
const GOOD_RATE = 0.1;
/** Any step must shrink it by this much to be taken. */
const USEFUL_RATE = 0.5;
/** An estimate this small, made before the last step, is not worth a solve to sharpen. */
const NEGLIGIBLE_ERROR = 1e-9;
/** The energy that round-off alone may give a vector of unit length. */
const NULL_ENERGY = 1e-14;

/** What an iterative inverse aims for at first. The next step then both finishes the work and measures the error. */
const FIRST_TOLERANCE = 1e-10;

type Approximation = (b: Float64Array, x: Float64Array, tolerance: number) => void;

/** Turns an approximate inverse of an equilibrated matrix into solutions at round-off, and judges them. */
export class Refinement {
  private readonly multiply: Operator;
  private readonly approximate: Approximation;
  private readonly correction: Float64Array;
  private readonly trial: Float64Array;
  private residual: Float64Array;
  private trialResidual: Float64Array;
  /** The length of the residual. */
  private left = 0;
  private error = 0;

  constructor(size: number, multiply: Operator, approximate: Approximation) {
    this.multiply = multiply;
    this.approximate = approximate;
    this.correction = new Float64Array(size);
    this.trial = new Float64Array(size);
    this.residual = new Float64Array(size);
    this.trialResidual = new Float64Array(size);
  }

  /** b must not be zero. */
  solve(b: Float64Array, x: Float64Array, estimatesError: boolean): SolveQuality {
    const load = norm(b);
    const floor = (): number => ROUND_OFF * (norm(x) + load);
    const approximate: Operator = (input, output) =>
      this.approximate(input, output, 0.5 * Math.min(floor() / this.left, GOOD_RATE));
    this.approximate(b, x, FIRST_TOLERANCE);
    this.left = this.measure(b, x, this.residual);

    let cycles = 0;
    for (let step = 0; step < MAX_STEPS; step++) {
      if (!estimatesError && this.left <= floor()) break;
      approximate(this.residual, this.correction);
      if (this.left <= floor()) {
        this.error = this.estimateError(b, x, dot(this.correction, this.residual));
        break;
      }
      const rate = this.tryCorrection(b, x);
      if (this.left <= floor() && this.error < NEGLIGIBLE_ERROR) break;
      if (rate < GOOD_RATE) continue;
      if (!(this.left > NEARLY * floor()) || cycles++ === MAX_KRYLOV_CYCLES) break;
      gmres(this.multiply, approximate, this.residual, this.correction, floor());
      const plainError = this.error;
      if (this.tryCorrection(b, x) < USEFUL_RATE) continue;
      this.error = plainError;
      break;
    }
    const { left, error } = this;
    return Number.isFinite(left + error)
      ? { residual: left / load, error }
      : { residual: Infinity, error: Infinity };
  }

  private measure(b: Float64Array, x: Float64Array, residual: Float64Array): number {
    this.multiply(x, residual);
    for (let row = 0; row < b.length; row++) residual[row] = b[row] - residual[row];
    return norm(residual);
  }

  /**
   * Returns the factor by which the correction changes the residual, and takes it only if that is useful:
   * one that gains nothing may still add a vast null vector.
   */
  private tryCorrection(b: Float64Array, x: Float64Array): number {
    const { trial, correction, residual, trialResidual } = this;
    trial.set(x);
    addMultiple(trial, 1, correction);
    const length = this.measure(b, trial, trialResidual);
    this.error = this.estimateError(b, x, dot(correction, residual) - dot(correction, trialResidual));
    const rate = length / this.left;
    if (rate < USEFUL_RATE) {
      x.set(trial);
      [this.residual, this.trialResidual, this.left] = [trialResidual, residual, length];
    }
    return rate;
  }

  /**
   * The length of the correction d beside x. Where its energy d A d shows d to be a null vector, which is
   * no error, the energy takes the place of the length.
   */
  private estimateError(b: Float64Array, x: Float64Array, energy: number): number {
    const length = norm(this.correction);
    const byLength = length / (norm(x) || 1);
    if (Math.abs(energy) > NULL_ENERGY * length * length) return byLength;
    let work = 0;
    for (let row = 0; row < b.length; row++) work += Math.abs(b[row] * x[row]);
    const byEnergy = Math.sqrt(Math.abs(energy) / work);
    return byEnergy < byLength ? byEnergy : byLength;
  }
}
