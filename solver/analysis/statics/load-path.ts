import type { Variables } from '../../expression/expression.ts';
import { addMultiple, dot, largestMagnitude } from '../../linear/vectors.ts';
import type { SolveEvent } from '../../results/result.ts';
import type { System } from '../system.ts';
import { findJump, type PathPoint } from './limit-point.ts';
import { newton, type Attempt, type Outcome } from './newton.ts';

interface Data {
  prescribed: Float64Array;
  loads: Float64Array;
}

/** A converged state, with the data that held it. */
interface ConvergedState extends Data {
  t: number;
  coefficients: Float64Array;
  /** None at rest, before the first step. */
  variables?: Variables;
}

const KINDS = ['prescribed', 'loads'] as const;

/** The least share of a sudden change of the data that is brought in at once. */
const SMALLEST_SHARE = 1e-3;

/** Follows a nonlinear problem from one equilibrium to the next. */
export class LoadPath {
  /** The residuals of the last increment that converged. */
  residuals: number[] = [];
  /** When the path first jumped from a limit point to another branch. */
  jumpedAt: number | undefined;
  private system: System;
  private readonly isGuarded: boolean;
  private readonly smallestIncrement: number;
  private current: ConvergedState;
  private previous: ConvergedState | undefined;
  private increment = Infinity;

  constructor(system: System, isGuarded: boolean, smallestIncrement: number) {
    const zeros = new Float64Array(system.problem.constraints.size);
    this.system = system;
    this.isGuarded = isGuarded;
    this.smallestIncrement = smallestIncrement;
    this.current = { t: 0, coefficients: zeros, prescribed: zeros, loads: zeros };
  }

  get t(): number {
    return this.current.t;
  }

  get coefficients(): Float64Array {
    return this.current.coefficients;
  }

  /** Goes through these times, as far as it can. Returns the outcome of the last attempt, and tells `onPassing` of those before. */
  *follow(
    stops: readonly number[],
    variablesAt: (t: number) => Variables,
    onPassing: (outcome: Outcome) => void,
  ): Generator<SolveEvent, Outcome> {
    for (let index = 0; ; index++) {
      const outcome = yield* this.advance(stops[index], variablesAt);
      if (outcome.ending !== 'converged' || index === stops.length - 1) return outcome;
      onPassing(outcome);
    }
  }

  /** Brings the body to rest under other conditions, at the same time. `coefficients` are its state in their terms. */
  *switchTo(
    system: System,
    coefficients: Float64Array,
    variables: Variables,
  ): Generator<SolveEvent, Outcome> {
    const { constraints } = system.problem;
    Object.assign(system.past, this.system.past);
    const { t } = this;
    const prescribed = system.problem.prescribe(variables);
    const state = prescribed.slice();
    constraints.addExpanded(constraints.pick(coefficients), 1, state);
    const data = { prescribed, loads: system.loadsAt(state, variables) };
    this.system = system;
    this.current = { t, coefficients: state, variables, ...data };
    system.evaluate(state, variables, true);
    // The forces that were let go are a load, which is taken off.
    const held = { prescribed, loads: difference(data.loads, system.equilibrium(state, variables).residual) };
    const outcome = yield* this.easeIn(t, held, data, variables);
    this.previous = undefined;
    return outcome;
  }

  /** Goes on to time `end`, in smaller increments where it must. */
  private *advance(end: number, variablesAt: (t: number) => Variables): Generator<SolveEvent, Outcome> {
    for (;;) {
      const remaining = end - this.t;
      const parts = Math.max(1, Math.ceil(remaining / this.increment - 1e-9));
      const t = parts === 1 ? end : this.t + remaining / parts;
      const variables = variablesAt(t);
      const data = this.dataAt(variables);
      let outcome = yield* this.tryIncrement(t, data, this.attempts(data, variables), variablesAt);
      if (outcome.ending !== 'converged' && this.isGuarded) {
        const halfway = this.dataAt(variablesAt((this.t + t) / 2));
        // A pressure has followed the body since its load was recorded.
        const start = this.current.variables ? this.dataAt(this.current.variables) : this.current;
        if (isSudden(start, halfway, data)) {
          outcome = yield* this.easeIn(t, start, data, variables);
          if (outcome.ending !== 'converged') return outcome;
        }
      }
      if (outcome.ending === 'converged') {
        if (outcome.residuals.length <= (this.system.problem.character === 'plastic' ? 10 : 7))
          this.increment *= 2;
        if (t === end) return outcome;
      } else {
        this.increment = remaining / parts / 2;
        if (!this.isGuarded || this.increment < this.smallestIncrement) return outcome;
      }
    }
  }

  private dataAt(variables: Variables): Data {
    const { system, current } = this;
    return {
      prescribed: system.problem.prescribe(variables),
      loads: this.isGuarded ? system.loadsAt(current.coefficients, variables) : current.loads,
    };
  }

  /** Keeps the first attempt that converges. Given the data on the way, it also looks for a jump. */
  private *tryIncrement(
    t: number,
    data: Data,
    attempts: Iterable<Attempt>,
    variablesAt?: (t: number) => Variables,
  ): Generator<SolveEvent, Outcome> {
    const { system } = this;
    let outcome: Outcome | undefined;
    for (const attempt of attempts) {
      outcome = yield* this.iterate(t, attempt);
      if (outcome.ending !== 'converged') continue;
      const { residuals } = outcome;
      const end = { t, coefficients: attempt.coefficients };
      if (variablesAt && this.mayHaveJumped(end, residuals.length)) {
        this.jumpedAt = yield* this.jumpBefore(end, variablesAt);
        // The search has left its own states in the system.
        outcome = yield* this.iterate(t, { ...attempt, change: undefined });
        if (outcome.ending !== 'converged') continue;
        outcome.residuals = residuals;
      }
      system.settleNullModes(attempt.coefficients, attempt.variables);
      system.commit(attempt.coefficients, outcome.imbalance);
      this.residuals = residuals;
      this.previous = this.current;
      this.current = { t, coefficients: attempt.coefficients, variables: attempt.variables, ...data };
      break;
    }
    return outcome as Outcome;
  }

  /** Whether the body moved much faster than in the increment before or, in the first, was hard to bring to rest. */
  private mayHaveJumped(end: PathPoint, iterations: number): boolean {
    const { current, previous, system } = this;
    if (!system.problem.view.finiteStrain || this.jumpedAt !== undefined || iterations <= 3) return false;
    if (!previous) return iterations > 6;
    const speed = (a: PathPoint, b: PathPoint): number => this.distance(a, b) / (b.t - a.t);
    return !(speed(current, end) <= 2 * speed(previous, current));
  }

  private distance(a: PathPoint, b: PathPoint): number {
    return this.system.largestMotion(difference(a.coefficients, b.coefficients));
  }

  /** The time at which the motion up to `end` jumps, although the data do not. */
  private *jumpBefore(
    end: PathPoint,
    variablesAt: (t: number) => Variables,
  ): Generator<SolveEvent, number | undefined> {
    const { system, current } = this;
    const jump = yield* findJump(current, end, {
      distance: (a, b) => this.distance(a, b),
      solve: (from, t) => this.probe(from, t, variablesAt),
    });
    const isSwitched = jump && this.isSwitchedWithin(jump, end.t, variablesAt);
    // Supports that follow the body keep what they were last told.
    system.problem.prescribe(variablesAt(end.t));
    return isSwitched ? undefined : jump?.[0];
  }

  /** Whether the data themselves jump between two times, as measured by their change over the increment. */
  private isSwitchedWithin(
    jump: readonly number[],
    end: number,
    variablesAt: (t: number) => Variables,
  ): boolean {
    const { system, current } = this;
    const [start, before, after, last] = [current.t, ...jump, end].map((t) => [
      system.problem.prescribe(variablesAt(t)),
      system.loadsAt(current.coefficients, variablesAt(t)),
    ]);
    return KINDS.some(
      (_, kind) =>
        largestMagnitude(difference(after[kind], before[kind])) >
        0.05 * largestMagnitude(difference(last[kind], start[kind])),
    );
  }

  private *probe(
    from: PathPoint,
    t: number,
    variablesAt: (t: number) => Variables,
  ): Generator<SolveEvent, PathPoint | undefined> {
    const { problem } = this.system;
    const before = from === this.current ? this.current.prescribed : problem.prescribe(variablesAt(from.t));
    const change = difference(problem.prescribe(variablesAt(t)), before);
    const attempt = this.attemptFrom(from.coefficients, variablesAt(t), change, true);
    const { ending } = yield* this.iterate(t, attempt);
    return ending === 'converged' ? { t, coefficients: attempt.coefficients } : undefined;
  }

  private *iterate(t: number, attempt: Attempt): Generator<SolveEvent, Outcome> {
    const iterations = newton(this.system, attempt);
    let next = iterations.next();
    for (; !next.done; next = iterations.next()) yield { type: 'iteration', t, residuals: [...next.value] };
    return next.value;
  }

  /**
   * A shorter time step does not make a sudden change smaller, so it is brought in by shares. Those only lead
   * Newton's method to the end of the increment, and leave no history.
   */
  private *easeIn(t: number, start: Data, data: Data, variables: Variables): Generator<SolveEvent, Outcome> {
    const { system, current } = this;
    const motion = difference(data.prescribed, start.prescribed);
    const unloading = difference(start.loads, data.loads);
    let { coefficients } = current;
    let reached = 0;
    for (let share = 0.25; ;) {
      const next = Math.min(1, reached + share);
      const attempt = this.attemptFrom(
        coefficients,
        variables,
        motion.map((value) => (next - reached) * value),
      );
      system.withheld = next < 1 ? unloading.map((value) => (1 - next) * value) : undefined;
      const outcome = yield* next < 1 ? this.iterate(t, attempt) : this.tryIncrement(t, data, [attempt]);
      system.withheld = undefined;
      const hasConverged = outcome.ending === 'converged';
      share = (next - reached) * (hasConverged ? 2 : 0.25);
      if (hasConverged ? next === 1 : share < SMALLEST_SHARE) return outcome;
      if (hasConverged) [coefficients, reached] = [attempt.coefficients, next];
    }
  }

  private attemptFrom(
    start: Float64Array,
    variables: Variables,
    change?: Float64Array,
    isGuarded = this.isGuarded,
  ): Attempt {
    const isPlastic = this.system.problem.character === 'plastic';
    return {
      coefficients: start.slice(),
      variables,
      change: change && largestMagnitude(change) > 0 ? change : undefined,
      damping: !isGuarded ? 'none' : isPlastic ? 'search' : 'admissible',
      maxIterations: !isGuarded ? 50 : isPlastic ? 30 : 16,
    };
  }

  /** From the extrapolated state, while the data keep their direction; then from the last converged one. */
  private *attempts(data: Data, variables: Variables): Generator<Attempt> {
    const { current, previous, isGuarded } = this;
    const change = difference(data.prescribed, current.prescribed);

    const ratio = isGuarded && previous ? continuation(previous, current, data) : undefined;
    if (previous && ratio !== undefined) {
      // The unknowns are extrapolated, and the prescribed part is exact.
      const coefficients = current.coefficients.map((value, dof) => value + change[dof]);
      addMultiple(coefficients, ratio, difference(current.coefficients, previous.coefficients));
      addMultiple(coefficients, -ratio, difference(current.prescribed, previous.prescribed));
      yield this.attemptFrom(coefficients, variables);
    }
    yield this.attemptFrom(current.coefficients, variables, change);
  }
}

function difference(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, index) => value - b[index]);
}

/** Whether the data have made nearly all of their change by halfway, as when a load is switched on. */
function isSudden(start: Data, halfway: Data, end: Data): boolean {
  const [rest, whole] = [halfway, start].map((from) =>
    KINDS.map((kind) => largestMagnitude(difference(end[kind], from[kind]))),
  );
  return whole.some((change, kind) => rest[kind] < 0.01 * change);
}

/** How many times the last increment of the data the next one is, if it goes the same way. */
function continuation(previous: ConvergedState, current: ConvergedState, next: Data): number | undefined {
  const ratios: number[] = [];
  for (const kind of KINDS) {
    const last = difference(current[kind], previous[kind]);
    const coming = difference(next[kind], current[kind]);
    const [lastSquared, comingSquared] = [dot(last, last), dot(coming, coming)];
    if (lastSquared === 0 && comingSquared === 0) continue;
    if (!(dot(last, coming) > 0.9 * Math.sqrt(lastSquared * comingSquared))) return undefined;
    ratios.push(Math.sqrt(comingSquared / lastSquared));
  }
  const ratio = Math.min(...ratios);
  return ratio <= 2.5 && Math.max(...ratios) < 1.5 * ratio ? ratio : undefined;
}
