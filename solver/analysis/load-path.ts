import type { Variables } from '../expression/expression.ts';
import { addMultiple, dot, largestMagnitude } from '../linear/vectors.ts';
import { newton, type Attempt, type Outcome } from './newton.ts';
import type { System } from './system.ts';

/** A converged state, with the data that held it. */
interface Station {
  t: number;
  coefficients: Float64Array;
  prescribed: Float64Array;
  loads: Float64Array;
}

export interface Progress {
  t: number;
  residuals: number[];
}

/** Follows a nonlinear problem from one equilibrium to the next. */
export class LoadPath {
  /** The residuals of the last increment that converged. */
  residuals: number[] = [];
  private readonly system: System;
  private readonly isGuarded: boolean;
  private readonly smallestIncrement: number;
  private current: Station;
  private previous: Station | undefined;
  private increment = Infinity;
  private pastForces = 0;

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

  /** Goes on to time `end`, in smaller increments where it must. Returns the outcome of the last attempt. */
  *advance(end: number, variablesAt: (t: number) => Variables): Generator<Progress, Outcome> {
    for (;;) {
      const remaining = end - this.t;
      const parts = Math.max(1, Math.ceil(remaining / this.increment - 1e-9));
      const t = parts === 1 ? end : this.t + remaining / parts;
      const outcome = yield* this.tryIncrement(t, variablesAt(t));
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

  private *tryIncrement(t: number, variables: Variables): Generator<Progress, Outcome> {
    const { system, current } = this;
    const prescribed = system.problem.prescribe(variables);
    const loads = this.isGuarded ? system.loadsAt(current.coefficients, variables) : current.loads;
    let outcome: Outcome | undefined;
    for (const attempt of this.attempts({ prescribed, loads }, variables)) {
      const iterations = newton(system, attempt);
      let next = iterations.next();
      for (; !next.done; next = iterations.next()) yield { t, residuals: next.value };
      outcome = next.value;
      if (outcome.ending !== 'converged') continue;
      system.problem.commit?.();
      this.residuals = outcome.residuals;
      this.pastForces = Math.max(this.pastForces, outcome.misfit.atWork);
      this.previous = current;
      this.current = { t, coefficients: attempt.coefficients, prescribed, loads };
      break;
    }
    return outcome as Outcome;
  }

  /** From the extrapolated state, while the data keep their direction; then from the last converged one. */
  private *attempts(data: Pick<Station, 'prescribed' | 'loads'>, variables: Variables): Generator<Attempt> {
    const { current, previous, isGuarded, pastForces } = this;
    const isPlastic = this.system.problem.character === 'plastic';
    const damping = !isGuarded ? 'none' : isPlastic ? 'search' : 'admissible';
    const common = {
      variables,
      damping,
      pastForces,
      maxIterations: !isGuarded ? 50 : isPlastic ? 30 : 16,
    } as const;
    const change = difference(data.prescribed, current.prescribed);

    const ratio = isGuarded && previous ? continuation(previous, current, data) : undefined;
    if (previous && ratio !== undefined) {
      // The unknowns are extrapolated, and the prescribed part is exact.
      const coefficients = current.coefficients.map((value, dof) => value + change[dof]);
      addMultiple(coefficients, ratio, difference(current.coefficients, previous.coefficients));
      addMultiple(coefficients, -ratio, difference(current.prescribed, previous.prescribed));
      yield { ...common, coefficients };
    }
    yield {
      ...common,
      coefficients: current.coefficients.slice(),
      change: largestMagnitude(change) > 0 ? change : undefined,
    };
  }
}

function difference(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, index) => value - b[index]);
}

/** How many times the last increment of the data the next one is, if it goes the same way. */
function continuation(
  previous: Station,
  current: Station,
  next: Pick<Station, 'prescribed' | 'loads'>,
): number | undefined {
  const ratios: number[] = [];
  for (const kind of ['prescribed', 'loads'] as const) {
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
