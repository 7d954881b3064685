import { range } from '../../../splines/tensor.ts';
import { distance, moved } from '../../vectors.ts';
import {
  between,
  blend,
  endOf,
  fitted,
  lengthOf,
  parameterWhere,
  reversed,
  split,
  startOf,
  type Curve,
  type Point,
} from '../curve.ts';
import type { Edge, Quad } from './coons.ts';
import { leavesOf, link, type Piece } from './piece.ts';

/** Four runs of pieces, anticlockwise, whose opposite pieces are partners. It becomes a grid of patches. */
export type Block = Piece[][];

/** Ends of pieces that miss each other by less than this share of the way across face each other. */
const SKEW = 0.3;

/**
 * Cuts two opposite runs until each piece faces one of the other, and makes those partners. `measure` tells how
 * far along its run a curve leads. False if the runs are tied together already in a way that prevents it.
 */
export function match(
  first: readonly Piece[],
  second: readonly Piece[],
  measure: (curve: Curve) => number = lengthOf,
): boolean {
  const [own, other] = [leavesOf(first), leavesOf(second).reverse()];
  const total = (run: Piece[], of: (curve: Curve) => number): number =>
    run.reduce((sum, { curve }) => sum + of(curve), 0);
  const wholes = [total(own, measure), total(other, measure)];
  const length = Math.max(total(own, lengthOf), total(other, lengthOf));
  const reached = [0, 0];
  const pairs: Piece[][] = [];
  while (own.length > 0 && other.length > 0) {
    const pair = [own.shift() as Piece, other.shift() as Piece];
    if (pair.some(({ halves }) => halves)) return false;
    const shares = pair.map(({ curve }, k) => measure(curve) / wholes[k]);
    const miss = reached[0] + shares[0] - reached[1] - shares[1];
    // The run that lags makes up for it with its next piece, which must be long enough for that.
    const lagging = miss > 0 ? 1 : 0;
    const spare = total([own, other][lagging].slice(0, 1), measure) / wholes[lagging];
    const allowed = Math.min(
      SKEW * Math.min(...shares, distance(pair[0].end, pair[1].start) / length),
      spare / 2,
    );
    const areLast = own.length + other.length === 0;
    if (!areLast && (own.length === 0 || other.length === 0 || Math.abs(miss) > allowed)) {
      const k = own.length === 0 || (other.length > 0 && miss > 0) ? 0 : 1;
      shares[k] -= Math.abs(miss);
      const before = wholes[k] * (k === 0 ? shares[k] : Math.abs(miss));
      const halves = pair[k].cut(parameterWhere((t) => measure(split(pair[k].curve, t)[0]) > before));
      pair[k] = halves[k];
      [own, other][k].unshift(halves[1 - k]);
    }
    shares.forEach((share, k) => (reached[k] += share));
    pairs.push(pair);
  }
  if (pairs.flat().some(({ halves }) => halves)) return false;
  for (const [a, b] of pairs) link(a, b);
  return true;
}

/** The patches of a block, by transfinite interpolation of its sides. */
export function gridOf(block: Block): Quad[] {
  const [bottom, right, top, left] = block.map(leavesOf).map((run, side): Edge[] => {
    const edges = run.map(({ curve, origin }) => ({ curve, origin }));
    return side < 2 ? edges : edges.reverse().map(backwards);
  });
  const [us, vs] = [stationsOf(bottom, top), stationsOf(left, right)];
  const [low, high, near, far] = [bottom, top, left, right].map((run) => [
    startOf(run[0].curve),
    ...run.map(({ curve }) => endOf(curve)),
  ]);
  const vertex = (i: number, j: number): Point => {
    if (j === 0 || j === left.length) return (j === 0 ? low : high)[i];
    if (i === 0 || i === bottom.length) return (i === 0 ? near : far)[j];
    const ruled = (column: number): Point => between(low[column], high[column], vs[j]);
    const offset = between(moved(near[j], -1, ruled(0)), moved(far[j], -1, ruled(bottom.length)), us[i]);
    return moved(ruled(i), 1, offset);
  };
  const inner = (a: Edge, b: Edge, share: number, from: Point, to: Point): Edge => {
    if (share === 0 || share === 1) return share === 0 ? a : b;
    return { curve: fitted(blend(a.curve, b.curve, share), from, to) };
  };
  const alongU = (i: number, j: number): Edge =>
    inner(bottom[i], top[i], vs[j], vertex(i, j), vertex(i + 1, j));
  const alongV = (i: number, j: number): Edge =>
    inner(left[j], right[j], us[i], vertex(i, j), vertex(i, j + 1));
  return range(left.length).flatMap((j) =>
    range(bottom.length).map((i) => [
      alongU(i, j),
      alongV(i + 1, j),
      backwards(alongU(i, j + 1)),
      backwards(alongV(i, j)),
    ]),
  );
}

function backwards({ curve, origin }: Edge): Edge {
  return { curve: reversed(curve), origin };
}

/** The share of the way along two opposite sides at which each of their pieces starts, and 1. */
function stationsOf(first: readonly Edge[], second: readonly Edge[]): number[] {
  const stations = [0];
  first.forEach(({ curve }, k) => stations.push(stations[k] + lengthOf(curve) + lengthOf(second[k].curve)));
  return stations.map((station) => station / stations[first.length]);
}
