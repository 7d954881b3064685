import { subtract } from '../../expression/build.ts';
import { Program } from '../../expression/compile.ts';
import {
  COORDINATES,
  NORMALS,
  postOrder,
  usesVariable,
  type Expr,
  type Variables,
} from '../../expression/expression.ts';
import { range } from '../../splines/tensor.ts';
import { COMPARISONS, conditionTest, type UncertainPoint } from '../search/where-test.ts';
import { clamp, difference, distance, moved, norm } from '../vectors.ts';
import {
  derivativeOn,
  endOf,
  nearestOn,
  parameterWhere,
  pointOn,
  split,
  startOf,
  type Curve,
  type Point,
} from './curve.ts';
import type { NamedCurve } from './loops.ts';

/** Of a region's size. `x < 1e-6` means the side at x = 0, and not the ends of its neighbours too. */
const SHORTEST = 1e-4;
const SAMPLES = 24;

/**
 * Cuts curves wherever one of some conditions changes along them, or holds at a point alone, so that `where`
 * finds whole sides and corners. `place` takes a point of the plane to the model.
 */
export function whereCutter(
  conditions: readonly Expr[],
  variables: Variables,
  place: (point: Point) => number[],
  size: number,
): (curve: NamedCurve) => NamedCurve[] {
  const searches = conditions.map((condition) => ({
    test: conditionTest(condition, variables),
    switches: switchesOf(condition, variables),
  }));
  const needsNormal = usesVariable(conditions, NORMALS);
  const normalOn = (curve: Curve, t: number): number[] => {
    const [point, [x, y]] = [pointOn(curve, t), derivativeOn(curve, clamp(t, 1e-9, 1 - 1e-9))];
    const outwards = difference(place(moved(point, size / Math.hypot(x, y), [y, -x])), place(point));
    return outwards.map((value) => value / norm(outwards));
  };
  const siteOn = (curve: Curve, t: number): UncertainPoint => ({
    position: place(pointOn(curve, t)),
    normal: needsNormal ? normalOn(curve, t) : [],
    tolerance: 1e-7 * size,
    angle: 1e-7,
  });
  return (curve) => {
    const samples = searches.length > 0 ? range(SAMPLES + 1).map((k) => siteOn(curve, k / SAMPLES)) : [];
    const changes = searches.flatMap(({ test, switches }) => {
      const roots = rootsOf(samples.map(switches), (t) => switches(siteOn(curve, t)), 1e-7 * size);
      if (roots.length === 0) return [];
      const holdsAt = (t: number): boolean => test(siteOn(curve, t)).strict;
      const stops = [0, ...roots, 1];
      const holdsAfter = stops.slice(1).map((stop, k) => holdsAt((stops[k] + stop) / 2));
      return roots.filter((t, k) => holdsAfter[k] !== holdsAfter[k + 1] || (holdsAt(t) && !holdsAfter[k]));
    });
    const pieces: Curve[] = [curve];
    for (const point of changes.sort((a, b) => a - b).map((t) => pointOn(curve, t))) {
      const rest = pieces[pieces.length - 1];
      const isInside = [startOf(rest), endOf(rest)].every((end) => distance(end, point) > SHORTEST * size);
      if (isInside) pieces.splice(-1, 1, ...split(rest, nearestOn(rest, point).t));
    }
    return pieces.map((piece) => ({ ...curve, ...piece }));
  };
}

/** What changes its sign where a comparison changes, and what changes it in the middle of a band abs(f) < w. */
function switchesOf(condition: Expr, variables: Variables): (site: UncertainPoint) => number[] {
  const roots = postOrder([condition]).flatMap((node) => {
    if (node.kind !== 'operation') return [];
    if (COMPARISONS.includes(node.operator)) return [subtract(node.operands[0], node.operands[1])];
    return node.operator === 'abs' || node.operator === '^' ? [node.operands[0]] : [];
  });
  const program = new Program(roots).set(variables);
  const [ofPosition, ofNormal] = [COORDINATES, NORMALS].map((names) =>
    names.map((name) => program.registerOf(name)),
  );
  return ({ position, normal }) => {
    for (let axis = 0; axis < 3; axis++) {
      program.registers[ofPosition[axis]] = position[axis] ?? 0;
      program.registers[ofNormal[axis]] = normal[axis] ?? 0;
    }
    return [...program.run()];
  };
}

/** Where some functions change sign, given their values at even steps. One's root is a further sample for the next. */
function rootsOf(sampled: number[][], valuesAt: (t: number) => number[], noise: number): number[] {
  const samples = sampled.map((values, k) => ({ t: k / SAMPLES, values }));
  const roots: number[] = [];
  for (const index of range(sampled[0].length)) {
    // Along a side on which x == 0 holds, x may be rounded either way.
    if (samples.every(({ values }) => Math.abs(values[index]) <= Math.min(noise, 1e-7))) continue;
    for (let k = samples.length - 1; k > 0; k--) {
      const isPositive = samples[k].values[index] > 0;
      if (samples[k - 1].values[index] > 0 === isPositive) continue;
      const t = parameterWhere(
        (at) => valuesAt(at)[index] > 0 === isPositive,
        samples[k - 1].t,
        samples[k].t,
      );
      samples.splice(k, 0, { t, values: valuesAt(t) });
      roots.push(t);
    }
  }
  return roots.sort((a, b) => a - b);
}
