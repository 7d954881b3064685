import { conditionsOf, dataOf } from '../conditions/conditions.ts';
import {
  attempt,
  type Diagnostic,
  hasErrors,
  ignore,
  ModelError,
  type Report,
  SolveError,
} from '../diagnostics/diagnostic.ts';
import { formatNumber } from '../diagnostics/wording.ts';
import { stateVariable, usesVariable, type Variables } from '../expression/expression.ts';
import { codes as geometryCodes } from '../geometry/codes.ts';
import type { Geometry } from '../geometry/geometry.ts';
import type { Model } from '../model/model.ts';
import { geometryMoves } from '../model/values.ts';
import { codes as problemCodes } from '../problem/codes.ts';
import type { Problem, Setup } from '../problem/problem.ts';
import type { Indication } from '../results/indicator/indicator.ts';
import { MeshCheck } from '../results/indicator/mesh-check.ts';
import type { KeptStep } from '../results/kept-step.ts';
import { reportNoLoad } from '../results/no-load.ts';
import { Recorder, type Answers, type PictureOptions } from '../results/recorder.ts';
import type { GeometrySummary, SolveEvent } from '../results/result.ts';
import { between } from '../splines/cells.ts';
import { codes } from './codes.ts';
import { planOf, setUp } from './prepare.ts';
import { endTimeOf, scheduleOf, type Schedule } from './schedule.ts';
import { LoadHistory } from './load-history.ts';
import { StateAccuracy } from './state-accuracy.ts';
import { StateDrift } from './state-drift.ts';
import { System, type SystemOptions } from './system.ts';

/** The golden section, which no whole number of cycles lands on. */
const WITHIN_STEP = (3 - Math.sqrt(5)) / 2;

export interface SteppingOptions extends Omit<SystemOptions, 'length'> {
  pictures?: PictureOptions;
  onKept?: (step: KeptStep) => void;
  onIndication?: (indication: Indication) => void;
}

/** An entry of the table of analyses. */
export interface Analysis {
  applies(problem: Problem, model: Model): boolean;
  /** Throws a ModelError for what it cannot do. */
  check?(setup: Setup): void;
  run(stepping: Stepping): Generator<SolveEvent>;
}

/** The state of a solve as the analyses take it through its steps, and the record of each step. */
export class Stepping {
  readonly schedule: Schedule;
  setup: Setup;
  variables: Variables;
  private readonly options: SteppingOptions;
  private readonly moves: boolean;
  private readonly finalOffset: Float64Array | undefined;
  private readonly accuracy: StateAccuracy;
  private readonly meshCheck = new MeshCheck();
  private drift: StateDrift | undefined;
  private recorder: Recorder;
  private lastSystem: System | undefined;
  private problem: Problem;
  private wasLoaded = false;
  /** The variables of the last step, once the states have been advanced beyond it. */
  private lastStep: Variables | undefined;

  /** `finalOffset` is what the problem prescribes at the end, if a check has found that already. */
  constructor(setup: Setup, problem: Problem, options: SteppingOptions, finalOffset?: Float64Array) {
    this.setup = setup;
    this.problem = problem;
    this.options = options;
    this.finalOffset = finalOffset;
    this.variables = setup.variables;
    this.schedule = scheduleOf(setup.model, problem);
    this.accuracy = new StateAccuracy(setup.model.states.length);
    this.moves = geometryMoves(setup.model);
    this.recorder = new Recorder(setup, problem, this.schedule.times.length, options.pictures);
  }

  *run(analyses: readonly Analysis[], geometry: GeometrySummary): Generator<SolveEvent> {
    const { setup, problem, options } = this;
    const picture = options.stopwatch.time('results', () => this.recorder.picture());
    yield { type: 'start', geometry, unknowns: problem.unknowns, endTime: endTimeOf(setup.model), picture };
    try {
      for (const analysis of analyses) yield* analysis.run(this);
      if (!this.wasLoaded) reportNoLoad(setup);
    } finally {
      this.lastSystem?.dispose();
      this.problem.dispose?.();
    }
  }

  moveTo(t: number): void {
    this.variables = { ...this.variables, t };
    if (this.moves && t > 0) this.followGeometry();
  }

  /** Within the coming step. Where a boundary may be let go there, the states run linearly through it. */
  variablesAt(t: number): Variables {
    const { variables, lastStep } = this;
    if (!lastStep || !this.setup.model.boundaries.some(({ settings }) => settings.while))
      return { ...variables, t };
    const share = (t - lastStep.t) / this.schedule.times[1];
    const entries = Object.entries(variables).map(([name, value]) => [
      name,
      between([lastStep[name], value], share),
    ]);
    return { ...Object.fromEntries(entries), t };
  }

  /** Goes on under other conditions. A nonlinear problem keeps its history, and gives its state in the new terms. */
  changeTo(setup: Setup, coefficients?: Float64Array): Float64Array | undefined {
    const carried = coefficients && this.problem.under!(setup, coefficients);
    this.adopt(setup, carried?.problem ?? planOf(setup).discretise());
    return carried?.coefficients;
  }

  /** The constraints' offset at this time. */
  prescribed(): Float64Array {
    const isEnd = this.variables.t === endTimeOf(this.setup.model);
    return isEnd && this.finalOffset ? this.finalOffset.slice() : this.problem.prescribe(this.variables);
  }

  /** Records a step. Then advances the states in their order, each seeing the new values of those before it. */
  *finishStep(index: number, coefficients: Float64Array, residuals: number[]): Generator<SolveEvent> {
    const { options, schedule, recorder } = this;
    const equilibrium = this.system.equilibrium(coefficients, this.variables);
    const solution = this.problem.solution(equilibrium);
    this.wasLoaded ||= residuals[0] > 0 || coefficients.some((value) => value !== 0);
    const answers = recorder.answersFor(solution, this.variables);
    const step = options.stopwatch.time('results', () =>
      recorder.record(index, answers, residuals, this.moves),
    );
    const isLast = index === schedule.times.length - 1;
    const indication = options.stopwatch.time('results', () =>
      this.meshCheck.see(this.setup, this.problem, equilibrium, isLast),
    );
    if (indication) {
      recorder.addIndication(step, indication);
      options.onIndication?.(indication);
    }
    if (options.onKept) {
      options.stopwatch.time('results', () => solution.detach?.());
      options.onKept({ setup: this.setup, problem: this.problem, solution, variables: this.variables });
    }
    yield { type: 'step', step };
    const { times } = schedule;
    if (this.setup.model.states.length > 0) (this.drift ??= this.newDrift()).observe(answers);
    if (index < times.length - 1) this.advanceStates(answers, times[index + 1] - times[index]);
    else if (this.setup.model.states.length > 0 && step.t === times[index]) this.judgeStates(answers);
  }

  private newDrift(): StateDrift {
    const { states } = this.setup.model;
    const conditions = attempt(ignore, () => conditionsOf(this.setup));
    const data = conditions && dataOf(conditions).flatMap(({ exprs }) => exprs);
    const isSteady = data !== undefined && !this.moves && !usesVariable(data, ['t']);
    return new StateDrift(states, isSteady && states.length === 1 && this.problem.character !== 'plastic');
  }

  private judgeStates(answers: Answers): void {
    const { setup, variables, accuracy } = this;
    setup.model.states.forEach(({ name, rate }, state) =>
      accuracy.observe(state, variables[stateVariable(name)], [answers.valueOf(rate, variables)]),
    );
    const steps = this.schedule.times.length - 1;
    accuracy.report(setup, steps, variables.t / steps, this.drift!.largest);
    // A formulation with its own reading of `exact` may have data that the usual one lacks.
    const conditions = attempt(ignore, () => conditionsOf(setup));
    if (conditions)
      new LoadHistory(setup, conditions, steps).reportSkippedPeaks(this.schedule.times, variables);
  }

  private advanceStates(answers: Answers, interval: number): void {
    const { t } = this.variables;
    if (this.setup.model.states.length > 0) this.lastStep = this.variables;
    for (const [state, { name, rate, source }] of this.setup.model.states.entries()) {
      const start = this.variables[stateVariable(name)];
      // The rate is also read within the step, where a cycle in t may hide.
      const rates = [t, t + WITHIN_STEP * interval].map((time) =>
        answers.valueOf(rate, { ...this.variables, t: time }),
      );
      this.accuracy.observe(state, start, rates);
      const value = start + interval * rates[0];
      if (!Number.isFinite(value)) {
        const message = `The rate of ${name} is not finite at t = ${formatNumber(t)}. Look for a division by zero, or use more steps.`;
        throw problemCodes.fault('not-finite', source, message);
      }
      this.variables = { ...this.variables, [stateVariable(name)]: value };
    }
  }

  get system(): System {
    const { options, problem, setup, moves, lastSystem } = this;
    if (lastSystem?.problem === problem) return lastSystem;
    const solver = { repeated: moves || problem.character !== 'linear', ...options.solver };
    const length = setup.mesh.geometry.size;
    return (this.lastSystem = new System(problem, { ...options, solver, length }, lastSystem));
  }

  /** Builds the problem anew, on the geometry as it is now. */
  private followGeometry(): void {
    const { model, report } = this.setup;
    const found: Diagnostic[] = [];
    const note: Report = (diagnostic) => found.push(diagnostic);
    const built = this.options.stopwatch.time('setup', () => setUp(model, this.variables, note)).setup;
    const setup = built && { ...built, report };
    const plan = setup && attempt(note, () => planOf(setup));
    if (setup) found.push(...inversions(this.setup.mesh.geometry, setup.mesh.geometry));
    if (!setup || !plan || hasErrors(found)) {
      const fault = found.find(({ severity }) => severity === 'error') as Diagnostic;
      const moved = { ...fault, message: `At t = ${formatNumber(this.variables.t)}: ${fault.message}` };
      throw model.states.length > 0 ? new SolveError(moved) : new ModelError(moved);
    }
    for (const each of found) if (each.severity === 'warning') report(each);
    this.adopt(
      setup,
      this.options.stopwatch.time('setup', () => plan.discretise()),
    );
  }

  private adopt(setup: Setup, problem: Problem): void {
    this.problem.dispose?.();
    this.setup = setup;
    this.problem = problem;
    this.recorder = this.recorder.movedTo(setup, problem);
  }
}

/** A patch may pass through zero size between two steps, and be sound at both. */
function inversions(before: Geometry, after: Geometry): Diagnostic[] {
  if (after.patches.length !== before.patches.length) {
    const message =
      'The end of a join of unlike sides has reached or passed a corner, which changes the layout of the mesh. End sooner.';
    return [geometryCodes.error('sides-mismatch', after.patches[0].source, message)];
  }
  return after.patches
    .filter(({ orientation }, patch) => orientation !== before.patches[patch].orientation)
    .map(({ name, source }) => {
      const message = `Patch ${name} has turned inside out since the last step. End sooner, or use more steps.`;
      return codes.error('patch-inverted', source, message);
    });
}
