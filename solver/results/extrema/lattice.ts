import { invert3 } from '../../materials/matrix3.ts';
import { stridesOf } from '../../splines/tensor.ts';

/** Values that differ by less than this share are level. */
const LEVEL = 1e-10;

/**
 * Values on a tensor grid, first direction fastest. Along each direction the points come in runs of equal length,
 * one for each element, and are evenly spaced within a run. A run has one point, or at least three.
 */
export class Lattice {
  readonly values: Float64Array;
  private readonly counts: readonly number[];
  private readonly runs: readonly number[];
  private readonly strides: number[];

  constructor(values: Float64Array, counts: readonly number[], runs = counts) {
    this.values = values;
    this.counts = counts;
    this.runs = runs;
    this.strides = stridesOf(counts);
  }

  indicesOf(point: number): number[] {
    return this.counts.map((count, k) => Math.floor(point / this.strides[k]) % count);
  }

  /** The first of the highest points. */
  highest(): number {
    const { values } = this;
    let best = 0;
    for (let point = 1; point < values.length; point++) if (values[point] > values[best]) best = point;
    return best;
  }

  /**
   * Whether no neighbour in its element is higher. Of equal neighbours, the first counts. So does every point on the
   * rim of a plateau, beside which a crest may hide: round-off must not choose among those.
   */
  isSummit(point: number): boolean {
    const { values, runs, strides } = this;
    let [before, after] = [-Infinity, -Infinity];
    for (let k = 0; k < runs.length; k++) {
      const place = this.placeOf(point, k);
      if (place > 0) before = Math.max(before, values[point - strides[k]]);
      if (place + 1 < runs[k]) after = Math.max(after, values[point + strides[k]]);
    }
    const value = values[point];
    if (!(before >= value || after > value)) return true;
    const noise = LEVEL * Math.abs(value);
    return Math.max(before, after) <= value + noise && this.rise(point).most > noise;
  }

  /** How much higher than a summit the function may be between the points: likely by a parabola, at most by a kink. */
  rise(point: number): { likely: number; most: number } {
    const { values, runs, strides } = this;
    let [likely, most] = [0, 0];
    runs.forEach((run, k) => {
      if (run === 1) return;
      const shift = this.shiftInwards(point, k);
      const [before, middle, after] = [-1, 0, 1].map((step) => values[point + (shift + step) * strides[k]]);
      const bend = before - 2 * middle + after;
      const slope = (after - before) / 2 - shift * bend;
      const fallsInwards = shift * slope < -2 * Math.abs(bend);
      if (!Number.isFinite(bend) || fallsInwards) return;
      most += Math.abs(bend) / 2;
      if (bend < 0 && shift * slope >= 0) likely += slope ** 2 / (-2 * bend);
    });
    return { likely, most };
  }

  /** Newton's step from a point to the top of its quadratic, in spacings. It keeps to the borders that the point is on. */
  newtonStep(point: number): number[] | undefined {
    const { values, runs, strides } = this;
    const free = [...runs.keys()].filter((k) => runs[k] > 1 && this.shiftInwards(point, k) === 0);
    if (free.length === 0) return undefined;
    const at = (offset: number): number => values[point + offset] - values[point];
    const hessian = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
    for (const i of free) {
      for (const j of free) {
        const [a, b] = [strides[i], strides[j]];
        hessian[3 * i + j] = i === j ? at(a) + at(-a) : (at(a + b) + at(-a - b) - at(a - b) - at(b - a)) / 4;
      }
    }
    const inverse = new Float64Array(9);
    invert3(hessian, inverse);
    const step = runs.map((_, i) =>
      free.reduce((sum, j) => sum - (inverse[3 * i + j] * (at(strides[j]) - at(-strides[j]))) / 2, 0),
    );
    return step.every(Number.isFinite) ? step : undefined;
  }

  private placeOf(point: number, k: number): number {
    return Math.floor(point / this.strides[k]) % this.runs[k];
  }

  /** The step to the nearest point that has neighbours on both sides. */
  private shiftInwards(point: number, k: number): number {
    const place = this.placeOf(point, k);
    return Number(place === 0) - Number(place === this.runs[k] - 1);
  }
}
