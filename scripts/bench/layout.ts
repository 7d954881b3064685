// Times the cutting of a model's regions into patches, in this process.
import fs from 'node:fs';
import { median } from 'd3-array';
import { loadModel } from '../../grammar/lowering/load.ts';
import { ignore } from '../../solver/diagnostics/diagnostic.ts';
import { laidOutModel } from '../../solver/geometry/regions/laid-out-model.ts';
import { range } from '../../solver/splines/tensor.ts';

const RUNS = 10;

/** In milliseconds. */
export interface LayoutTimes {
  patches: number;
  first: number;
  /** The median of the following runs. */
  later: number;
  /** For an outline that has just been laid out. */
  kept: number;
}

/** A `let` changes slightly from run to run, so that no layout is reused. */
export function timeLayout(path: string, [name, value]: [string, number]): LayoutTimes {
  const text = fs.readFileSync(path, 'utf8');
  const runs = [...range(RUNS), RUNS - 1].map((run) => {
    const { model } = loadModel(text, { path, set: { [name]: String(value * (1 + run / 1000)) } });
    const start = performance.now();
    const patches = laidOutModel(model, ignore).patches.length;
    return { patches, time: performance.now() - start };
  });
  const times = runs.map(({ time }) => time);
  return {
    patches: runs[0].patches,
    first: times[0],
    later: median(times.slice(1, RUNS))!,
    kept: times[RUNS],
  };
}
