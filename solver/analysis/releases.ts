// A boundary with `while` is let go once its condition fails, and stays so.
import { Program } from '../expression/compile.ts';
import type { Variables } from '../expression/expression.ts';
import { expressionsOf } from '../model/values.ts';
import type { Setup } from '../problem/problem.ts';
import { between } from '../splines/cells.ts';
import { range } from '../splines/tensor.ts';
import { codes } from './codes.ts';

/** Prime, so that no round frequency hides between them. */
const SAMPLES = 211;
/** Of a step: a release this near to its start or its end happens there. */
const SNAP = 1e-9;

export interface Release {
  /** The last time at which the condition holds. */
  t: number;
  /** With that boundary let go. */
  setup: Setup;
}

/** The first release from `start` to `end`. */
export function nextRelease(
  setup: Setup,
  start: number,
  end: number,
  variablesAt: (t: number) => Variables,
): Release | undefined {
  const { model } = setup;
  const times = model.boundaries.map(({ settings }) => {
    if (!settings.while || Object.keys(settings).length === 1) return Infinity;
    const program = new Program(expressionsOf(settings.while));
    const holds = (t: number): boolean => program.set(variablesAt(t)).run()[0] === 1;
    if (start === 0 && !holds(0)) {
      const message =
        'This condition fails at t = 0, so the boundary is let go at once and for good. To switch a load on later, write if(CONDITION, LOAD, 0).';
      setup.report(codes.warning('never-acts', settings.while.source, message));
    }
    return lastTimeOf(holds, start, end);
  });
  const t = Math.min(...times);
  if (t === Infinity) return undefined;
  // `while` stays, to tell that the boundary has been a support.
  const boundaries = model.boundaries.map((boundary, index) =>
    times[index] <= t + SNAP * (end - start)
      ? { ...boundary, settings: { while: boundary.settings.while } }
      : boundary,
  );
  return { t, setup: { ...setup, model: { ...model, boundaries } } };
}

/** Infinity if it holds throughout. */
function lastTimeOf(holds: (t: number) => boolean, start: number, end: number): number {
  const times = range(SAMPLES + 1).map((sample) => between([start, end], sample / SAMPLES));
  const failing = times.findIndex((t) => !holds(t));
  if (failing <= 0) return failing === 0 ? start : Infinity;
  let [low, high] = times.slice(failing - 1);
  for (let halving = 0; halving < 50; halving++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return [start, end].find((t) => Math.abs(low - t) <= SNAP * (end - start)) ?? low;
}
