import { crossProduct, dotProduct } from '../../../../solver/geometry/vectors.ts';
import type { Picture, Samples } from '../../../../solver/results/result.ts';
import { boundsOf, cachedBy, cornerOffsets, forEachCell, SIMPLICES } from './grid.ts';

/** A place in the body, as a weighted sum of the picture's points. */
export interface Location {
  points: number[];
  weights: number[];
}

export function valueAt({ points, weights }: Location, samples: Samples, width = 1, component = 0): number {
  let sum = 0;
  for (let index = 0; index < points.length; index++) {
    if (weights[index] !== 0) sum += weights[index] * samples[width * points[index] + component];
  }
  return sum;
}

export function positionAt(location: Location, positions: Samples): number[] {
  return [0, 1, 2].map((axis) => valueAt(location, positions, 3, axis));
}

/** Cells have straight edges, so a point on a curved boundary may lie outside them by this share of a cell. */
const SLACK = 0.05;
const CELLS_PER_BIN = 4;

function determinant(a: number[], b: number[], c: number[]): number {
  return dotProduct(a, crossProduct(b, c));
}

/** By Cramer's rule. Not finite in a simplex of no size. */
function barycentric(positions: Samples, points: number[], target: readonly number[]): number[] {
  const [x, y, z] = [positions[3 * points[0]], positions[3 * points[0] + 1], positions[3 * points[0] + 2]];
  const edge = (n: number): number[] => {
    const at = 3 * points[n];
    return [positions[at] - x, positions[at + 1] - y, positions[at + 2] - z];
  };
  const isSolid = points.length === 4;
  const [a, b, c] = [edge(1), edge(2), isSolid ? edge(3) : [0, 0, 1]];
  const offset = [target[0] - x, target[1] - y, target[2] - z];
  const volume = determinant(a, b, c);
  const [first, second] = [determinant(offset, b, c) / volume, determinant(a, offset, c) / volume];
  if (!isSolid) return [1 - first - second, first, second];
  const third = determinant(a, b, offset) / volume;
  return [1 - first - second - third, first, second, third];
}

/** Finds the cell that holds a point, through a regular array of bins. */
export class Locator {
  readonly #positions: Samples;
  readonly #dimension: 2 | 3;
  /** Each cell's first point, and the offsets of its corners. */
  readonly #firsts: number[] = [];
  readonly #offsets: number[][] = [];
  readonly #bins: (number[] | undefined)[];
  readonly #binCounts: number[];
  readonly #low: number[];
  readonly #binSize: number;

  constructor(positions: Samples, { grids, dimension }: Picture) {
    this.#positions = positions;
    this.#dimension = dimension;
    for (const grid of grids) {
      const offsets = cornerOffsets(grid, dimension);
      forEachCell(grid, (first) => {
        this.#firsts.push(first);
        this.#offsets.push(offsets);
      });
    }

    const { min, max, extent } = boundsOf(positions);
    const sides = max.map((value, axis) => value - min[axis]);
    const volume = sides
      .slice(0, dimension)
      .reduce((product, side) => product * Math.max(side, extent / 1000), 1);
    this.#low = min;
    this.#binSize = ((volume * CELLS_PER_BIN) / this.#firsts.length) ** (1 / dimension);
    this.#binCounts = sides.map((side) => Math.floor(side / this.#binSize) + 1);
    this.#bins = Array.from({ length: this.#binCounts.reduce((product, count) => product * count) });
    for (let cell = 0; cell < this.#firsts.length; cell++) this.#addToBins(cell);
  }

  /** Undefined outside the body. */
  locate(target: readonly number[]): Location | undefined {
    const [i, j, k] = [0, 1, 2].map((axis) => this.#binAlong(axis, target[axis]));
    let best: Location | undefined;
    let bestDepth = -SLACK;
    for (const cell of this.#bins[this.#binIndex(i, j, k)] ?? []) {
      if (!this.#isNear(cell, target)) continue;
      for (const corners of SIMPLICES[this.#dimension]) {
        const points = corners.map((corner) => this.#firsts[cell] + this.#offsets[cell][corner]);
        const weights = barycentric(this.#positions, points, target);
        const depth = Math.min(...weights);
        if (depth >= 0) return { points, weights };
        if (depth > bestDepth) [best, bestDepth] = [{ points, weights }, depth];
      }
    }
    return best;
  }

  /** The stretch of an axis that a cell covers, with the slack. */
  #span(cell: number, axis: number): [number, number] {
    let [low, high] = [Infinity, -Infinity];
    for (const offset of this.#offsets[cell]) {
      const value = this.#positions[3 * (this.#firsts[cell] + offset) + axis];
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return [low - SLACK * (high - low), high + SLACK * (high - low)];
  }

  #isNear(cell: number, target: readonly number[]): boolean {
    for (let axis = 0; axis < this.#dimension; axis++) {
      const [low, high] = this.#span(cell, axis);
      if (target[axis] < low || target[axis] > high) return false;
    }
    return true;
  }

  #binAlong(axis: number, value: number): number {
    const bin = Math.floor((value - this.#low[axis]) / this.#binSize);
    return Math.max(0, Math.min(this.#binCounts[axis] - 1, bin));
  }

  #binIndex(i: number, j: number, k: number): number {
    return i + this.#binCounts[0] * (j + this.#binCounts[1] * k);
  }

  #addToBins(cell: number): void {
    const [x, y, z] = [0, 1, 2].map((axis) => this.#span(cell, axis).map((end) => this.#binAlong(axis, end)));
    for (let k = z[0]; k <= z[1]; k++) {
      for (let j = y[0]; j <= y[1]; j++) {
        for (let i = x[0]; i <= x[1]; i++) (this.#bins[this.#binIndex(i, j, k)] ??= []).push(cell);
      }
    }
  }
}

export const locatorOf = cachedBy((positions: Samples, picture: Picture) => new Locator(positions, picture));
