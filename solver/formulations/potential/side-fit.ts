import { Evaluator } from '../../assembly/evaluator.ts';
import { acrossOf } from '../../geometry/parts.ts';
import type { Part } from '../../model/model.ts';
import { fitSpline } from './mass.ts';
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
 * fit of what the curl demands. The last outer coefficient is the exact flux through the side.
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
  const numerator = fitSpline(
    bases[1 - across],
    rule.axis,
    values.map((value, at) => weight[at] * value),
    [0, outerWeights[outerWeights.length - 1] * rule.total(slopeAlong)],
  );
  const numeratorAcross = fitSpline(
    bases[1 - across],
    rule.axis,
    values.map((value, at) => weight[at] * slopeAcross[at] + weightAcross[at] * value),
  );

  // The parameter from the side to the Greville point of the layer behind it.
  const { degree, knots } = bases[across];
  const step = (side.ends[across] === 0 ? knots[degree + 1] : knots[knots.length - degree - 2] - 1) / degree;
  return [
    numerator.map((value, index) => value / outerWeights[index]),
    numerator.map((value, index) => (value + step * numeratorAcross[index]) / innerWeights[index]),
  ];
}
