import { bisectRight } from 'd3-array';
import { cached } from '../../cache.ts';
import { gridOffsets, product, range, stridesOf } from '../../splines/tensor.ts';
import type { Mesh } from '../geometry.ts';
import { spanOf, type Piece } from '../pieces/pieces.ts';
import type { Demand } from './cuts.ts';
import type { Grading } from './grading.ts';
import { LocalMesh, type LocalRules } from './local-mesh.ts';

/** Halving overshoots the count that is needed by 1 / ln 2, in the mean. */
const HALVING_WASTE = 1.44;

/** Halves the cells of a mesh until they meet a size. Gives up once that takes more coefficients than `most`. */
export function locallySized(
  base: Mesh,
  grading: Grading,
  rules: LocalRules,
  most: number,
): LocalMesh | undefined {
  const local = new LocalMesh(base, rules);
  const known = new Map<string, Demand[]>();
  while (local.coefficients <= most) {
    const demands = local.pieces.map((piece) =>
      cached(known, JSON.stringify(piece), () => tooLong(piece, grading)),
    );
    if (demands.every(({ length }) => length === 0)) return local;
    local.refine(demands);
  }
  return undefined;
}

/** An element is too long if the density's integral along some line through it is above 1. */
function tooLong({ patch, borders }: Piece, { sizes, grids }: Grading): Demand[] {
  // The grading's own samples have found what is too narrow for these elements.
  const grid = borders.map((own, k) => {
    const [start, end] = spanOf(own);
    const samples = grids[patch][k].filter((value) => value > start && value < end);
    return [...new Set([...own, ...samples])].sort((a, b) => a - b);
  });
  const counts = borders.map(({ length }) => length - 1);
  const strides = stridesOf(grid.map(({ length }) => length));
  const owners = grid.map((values, k) =>
    values.map((value) => Math.min(bisectRight(borders[k], value), counts[k]) - 1),
  );
  const elementOf = gridOffsets(
    stridesOf(counts).map((stride, k) => owners[k].map((index) => index * stride)),
  );
  return sizes.densitiesOn(patch, grid).flatMap((densities, direction) => {
    const [values, stride] = [grid[direction], strides[direction]];
    const needed = new Float64Array(product(counts));
    const starts = gridOffsets(
      grid.map((each, k) => range(k === direction ? 1 : each.length).map((at) => at * strides[k])),
    );
    for (const start of starts) {
      for (let at = 0, total = 0, point = start; at + 1 < values.length; at++, point += stride) {
        if (at > 0 && owners[direction][at] !== owners[direction][at - 1]) total = 0;
        // The harmonic mean, since the size is what varies smoothly.
        total += (2 * (values[at + 1] - values[at])) / (1 / densities[point] + 1 / densities[point + stride]);
        needed[elementOf[point]] = Math.max(needed[elementOf[point]], total);
      }
    }
    return [...needed.keys()]
      .filter((element) => needed[element] > 1 + 1e-6)
      .map((element): Demand => {
        const indices = stridesOf(counts).map((each, k) => Math.floor(element / each) % counts[k]);
        const place = indices.map((index, k) => (borders[k][index] + borders[k][index + 1]) / 2);
        return { place, direction, levels: 1, growth: HALVING_WASTE * needed[element] - 1 };
      });
  });
}
