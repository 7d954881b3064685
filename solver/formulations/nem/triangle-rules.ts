import { cached } from '../../cache.ts';
import { gaussRule } from '../../splines/gauss.ts';

/** A quadrature point in barycentric coordinates, with its share of the triangle's area. */
export interface TrianglePoint {
  place: number[];
  weight: number;
}

/** The three turns of a point about the centroid. */
function turns(weight: number, a: number, b: number): TrianglePoint[] {
  const c = 1 - a - b;
  return [
    { place: [a, b, c], weight },
    { place: [c, a, b], weight },
    { place: [b, c, a], weight },
  ];
}

/** Exact to degree 2. The paper integrates its weak form with this rule, and its Table 1 depends on that. */
export const THREE_POINTS: readonly TrianglePoint[] = turns(1 / 3, 2 / 3, 1 / 6);

/** Dunavant's rule of degree 6. */
export const TWELVE_POINTS: readonly TrianglePoint[] = [
  ...turns(0.116786275726379, 0.24928674517091, 0.24928674517091),
  ...turns(0.050844906370207, 0.063089014491502, 0.063089014491502),
  ...turns(0.082851075618374, 0.053145049844817, 0.310352451033784),
  ...turns(0.082851075618374, 0.310352451033784, 0.053145049844817),
];

/** A triangle whose longest edge is this many times its shortest is a needle. No usual grid has just this ratio. */
const NEEDLE = 4.3;
/** Each layer of a needle's rule is this much thinner than the last. */
const GRADING = 4;

const needleRules = new Map<number, TrianglePoint[]>();

/**
 * The rule for the stiffness, given the length of the edge that faces each corner. In a needle of length L on
 * a base b, the functions of the base's nodes differ only within b^2 / L of it. Three points miss that layer,
 * and leave the two nodes almost free to move against each other.
 */
export function stiffnessRule(lengths: readonly number[]): readonly TrianglePoint[] {
  const base = Math.min(...lengths);
  const ratio = Math.max(...lengths) / base;
  if (ratio < NEEDLE) return THREE_POINTS;
  const layers = Math.ceil(Math.log((ratio / NEEDLE) ** 2) / Math.log(GRADING)) + 1;
  const apex = lengths.indexOf(base);
  return cached(needleRules, 3 * layers + apex, () => gradedRule(layers, apex));
}

/** 2 x 2 Gauss points in each of some layers, which get thinner towards the edge that faces `apex`. */
function gradedRule(layers: number, apex: number): TrianglePoint[] {
  const { points, weights } = gaussRule(2);
  const rule: TrianglePoint[] = [];
  for (let layer = 0; layer < layers; layer++) {
    const top = GRADING ** -layer;
    const bottom = layer === layers - 1 ? 0 : top / GRADING;
    points.forEach((up, i) => {
      const height = bottom + up * (top - bottom);
      points.forEach((across, j) => {
        const weight = 2 * (1 - height) * (top - bottom) * weights[i] * weights[j];
        rule.push(turns(weight, height, across * (1 - height))[apex]);
      });
    });
  }
  return rule;
}
