import { bisectRight } from 'd3-array';
import { subdivided } from '../../splines/knots.ts';
import { product, stridesOf } from '../../splines/tensor.ts';
import type { Mesh } from '../geometry.ts';
import { spanOf, type Piece } from '../pieces/pieces.ts';
import { dotProduct } from '../vectors.ts';
import type { Demand } from './cuts.ts';
import type { Grading } from './grading.ts';
import { LocalMesh, type LocalRules } from './local-mesh.ts';

/** Halves the cells of a mesh until they meet a size. Gives up once that takes more coefficients than `most`. */
export function locallySized(
  base: Mesh,
  grading: Grading,
  rules: LocalRules,
  most: number,
): LocalMesh | undefined {
  const local = new LocalMesh(base, rules);
  while (local.coefficients <= most) {
    const demands = local.pieces.map((piece) => tooLong(piece, grading));
    if (demands.every(({ length }) => length === 0)) return local;
    local.refine(demands);
  }
  return undefined;
}

/** An element is too long if the density's mean along some line through it is above one element. */
function tooLong({ patch, borders }: Piece, { sizes, grids }: Grading): Demand[] {
  // The grading's own samples have found what is too narrow for these elements.
  const grid = borders.map((own, k) => {
    const [start, end] = spanOf(own);
    const samples = grids[patch][k].filter((value) => value > start && value < end);
    return [...new Set([...subdivided(own, 2), ...samples])].sort((a, b) => a - b);
  });
  const counts = grid.map(({ length }) => length);
  const strides = stridesOf(counts);
  const elements = grid.map((values, k) =>
    values.map((value) => Math.min(bisectRight(borders[k], value), borders[k].length - 1) - 1),
  );
  const elementStrides = stridesOf(borders.map(({ length }) => length));
  return sizes.densitiesOn(patch, grid).flatMap((densities, direction) => {
    const demands = new Map<number, Demand>();
    const [values, own, stride] = [grid[direction], elements[direction], strides[direction]];
    for (let start = 0; start < product(counts); start++) {
      if (Math.floor(start / stride) % counts[direction] > 0) continue;
      let total = 0;
      for (let at = 0; at + 1 < values.length; at++) {
        const point = start + at * stride;
        if (at > 0 && own[at] !== own[at - 1]) total = 0;
        // The harmonic mean, since the size is what varies smoothly.
        total += (2 * (values[at + 1] - values[at])) / (1 / densities[point] + 1 / densities[point + stride]);
        if (total <= 1 + 1e-6) continue;
        const element = elements.map((each, k) => each[Math.floor(point / strides[k]) % counts[k]]);
        const place = element.map((index, k) => (borders[k][index] + borders[k][index + 1]) / 2);
        demands.set(dotProduct(element, elementStrides), { place, direction, levels: 1 });
      }
    }
    return [...demands.values()];
  });
}
