import { Evaluator } from '../../assembly/evaluator.ts';
import { fitSpline } from '../../assembly/spline-mass.ts';
import { cached } from '../../cache.ts';
import { acrossOf } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import { grevillePoints, stepInwards, type Basis } from '../../splines/basis.ts';
import { ratesAlong, WEIGHT, type ScalarPotential } from './scalar-potential.ts';
import type { SideRule } from './side-rule.ts';

/** The curl that the potential is to have on a side, at the points of a rule. */
export interface SideCurl {
  rule: SideRule;
  curl: Float64Array[];
}

/** The coefficients on a side and in the layer behind it, for a potential that is 0 where the side starts. */
export type SideFit = [outer: Float64Array, inner: Float64Array];

/** For each direction across a side. */
const GEOMETRY = [0, 1].map(
  (across) => new Evaluator([WEIGHT, ...ratesAlong(across), ...ratesAlong(1 - across).slice(0, 2)]),
);

/**
 * The potential is N / W, with N a B-spline. On the side, N and its derivative across the side are each the L2
 * fit of what the curl demands.
 */
export function fitSide(potential: ScalarPotential, side: Part, { rule, curl: [ux, uy] }: SideCurl): SideFit {
  const across = acrossOf(side);
  const { bases, scale } = potential.splineOn(side.patch);
  const [outerWeights, innerWeights] = ([0, 1] as const).map((depth) =>
    potential.layerOf(side, depth).map((local) => scale[local]),
  );
  const [weight, xAcross, yAcross, weightAcross, xAlong, yAlong] = GEOMETRY[across].values(rule.points);

  const slopeAlong = ux.map((_, at) => ux[at] * yAlong[at] - uy[at] * xAlong[at]);
  const slopeAcross = ux.map((_, at) => ux[at] * yAcross[at] - uy[at] * xAcross[at]);
  const values = rule.running(slopeAlong);
  const basis = bases[1 - across];
  const numerator = fitAtCorners(
    basis,
    rule,
    values.map((value, at) => weight[at] * value),
  );
  const numeratorAcross = fitAtCorners(
    basis,
    rule,
    values.map((value, at) => weight[at] * slopeAcross[at] + weightAcross[at] * value),
  );

  const step = stepInwards(bases[across], side.ends[across] === 1);
  return [
    numerator.map((value, index) => value / outerWeights[index]),
    numerator.map((value, index) => (value + step * numeratorAcross[index]) / innerWeights[index]),
  ];
}

/**
 * An L2 fit that takes the value and the slope at the ends and at each C0 knot. So the flow through a side is
 * exact, and no slip is prescribed where a seam meets it, which the penalty would turn into a peak of pressure.
 */
function fitAtCorners(basis: Basis, rule: SideRule, values: Float64Array): Float64Array {
  const { degree, knots } = basis;
  const greville = grevillePoints(basis);
  const claims = new Map<number, number[]>();
  greville.forEach((knot, index) => {
    if (knots[index + 1] !== knots[index + degree]) return;
    for (const from of [-1, 1] as const) {
      const next = index + from;
      if (next < 0 || next === greville.length) continue;
      const value = rule.limit(values, knot, from);
      cached(claims, index, () => []).push(value);
      const step = greville[next] - knot;
      const slope = rule.slopeAt(values, knot, from, Math.abs(step) / 4);
      if (slope !== undefined) cached(claims, next, () => []).push(value + step * slope);
    }
  });
  const means = [...claims].map(([index, own]): [number, number] => [
    index,
    own.reduce((a, b) => a + b) / own.length,
  ]);
  return fitSpline(basis, rule.axis, values, new Map(means));
}
