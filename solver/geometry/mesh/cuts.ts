// Whether a piece is better split before it is refined. A cut costs the smoothness across it, and saves the rows that
// would have run on through the other half.
import { bisectRight } from 'd3-array';
import { product, range } from '../../splines/tensor.ts';
import type { Division } from '../geometry.ts';
import type { Piece } from '../pieces/pieces.ts';

/** A row of cells that is to be halved along a direction, for the sake of one place in it. */
export interface Demand {
  /** In the parameters of the piece's patch, and inside an element. */
  place: number[];
  direction: number;
  /** How often the cell that holds the place is halved. */
  levels: number;
  /** How many cells the row is likely to gain, now and later. */
  growth: number;
}

/** A cut must leave no more than this share of the coefficients. */
const WORTH_A_CUT = 0.93;
const FEWEST_CELLS = 2;

export function bestCut(
  { borders }: Piece,
  divisions: readonly Division[],
  demands: readonly Demand[],
  elementsPerCell: number,
): { direction: number; value: number } | undefined {
  if (demands.length === 0) return undefined;
  const counts = borders.map(({ length }) => (length - 1) / elementsPerCell);
  const cells = demands.map(({ place }) =>
    place.map((value, k) => Math.floor((bisectRight(borders[k], value) - 1) / elementsPerCell)),
  );
  /** The coefficients of the first cells along a direction, or of the last, for each number of them. */
  const costsAlong = (direction: number, order: readonly number[]): number[] => {
    const byCell = Map.groupBy(demands.keys(), (demand) => cells[demand][direction]);
    const rows = counts.map(() => new Map<number, number>());
    const added = counts.map(() => 0);
    return order.map((cell, passed) => {
      for (const demand of byCell.get(cell) ?? []) {
        const { direction: k, growth } = demands[demand];
        const before = rows[k].get(cells[demand][k]) ?? 0;
        added[k] += Math.max(0, growth - before);
        rows[k].set(cells[demand][k], Math.max(growth, before));
      }
      return product(
        divisions.map(({ degree, continuity }, k) => {
          const all = (k === direction ? passed + 1 : counts[k]) + added[k];
          return all * elementsPerCell * (degree - continuity) + continuity + 1;
        }),
      );
    });
  };
  let best: ReturnType<typeof bestCut>;
  let least = Infinity;
  counts.forEach((count, direction) => {
    const before = costsAlong(direction, range(count));
    const after = costsAlong(direction, range(count).reverse());
    for (let cell = FEWEST_CELLS; cell <= count - FEWEST_CELLS; cell++) {
      const cost = before[cell - 1] + after[count - cell - 1];
      if (cost >= Math.min(least, WORTH_A_CUT * before[count - 1])) continue;
      least = cost;
      best = { direction, value: borders[direction][cell * elementsPerCell] };
    }
  });
  return best;
}
