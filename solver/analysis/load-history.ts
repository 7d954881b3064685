import { max } from 'd3-array';
import { dataOf, type Conditions } from '../conditions/conditions.ts';
import { Program } from '../expression/compile.ts';
import { usesVariable, type Variables } from '../expression/expression.ts';
import type { Setup } from '../problem/problem.ts';
import { range } from '../splines/tensor.ts';
import { samplesOn } from './part-samples.ts';
import { reportCoarseSteps } from './schedule.ts';
import { TurnHistory } from './turn-history.ts';

/** Samples of the whole history, and the fewest of a step. Both are prime, so that no round frequency hides from them. */
const [SAMPLES, SAMPLES_PER_STEP] = [2003, 23];
/** A reversal by less than this share of a datum's size is none. */
const NEGLIGIBLE = 1e-3;
/** Of the largest component of a setting. */
const ROUND_OFF = 1e-12;
/** Increments of a plastic body between two reversals, since the data need not change in proportion there. */
const INCREMENTS_PER_LEG = 4;
/** The steps to advise between two reversals, and the share of a datum's size that steps may skip. */
const [STEPS_PER_LEG, SKIPPED] = [10, 0.1];

type Signal = (t: number) => number;

/** Finds where the supports and loads reverse between two steps. A body may yield, buckle or wind up on the way, so it is taken through those times. */
export class LoadHistory {
  private readonly setup: Setup;
  private readonly samples: number;
  private readonly steps: number;
  private readonly turns: TurnHistory;
  /** For each setting: each component at each of its places. */
  private readonly settings: Program[][];

  constructor(setup: Setup, conditions: Conditions, steps: number) {
    this.setup = setup;
    this.samples = Math.max(SAMPLES_PER_STEP, Math.ceil(SAMPLES / steps));
    this.steps = steps;
    this.turns = new TurnHistory(setup);
    this.settings = [...Map.groupBy(dataOf(conditions), ({ source }) => source).values()].map((data) =>
      data.flatMap(({ exprs, part }) => {
        const places = samplesOn(setup.mesh.geometry, part);
        const varying = exprs.filter((expr) => usesVariable([expr], ['t']));
        return varying.flatMap((expr) => places.map((place) => new Program([expr]).set(place)));
      }),
    );
  }

  /** The times to pass through on the way from `start`, ending with `end`. */
  stopsBetween(start: number, end: number, variables: Variables, isPlastic: boolean): number[] {
    const times = this.timesBetween(start, end);
    const reversals = this.signals(variables, times).flatMap((signal) => {
      const found = reversalsOf(signal, times);
      if (found.length > this.samples / 4) {
        const cause =
          'A support or a load reverses too often within one step to be followed, so the solve misses a part of its history.';
        reportCoarseSteps(this.setup, cause, found.length * this.steps * STEPS_PER_LEG);
      }
      return found;
    });
    const gap = 1e-4 * (end - start);
    const corners = [start];
    for (const t of [...reversals, ...this.turns.stopsAmong(times, variables)].sort((a, b) => a - b))
      if (t - corners[corners.length - 1] > gap && end - t > gap) corners.push(t);
    if (corners.length === 1) return [end];
    const increments = isPlastic ? INCREMENTS_PER_LEG : 1;
    const stops = corners.flatMap((from, leg) => {
      const length = (corners[leg + 1] ?? end) - from;
      return range(increments).map((part) => from + (length * part) / increments);
    });
    return [...stops.slice(1), end];
  }

  /** Warns of peaks that fall between the steps. A state sees the loads at the steps alone. */
  reportSkippedPeaks(stepTimes: readonly number[], variables: Variables): void {
    const intervals = stepTimes.slice(1).map((end, step) => this.timesBetween(stepTimes[step], end));
    for (const signal of this.signals(variables, intervals.flat())) {
      let [size, skipped] = [0, 0];
      for (const times of intervals) {
        const values = times.map((t) => signal(t));
        const ends = [values[0], values[this.samples]];
        const [low, high] = [Math.min(...values), Math.max(...values)];
        size = Math.max(size, -low, high);
        skipped = Math.max(skipped, high - Math.max(...ends), Math.min(...ends) - low);
      }
      if (!(skipped > SKIPPED * size)) continue;
      const legs = 1 + reversalsOf(signal, intervals.flat()).length;
      const cause =
        'A support or a load rises and falls between two steps, so the states miss that part of its history.';
      return reportCoarseSteps(this.setup, cause, Math.max(legs, this.steps) * STEPS_PER_LEG);
    }
  }

  private timesBetween(start: number, end: number): number[] {
    return range(this.samples + 1).map((index) => start + ((end - start) * index) / this.samples);
  }

  /** Each datum at each of its places, as a function of time, but for those that are round-off at all these times. */
  private signals(variables: Variables, times: readonly number[]): Signal[] {
    return this.settings.flatMap((programs) => {
      const signals = programs.map((program) => signalOf(program.set(variables)));
      const sizes = signals.map((signal) => max(times, (t) => Math.abs(signal(t))) ?? 0);
      const floor = ROUND_OFF * (max(sizes) ?? 0);
      return signals.filter((_, index) => sizes[index] > floor);
    });
  }
}

function signalOf(program: Program): Signal {
  const register = program.registerOf('t');
  return (t) => {
    program.registers[register] = t;
    return program.run()[0];
  };
}

function reversalsOf(signal: Signal, times: readonly number[]): number[] {
  const values = times.map((t) => signal(t));
  const threshold = NEGLIGIBLE * Math.max(...values.map(Math.abs));
  const reversals: number[] = [];
  let direction = 0;
  let extreme = 0;
  values.forEach((value, index) => {
    const change = value - values[extreme];
    if (direction * change > 0) extreme = index;
    else if (Math.abs(change) > threshold) {
      if (direction !== 0) {
        const height: Signal = (t) => direction * signal(t);
        reversals.push(peakOf(height, times[extreme], times[1] - times[0]));
      }
      [direction, extreme] = [Math.sign(change), index];
    }
  });
  return reversals;
}

/** Climbs from the highest sample in ever shorter strides, which also suits a kink or a jump. */
function peakOf(height: Signal, sample: number, spacing: number): number {
  let peak = sample;
  for (let stride = spacing / 2; stride > 1e-6 * spacing; stride /= 2) {
    const here = height(peak);
    peak = [peak - stride, peak + stride].find((t) => height(t) > here) ?? peak;
  }
  return peak;
}
