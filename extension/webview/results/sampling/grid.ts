import { distance } from '../../../../solver/geometry/vectors.ts';
import type { Picture, SampleGrid, Samples } from '../../../../solver/results/result.ts';

/** How far the index moves for one step along u, v and w. */
export function strides({ counts }: SampleGrid): number[] {
  return [1, counts[0], counts[0] * counts[1]];
}

/** Whether a grid covers only a piece of its patch. */
export function isPiece({ origin }: SampleGrid): boolean {
  return origin?.box.some(([start, end]) => start > 0 || end < 1) ?? false;
}

/** The index of each corner of a cell, less that of its first. Bit d of a corner's number is its end along d. */
export function cornerOffsets(grid: SampleGrid, dimension: number): number[] {
  const [alongU, alongV, alongW] = strides(grid);
  return Array.from(
    { length: 2 ** dimension },
    (_, corner) => (corner & 1 ? alongU : 0) + (corner & 2 ? alongV : 0) + (corner & 4 ? alongW : 0),
  );
}

/** A cell's corners as triangles or tetrahedra about its main diagonal, which match from cell to cell. */
export const SIMPLICES = {
  2: [
    [0, 1, 3],
    [0, 3, 2],
  ],
  3: [
    [0, 1, 3, 7],
    [0, 1, 5, 7],
    [0, 2, 3, 7],
    [0, 2, 6, 7],
    [0, 4, 5, 7],
    [0, 4, 6, 7],
  ],
};

export function forEachCell(
  grid: SampleGrid,
  visit: (first: number, i: number, j: number, k: number) => void,
): void {
  const [countU, countV, countW] = grid.counts;
  for (let k = 0; k < Math.max(countW - 1, 1); k++) {
    for (let j = 0; j < countV - 1; j++) {
      for (let i = 0; i < countU - 1; i++) visit(grid.offset + i + countU * (j + countV * k), i, j, k);
    }
  }
}

/** The points of the grid line that runs along `direction` through the indices `at`. */
export function gridLine(grid: SampleGrid, direction: number, at: readonly number[]): number[] {
  const steps = strides(grid);
  const first = at.reduce((sum, index, d) => (d === direction ? sum : sum + index * steps[d]), grid.offset);
  return Array.from({ length: grid.counts[direction] }, (_, index) => first + index * steps[direction]);
}

export function pointAt(positions: Samples, index: number): number[] {
  return [positions[3 * index], positions[3 * index + 1], positions[3 * index + 2]];
}

/** A point of the scene in the model's own coordinates, to the digits that single precision holds of `extent`. */
export function toModel(
  { origin, dimension }: Picture,
  point: readonly number[],
  extent: number,
  digits = 6,
): number[] {
  const unit = 10 ** (Math.ceil(Math.log10(extent)) - digits);
  return point.slice(0, dimension).map((value, axis) => {
    const rounded = Math.round((value + origin[axis]) / unit) * unit;
    return Number(rounded.toPrecision(15)) + 0;
  });
}

export function toScene({ origin }: Picture, point: readonly number[]): number[] {
  return [0, 1, 2].map((axis) => (point[axis] ?? 0) - (origin[axis] ?? 0));
}

/** Computes once for each object, and forgets with it. */
export function cachedBy<Key extends object, Rest extends unknown[], Value>(
  compute: (key: Key, ...rest: Rest) => Value,
): (key: Key, ...rest: Rest) => Value {
  const cache = new WeakMap<Key, Value>();
  return (key, ...rest) => {
    if (!cache.has(key)) cache.set(key, compute(key, ...rest));
    return cache.get(key) as Value;
  };
}

export interface Bounds {
  min: number[];
  max: number[];
  /** The length of the diagonal. */
  extent: number;
}

export const boundsOf = cachedBy((positions: Samples): Bounds => {
  const min = [Infinity, Infinity, Infinity];
  const max = [-Infinity, -Infinity, -Infinity];
  for (let index = 0; index < positions.length; index++) {
    const axis = index % 3;
    if (positions[index] < min[axis]) min[axis] = positions[index];
    if (positions[index] > max[axis]) max[axis] = positions[index];
  }
  return { min, max, extent: distance(min, max) };
});
