import { attempt } from '../diagnostics/diagnostic.ts';
import { formatNumber } from '../diagnostics/wording.ts';
import type { Expr, Variables } from '../expression/expression.ts';
import { moved, norm } from '../geometry/vectors.ts';
import type { Output } from '../model/model.ts';
import { notFinite } from '../problem/not-finite.ts';
import type { Balance, Problem, Setup, Solution } from '../problem/problem.ts';
import { codes } from './codes.ts';
import { errorNorms } from './error-norms.ts';
import type { Indication } from './indicator/indicator.ts';
import { Queries } from './queries.ts';
import type { Picture, Step } from './result.ts';
import { Sampler } from './sampler.ts';
import { SmallStrainCheck } from './small-strain.ts';
import { SoftPinCheck } from './soft-pins.ts';

/** Single precision serves a page; a file should have double. */
export type PictureOptions = 'single' | 'double';

/** One step's solution, and the values of expressions in its results. */
export interface Answers {
  solution: Solution;
  variables: Variables;
  /** The queries are answered as of the step, whatever variables the rest of the expression sees. */
  valueOf(expr: Expr, variables?: Variables): number;
}

/** Turns the solutions of one problem into steps of the result. */
export class Recorder {
  private readonly setup: Setup;
  private readonly problem: Problem;
  private readonly steps: number;
  private readonly pictures: PictureOptions | undefined;
  private readonly queries: Queries;
  private origin: number[];
  private smallStrain: SmallStrainCheck | undefined;
  private softPins: SoftPinCheck | undefined;
  private lazySampler: Sampler | undefined;

  constructor(setup: Setup, problem: Problem, steps: number, pictures?: PictureOptions) {
    this.setup = setup;
    this.problem = problem;
    this.steps = steps;
    this.pictures = pictures;
    this.queries = new Queries(setup, problem);
    const [x, y, z = 0] = setup.mesh.geometry.centre;
    this.origin = [x, y, z];
  }

  /** For the same model on its moved geometry, with the same origin of its pictures. */
  movedTo(setup: Setup, problem: Problem): Recorder {
    const recorder = new Recorder(setup, problem, this.steps, this.pictures);
    recorder.origin = this.origin;
    return recorder;
  }

  picture(): Picture | undefined {
    return this.sampler()?.picture();
  }

  answersFor(solution: Solution, variables: Variables): Answers {
    return { solution, variables, valueOf: this.queries.evaluatorFor(solution, variables) };
  }

  /** An output at fault is reported and left out, so that the rest of the step is not lost. */
  record(index: number, answers: Answers, residuals: number[], hasMoved: boolean): Step {
    const { solution, variables } = answers;
    const { model, block, report } = this.setup;
    const isLast = index === this.steps - 1;
    this.queries.evaluators.extrema.peaks.isLastStep = isLast;
    const outputs = model.outputs.flatMap((output) => {
      const value = attempt(report, () => outputValue(output, answers));
      return value === undefined ? [] : [[output.name, value]];
    });
    const step: Step = {
      t: variables.t,
      residuals,
      outputs: Object.fromEntries(outputs),
      balance: solution.balance(),
    };
    const places = model.outputs.flatMap(({ name, value }) => {
      const place = Object.hasOwn(step.outputs, name) && this.queries.placeOf([value].flat());
      return place ? [[name, place]] : [];
    });
    if (places.length > 0) step.places = Object.fromEntries(places);
    this.smallStrain ??= new SmallStrainCheck(this.setup, this.problem.view);
    this.smallStrain.check(solution, variables);
    this.softPins ??= new SoftPinCheck(this.setup, this.problem.view);
    this.softPins.check(solution, variables);
    const { nullModes, tolerances } = this.problem;
    if (step.balance && step.balance.mismatch > (tolerances?.balance ?? 1e-5) && nullModes.length === 0) {
      const message =
        `The reactions miss the loads by ${formatNumber(100 * missedShare(step.balance), 2)} %, so round-off has spoiled the result. ` +
        'Look for a very slender part, or an extreme contrast of stiffness.';
      report(codes.warning('unbalanced-result', block.source, message));
    }

    if (isLast) step.errors = errorNorms(this.queries.view, this.queries.evaluators, solution, variables);
    const sampler = this.sampler();
    if (sampler && (isLast || index % sampler.frameInterval === 0))
      step.frame = sampler.frame(solution, variables, hasMoved);
    return step;
  }

  addIndication(step: Step, indication: Indication): void {
    step.errorShare = indication.share;
    if (step.frame) this.sampler()?.drawIndication(step.frame, indication);
  }

  private sampler(): Sampler | undefined {
    if (this.pictures)
      this.lazySampler ??= new Sampler(this.setup, this.queries, this.steps, this.pictures, this.origin);
    return this.lazySampler;
  }
}

/** Of the loads' resultant, where they have one. The forces at work include those of a clamp's moment, which are far larger. */
function missedShare({ loads, reactions, mismatch }: Balance): number {
  const share = norm(moved(loads, 1, reactions)) / norm(loads);
  return share < 1000 ? share : mismatch;
}

function outputValue({ name, value, source }: Output, answers: Answers): number | number[] {
  const values = [value].flat().map((expr) => answers.valueOf(expr));
  if (!values.every(Number.isFinite)) throw notFinite(name, source, { t: answers.variables.t });
  return Array.isArray(value) ? values : values[0];
}
