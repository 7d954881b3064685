// The jump across a mortar join at single points.
import type { SideSearch } from '../../geometry/search/side-search.ts';
import { distance } from '../../geometry/vectors.ts';
import { measureAt } from '../../kinematics/table.ts';
import { addScaled } from '../../spaces/constraints.ts';
import { grevillePoints, type Basis } from '../../splines/basis.ts';
import { densityOf, evaluateNurbs } from '../../splines/evaluate.ts';
import { combinations, flatIndex, product } from '../../splines/tensor.ts';
import type { Jump } from './mortar.ts';
import type { SideFunctions } from './side-functions.ts';

/** Of a function's width: how far its point keeps from the side's border, where a slit may give a place two values. */
const INSET = 0.1;

/** At the point of each function of a master that faces the slave. `own` searches the slave. */
export function pointJumps(master: SideFunctions, slave: SideFunctions, own: SideSearch): Jump[] {
  return combinations(master.bases.map(pointsOf)).flatMap((point) => {
    const parameters = point.map(({ parameter }) => parameter);
    const { position, tangents } = evaluateNurbs(master.nurbs, parameters);
    const foot = own.footOf(position);
    if (!foot) return [];
    const jump = slave.sumAt(foot.parameters);
    addScaled(jump, -1, master.sumAt(parameters));
    const area = densityOf(tangents) * product(point.map(({ width }) => width));
    return [{ jump, stiffness: measureAt(master.kinematics, position) * area ** (1 - 1 / point.length) }];
  });
}

function pointsOf(basis: Basis): { parameter: number; width: number }[] {
  const { degree, knots } = basis;
  return grevillePoints(basis).map((point, index) => {
    const width = (knots[index + degree + 1] - knots[index]) / (degree + 1);
    return { parameter: Math.min(Math.max(point, INSET * width), 1 - INSET * width), width };
  });
}

/** The pairs of their corner nodes that lie within reach of each other. */
export function facingCorners(first: SideFunctions, second: SideFunctions, reach: number): number[][] {
  return combinations([cornersOf(first), cornersOf(second)])
    .filter(([a, b]) => a.node !== b.node && distance(a.position, b.position) <= reach)
    .map((pair) => pair.map(({ node }) => node));
}

function cornersOf({ nurbs, nodes, counts }: SideFunctions): { node: number; position: number[] }[] {
  return combinations(counts.map(() => [0, 1])).map((ends) => {
    const indices = ends.map((end, k) => end * (counts[k] - 1));
    return { node: nodes[flatIndex(counts, indices)], position: evaluateNurbs(nurbs, ends).position };
  });
}
