import { hasErrors, ModelError, SolveError, type Diagnostic } from '../diagnostics/diagnostic.ts';
import { formatNumber } from '../diagnostics/wording.ts';
import { stateVariable, type Variables } from '../expression/expression.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { codes as problemCodes } from '../problem/codes.ts';
import type { Problem, Setup } from '../problem/problem.ts';
import type { KeptStep } from '../results/kept-step.ts';
import { Recorder, type PictureOptions } from '../results/recorder.ts';
import type { SolveEvent } from '../results/result.ts';
import { codes } from './codes.ts';
import { geometryMoves, prepare, summaryOf } from './prepare.ts';
import { endTimeOf, scheduleOf, type Schedule } from './schedule.ts';
import { reportDoubts, stoppedAt } from './statics/failure.ts';
import { linearStep } from './statics/linear-statics.ts';
import { LoadPath } from './statics/load-path.ts';
import { System, type SystemOptions } from './system.ts';

export interface SteppingOptions extends Omit<SystemOptions, 'length'> {
  pictures?: PictureOptions;
  onKept?: (step: KeptStep) => void;
}

/** Runs a model through its steps. */
export class Stepping {
  private readonly options: SteppingOptions;
  private readonly schedule: Schedule;
  private readonly moves: boolean;
  private setup: Setup;
  private recorder: Recorder;
  private system: System | undefined;
  private problem: Problem;
  private variables: Variables;

  constructor(setup: Setup, problem: Problem, options: SteppingOptions) {
    this.setup = setup;
    this.problem = problem;
    this.options = options;
    this.variables = setup.variables;
    this.schedule = scheduleOf(setup.model, problem);
    this.moves = geometryMoves(setup.model);
    this.recorder = new Recorder(setup, problem, this.schedule.times.length, options.pictures);
  }

  *run(): Generator<SolveEvent> {
    const { setup, problem, schedule, options } = this;
    const geometry = summaryOf(setup.mesh.geometry);
    const picture = options.stopwatch.time('results', () => this.recorder.picture());
    yield { type: 'start', geometry, unknowns: problem.unknowns, endTime: endTimeOf(setup.model), picture };
    try {
      yield* problem.character === 'linear' ? this.runLinear(schedule) : this.runNonlinear(schedule);
    } finally {
      this.system?.dispose();
      this.problem.dispose?.();
    }
  }

  private *runLinear({ times }: Schedule): Generator<SolveEvent> {
    for (const [index, t] of times.entries()) {
      this.variables = { ...this.variables, t };
      if (this.moves && t > 0) this.followGeometry();
      const isNew = this.system?.problem !== this.problem;
      const system = this.systemOfProblem();
      const { coefficients, residuals } = linearStep(system, this.setup, this.variables, isNew);
      yield* this.finishStep(index, coefficients, residuals);
    }
  }

  private *runNonlinear({ times, isGuarded }: Schedule): Generator<SolveEvent> {
    const { setup, problem } = this;
    const system = this.systemOfProblem();
    const end = endTimeOf(setup.model);
    const path = new LoadPath(system, isGuarded, Math.min(end / 2000, end / times.length / 50));
    for (const [index, t] of times.entries()) {
      const reached = path.t;
      const increments = path.advance(t, (time) => ({ ...this.variables, t: time }));
      let next = increments.next();
      for (; !next.done; next = increments.next())
        yield { type: 'iteration', t: next.value.t, residuals: [...next.value.residuals] };
      const outcome = next.value;
      this.variables = { ...this.variables, t: path.t };

      if (outcome.ending !== 'converged') {
        if (path.t > reached) {
          system.evaluate(path.coefficients, this.variables, false);
          yield* this.finishStep(times.length - 1, path.coefficients, path.residuals);
        }
        throw stoppedAt(path.t, outcome, setup, problem, isGuarded);
      }
      reportDoubts(path.t, outcome, setup, system);
      yield* this.finishStep(index, path.coefficients, path.residuals);
    }
  }

  /** Records a step. Then advances the states in their order, each seeing the new values of those before it. */
  private *finishStep(index: number, coefficients: Float64Array, residuals: number[]): Generator<SolveEvent> {
    const { options, schedule, recorder } = this;
    const solution = this.problem.solution(this.systemOfProblem().equilibrium(coefficients, this.variables));
    const answers = recorder.answersFor(solution, this.variables);
    const step = options.stopwatch.time('results', () =>
      recorder.record(index, answers, residuals, this.moves),
    );
    if (options.onKept) {
      options.stopwatch.time('results', () => solution.detach?.());
      options.onKept({ setup: this.setup, problem: this.problem, solution, variables: this.variables });
    }
    yield { type: 'step', step };
    if (index === schedule.times.length - 1) return;

    const interval = schedule.times[index + 1] - schedule.times[index];
    for (const { name, rate, source } of this.setup.model.states) {
      const value = this.variables[stateVariable(name)] + interval * answers.valueOf(rate, this.variables);
      if (!Number.isFinite(value)) {
        const message = `The rate of ${name} is not finite at t = ${formatNumber(step.t)}. Look for a division by zero, or use more steps.`;
        throw problemCodes.fault('not-finite', source, message);
      }
      this.variables = { ...this.variables, [stateVariable(name)]: value };
    }
  }

  private systemOfProblem(): System {
    if (this.system?.problem !== this.problem) {
      const { options, problem, setup, moves } = this;
      const solver = { repeated: moves || problem.character !== 'linear', ...options.solver };
      this.system = new System(
        problem,
        { ...options, solver, length: setup.mesh.geometry.size },
        this.system,
      );
    }
    return this.system;
  }

  /** Builds the problem anew, on the geometry as it is now. */
  private followGeometry(): void {
    const { model, report } = this.setup;
    const found: Diagnostic[] = [];
    const { setup, plan } = this.options.stopwatch.time('setup', () =>
      prepare(model, this.variables, (each) => found.push(each)),
    );
    if (setup) found.push(...inversions(this.setup.mesh.geometry, setup.mesh.geometry));
    if (!setup || !plan || hasErrors(found)) {
      const fault = found.find(({ severity }) => severity === 'error') as Diagnostic;
      const moved = { ...fault, message: `At t = ${formatNumber(this.variables.t)}: ${fault.message}` };
      throw model.states.length > 0 ? new SolveError(moved) : new ModelError(moved);
    }
    setup.report = report;
    this.problem.dispose?.();
    this.setup = setup;
    this.problem = this.options.stopwatch.time('setup', () => plan.discretise());
    this.recorder = this.recorder.movedTo(setup, this.problem);
  }
}

/** A patch may pass through zero size between two steps, and be sound at both. */
function inversions(before: Geometry, after: Geometry): Diagnostic[] {
  return after.patches
    .filter(({ orientation }, patch) => orientation !== before.patches[patch].orientation)
    .map(({ name, source }) => {
      const message = `Patch ${name} has turned inside out since the last step. End sooner, or use more steps.`;
      return codes.error('patch-inverted', source, message);
    });
}

/** Throws a ModelError if the geometry moves under a problem that has a history. */
export function requireStillOrLinear({ model, block }: Setup, problem: Problem): void {
  if (problem.character === 'linear' || !geometryMoves(model)) return;
  const message =
    'The geometry depends on time or on a state, which only a linear model can follow. Prescribe the motion of a boundary instead.';
  throw codes.fault('moving-geometry', block.source, message);
}
