import { gmres } from './gmres.ts';
import type { SolveQuality } from './linear-solver.ts';
import { addMultiple, dot, norm, type Operator } from './vectors.ts';

/** What round-off leaves of the residual of an equilibrated system, relative to |x| + |b|. */
const ROUND_OFF = 4 * Number.EPSILON;
/** A stalled residual within this factor of round-off is not worth a Krylov method. */
const NEARLY = 16;
const MAX_STEPS = 12;
const MAX_KRYLOV_CYCLES = 4;
/** A plain step must shrink the residual by this much to earn another. */
const GOOD_RATE = 0.1;
/** An estimate this small, made before the last step, is not worth a solve to sharpen. */
const NEGLIGIBLE_ERROR = 1e-9;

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

  constructor(size: number, multiply: Operator, approximate: Approximation) {
    this.multiply = multiply;
    this.approximate = approximate;
    this.correction = new Float64Array(size);
    this.trial = new Float64Array(size);
    this.residual = new Float64Array(size);
    this.trialResidual = new Float64Array(size);
  }

  /** b must not be zero. */
  solve(b: Float64Array, x: Float64Array): SolveQuality {
    const { correction } = this;
    const load = norm(b);
    const floor = (): number => ROUND_OFF * (norm(x) + load);
    this.approximate(b, x, FIRST_TOLERANCE);
    let left = this.measure(b, x, this.residual);
    let error = Infinity;
    const tolerance = (): number => 0.5 * Math.min(floor() / left, GOOD_RATE);

    for (let step = 0; step < MAX_STEPS; step++) {
      this.approximate(this.residual, correction, tolerance());
      error = this.correctionError(b, x);
      if (left <= floor()) break;
      const before = left;
      left = this.tryCorrection(b, x, left);
      if (!(left < GOOD_RATE * before)) break;
      if (left <= floor() && error < NEGLIGIBLE_ERROR) break;
    }

    for (let cycle = 0; cycle < MAX_KRYLOV_CYCLES && left > NEARLY * floor(); cycle++) {
      const before = left;
      gmres(
        this.multiply,
        (input, output) => this.approximate(input, output, tolerance()),
        this.residual,
        correction,
        floor(),
      );
      error = this.correctionError(b, x);
      left = this.tryCorrection(b, x, left);
      if (!(left < 0.5 * before)) break;
      this.approximate(this.residual, correction, tolerance());
      error = this.correctionError(b, x);
    }
    return Number.isFinite(left + error)
      ? { residual: left / load, error }
      : { residual: Infinity, error: Infinity };
  }

  private measure(b: Float64Array, x: Float64Array, residual: Float64Array): number {
    this.multiply(x, residual);
    for (let row = 0; row < b.length; row++) residual[row] = b[row] - residual[row];
    return norm(residual);
  }

  /** Takes the correction if it lowers the residual, and returns the residual's length. */
  private tryCorrection(b: Float64Array, x: Float64Array, current: number): number {
    const { trial } = this;
    trial.set(x);
    addMultiple(trial, 1, this.correction);
    const length = this.measure(b, trial, this.trialResidual);
    if (!(length < current)) return current;
    x.set(trial);
    [this.residual, this.trialResidual] = [this.trialResidual, this.residual];
    return length;
  }

  /**
   * The size of the correction beside x. Measured by energy, it leaves out the null vectors of a singular
   * matrix, which are no error; the plain length serves where b does no work on x, as in pure constraint.
   */
  private correctionError(b: Float64Array, x: Float64Array): number {
    let work = 0;
    for (let row = 0; row < b.length; row++) work += Math.abs(b[row] * x[row]);
    const byLength = norm(this.correction) / norm(x);
    const byEnergy = Math.sqrt(Math.abs(dot(this.correction, this.residual)) / work);
    return byEnergy < byLength ? byEnergy : byLength;
  }
}
