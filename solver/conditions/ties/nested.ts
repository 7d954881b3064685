// Where a slave side's functions hold those of its master, knot insertion gives its nodes exactly.
import { bisectCenter, maxIndex, sum } from 'd3-array';
import type { Embedding } from '../../geometry/geometry.ts';
import { alongOf } from '../../geometry/parts.ts';
import { difference, distance } from '../../geometry/vectors.ts';
import { basisSize, breaksOf, type Basis } from '../../splines/basis.ts';
import { between } from '../../splines/cells.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { breakValues, subdivided } from '../../splines/knots.ts';
import { refinementMatrix } from '../../splines/refine.ts';
import { combinations, range, stridesOf } from '../../splines/tensor.ts';
import type { Masters } from './mortar-points.ts';
import type { NodeSum, SideFunctions } from './side-functions.ts';

/** Parameters, relative positions and weights that differ by less are the same. */
const ROUND_OFF = 1e-10;

/** The master on which a slave side lies with the same parametrisation up to a scale, if there is one. */
export function findEmbedding(
  slave: SideFunctions,
  masters: Masters,
  size: number,
): { master: SideFunctions; embedding: Embedding } | undefined {
  const positionAt = (parameters: readonly number[]): number[] =>
    evaluateNurbs(slave.nurbs, parameters).position;
  const middle = slave.bases.map(() => 0.5);
  const [centre, ...beside] = [middle, ...middle.map((_, k) => middle.with(k, 0.75))].map((at) =>
    masters.search.footOf(positionAt(at)),
  );
  if (!centre || beside.some((foot) => foot?.side !== centre.side)) return undefined;
  const master = masters.of(centre);
  const maps = beside.map((foot) => {
    const step = difference(foot!.parameters, centre.parameters);
    const along = maxIndex(step, Math.abs);
    return { along, span: [-2, 2].map((steps) => centre.parameters[along] + steps * step[along]) };
  });
  if (maps.some(({ span }) => span.some((value) => Math.abs(value - 0.5) > 0.5 + ROUND_OFF)))
    return undefined;
  const samples = combinations(
    slave.nurbs.bases.map((basis) => subdivided(breakValues(basis), 2 * basis.degree + 3)),
  );
  const isSame = samples.every((parameters) => {
    const theirs = [...parameters];
    maps.forEach(({ along, span }, k) => (theirs[along] = between(span, parameters[k])));
    return distance(positionAt(parameters), evaluateNurbs(master.nurbs, theirs).position) <= ROUND_OFF * size;
  });
  const embedding = maps.map(({ along, span }) => ({ direction: alongOf(master.side)[along], span }));
  return isSame ? { master, embedding } : undefined;
}

/** Each of the slave's nodes in those of the master, if its functions hold the master's. `isKnown` says that they do. */
export function nestedNodes(
  slave: SideFunctions,
  master: SideFunctions,
  embedding: Embedding,
  isKnown: boolean,
): NodeSum[] | undefined {
  const lines = embedding.map(({ direction, span }, k) => {
    const along = alongOf(master.side).indexOf(direction);
    const rows = insertionRows(master.bases[along], span, slave.bases[k], isKnown);
    const stride = stridesOf(master.counts)[along];
    return rows?.map((row) => row.map(({ index, factor }) => ({ index: index * stride, factor })));
  });
  if (!lines.every((line) => line !== undefined)) return undefined;
  const scales: number[] = [];
  // The weighted coefficients are what is refined: w_s c_s = sum of P w_m c_m, and w_s is that sum for c = 1.
  const sums = combinations(lines).map((rows, own) => {
    const terms = combinations(rows).map((entries) => {
      const index = sum(entries, (entry) => entry.index);
      return {
        node: master.nodes[index],
        factor: entries.reduce((all, { factor }) => all * factor, master.weights[index]),
      };
    });
    const total = sum(terms, ({ factor }) => factor);
    scales.push(total / slave.weights[own]);
    const nodes: NodeSum = new Map();
    for (const { node, factor } of terms) nodes.set(node, (nodes.get(node) ?? 0) + factor / total);
    return nodes;
  });
  return isKnown || scales.every((scale) => Math.abs(scale / scales[0] - 1) <= ROUND_OFF) ? sums : undefined;
}

/** For each function of `fine`, its factor in each of `coarse`. `fine` covers a span of the other's parameter. */
function insertionRows(
  coarse: Basis,
  [start, end]: readonly number[],
  fine: Basis,
  isKnown: boolean,
): { index: number; factor: number }[][] | undefined {
  const own = breaksOf(fine);
  const values = breakValues(fine);
  const snapped = (knot: number): number => {
    const value = (knot - start) / (end - start);
    const at = bisectCenter(values, value);
    const room = Math.min(
      ...[values[at] - values[at - 1], values[at + 1] - values[at]].filter(Number.isFinite),
    );
    return Math.abs(values[at] - value) <= (isKnown ? 1e-3 * room : ROUND_OFF) ? values[at] : value;
  };
  const isReversed = end < start;
  const knots = coarse.knots.map(snapped);
  const mapped = { degree: coarse.degree, knots: isReversed ? knots.reverse() : knots };
  const continuities = new Map(own.map(({ value, continuity }) => [value, continuity]));
  const isHeld = breaksOf(mapped).every(
    ({ value, continuity }) =>
      value <= 0 || value >= 1 || (continuities.get(value) ?? Infinity) <= continuity,
  );
  if (fine.degree < coarse.degree || !isHeld) return undefined;
  const { band, first, entries } = refinementMatrix(mapped, fine);
  const last = basisSize(coarse) - 1;
  return first.map((column, row) =>
    range(band)
      .map((a) => ({ index: isReversed ? last - column - a : column + a, factor: entries[row * band + a] }))
      .filter(({ factor }) => Math.abs(factor) > 1e-15),
  );
}
