// Even one element is sampled at thousands of points, which would make each fixture a megabyte.
import { strides } from '../../../extension/webview/results/sampling/grid.ts';
import type { Result, SampleGrid, Samples } from '../../../solver/results/result.ts';

/** Along one direction: the borders of the elements, and the middle of each. */
function keptIndices(borders: number[] = [0]): number[] {
  const middles = borders.slice(1).map((border, n) => Math.floor((borders[n] + border) / 2));
  return [...new Set([...borders, ...middles])].sort((a, b) => a - b);
}

/** Adds the grid's kept points to `points`. */
function thinGrid(grid: SampleGrid, points: number[]): SampleGrid {
  const offset = points.length;
  const kept = [0, 1, 2].map((direction) => keptIndices(grid.elementLines[direction]));
  const [, row, layer] = strides(grid);
  for (const k of kept[2]) {
    for (const j of kept[1]) points.push(...kept[0].map((i) => grid.offset + i + row * j + layer * k));
  }
  return {
    ...grid,
    offset,
    counts: [kept[0].length, kept[1].length, kept[2].length],
    elementLines: grid.elementLines.map((lines, direction) => lines.map((n) => kept[direction].indexOf(n))),
  };
}

/** Drops most of the picture's points. Those that stay keep their values. */
export function thinPicture({ picture, steps }: Result): void {
  if (!picture) throw new Error('The model gave no picture.');
  const points: number[] = [];
  const thinned = (samples: Samples, width: number) =>
    Float32Array.from(points.flatMap((point) => [...samples.subarray(width * point, width * (point + 1))]));

  picture.grids = picture.grids.map((grid) => thinGrid(grid, points));
  picture.positions = thinned(picture.positions, 3);
  for (const frame of steps.flatMap((step) => step.frame ?? [])) {
    for (const name in frame.values) frame.values[name] = thinned(frame.values[name], 1);
    frame.positions &&= thinned(frame.positions, 3);
  }
}
