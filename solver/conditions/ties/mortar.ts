// Brivadis, Buffa, Wohlmuth and Wunderlich, "Isogeometric mortar methods".
import { sum } from 'd3-array';
import { cached } from '../../cache.ts';
import { partKey } from '../../geometry/parts.ts';
import { addScaled, type Combination } from '../../spaces/constraints.ts';
import { basisDerivatives, basisSize, breaksOf, type Basis } from '../../splines/basis.ts';
import { indicesAt } from '../../splines/nurbs.ts';
import { combinations, flatIndex, range } from '../../splines/tensor.ts';
import type { MortarPoint } from './mortar-points.ts';
import type { NodeSum, SideFunctions } from './side-functions.ts';

export interface Jump {
  /** Slave less master. */
  jump: NodeSum;
  /** The area of the side that it stands for, over its width: about an element's stiffness at a modulus of 1. */
  stiffness: number;
}

/** One multiplier's equation: the mean of the jump, weighted by its function, is zero. */
export interface MeanJump extends Jump {
  /** A node of the slave beside it. */
  node: number;
}

/**
 * The multipliers are the slave's own B-splines. Along a border with a node that is taken, by a support or another
 * tie, they are one fewer and of one degree less, which keeps the order of convergence.
 */
export function meanJumps(
  slave: SideFunctions,
  points: Iterable<MortarPoint>,
  isTaken: (node: number) => boolean,
): MeanJump[] {
  const { integrals, measures, densities } = integrate(slave, points);
  const lines = slave.bases.map((basis, k) => {
    const isReduced = ([0, 1] as const).map((end) => {
      const border = indicesAt(
        slave.counts,
        slave.counts.map((_, direction) => (direction === k ? end : null)),
      );
      return border.some((each) => isTaken(slave.nodes[each]));
    });
    return multipliersOn(basis, isReduced);
  });
  return combinations(lines).map((multiplier) => {
    const own = flatIndex(
      slave.counts,
      multiplier.map(({ index }) => index),
    );
    const jump: NodeSum = new Map();
    for (const terms of combinations(multiplier.map(({ factors }) => [...factors]))) {
      const factor = terms.reduce((all, [, each]) => all * each, 1 / measures[own]);
      addScaled(
        jump,
        factor,
        integrals[
          flatIndex(
            slave.counts,
            terms.map(([index]) => index),
          )
        ],
      );
    }
    return { node: slave.nodes[own], stiffness: measures[own] / densities[own] ** (1 / lines.length), jump };
  });
}

/** For each B-spline of the slave: its integral against each node's function, negative for a master's, and its own. */
function integrate(
  slave: SideFunctions,
  points: Iterable<MortarPoint>,
): { integrals: NodeSum[]; measures: Float64Array; densities: Float64Array } {
  const [measures, densities] = [0, 1].map(() => new Float64Array(slave.nodes.length));
  const blocks = new Map<string, { rows: number[]; nodes: number[]; sums: Float64Array }>();
  for (const { parameters, measure, density, master, foot } of points) {
    const elements = [slave.elementAt(parameters), master.elementAt(foot)];
    const { rows, nodes, sums } = cached(blocks, `${partKey(master.side)} ${elements.join()}`, () => {
      const all = [slave, master].flatMap((side, k) =>
        side.functionsIn(elements[k]).map((each) => side.nodes[each]),
      );
      const own = slave.functionsIn(elements[0]);
      return { rows: own, nodes: all, sums: new Float64Array(own.length * all.length) };
    });
    const { plain, weighted } = slave.valuesAt(parameters);
    const jumps = [...weighted, ...master.valuesAt(foot).weighted.map((value) => -value)];
    rows.forEach((row, a) => {
      const share = plain[a] * measure;
      measures[row] += share;
      densities[row] += plain[a] * density;
      for (let b = 0; b < nodes.length; b++) sums[a * nodes.length + b] += share * jumps[b];
    });
  }
  const integrals = slave.nodes.map((): NodeSum => new Map());
  for (const { rows, nodes, sums } of blocks.values()) {
    rows.forEach((row, a) =>
      nodes.forEach((node, b) =>
        integrals[row].set(node, (integrals[row].get(node) ?? 0) + sums[a * nodes.length + b]),
      ),
    );
  }
  return { integrals, measures, densities };
}

/** Sums of B-splines. At a reduced end, the last one is shared out so that the highest derivative vanishes there. */
function multipliersOn(
  basis: Basis,
  isReduced: readonly boolean[],
): { index: number; factors: Combination }[] {
  const { degree } = basis;
  const count = basisSize(basis);
  const multipliers = range(count).map((index) => ({ index, factors: new Map([[index, 1]]) }));
  for (const end of [0, 1].filter((each) => isReduced[each])) {
    // A single element loses a degree for each end.
    const order = breaksOf(basis).length === 2 ? multipliers.length - 1 : degree;
    const span = end === 0 ? degree : count - 1;
    const derivatives = new Float64Array((order + 1) * (degree + 1));
    basisDerivatives(basis, span, end, order, derivatives);
    const highest = derivatives.subarray(order * (degree + 1));
    const highestOf = (factors: Combination): number =>
      sum(factors, ([index, factor]) => factor * (highest[index - span + degree] ?? 0));
    const [dropped] = multipliers.splice(-end, 1);
    for (const { factors } of multipliers)
      addScaled(factors, -highestOf(factors) / highestOf(dropped.factors), dropped.factors);
  }
  return multipliers;
}
