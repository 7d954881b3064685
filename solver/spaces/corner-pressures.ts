import type { Part } from '../model/model.ts';
import { basisDerivatives, breaksOf, findSpan, type Basis } from '../splines/basis.ts';
import type { Equation } from './constraints.ts';
import { functionsOn, type Spline } from './spline-field.ts';

/** The corners of a 2D patch at which both sides pass a test. */
export function cornersBetween(patch: number, isHeld: (side: Part) => boolean): Part[] {
  const ends = [0, 1] as const;
  const heldU = ends.filter((end) => isHeld({ patch, ends: [end, null] }));
  const heldV = ends.filter((end) => isHeld({ patch, ends: [null, end] }));
  return heldV.flatMap((v) => heldU.map((u) => ({ patch, ends: [u, v] })));
}

/**
 * Where both sides of a corner hold the tangential velocity, no Raviart-Thomas function has a divergence there,
 * and one pressure is undetermined. These equations (all equal to 0) remove it and keep the order: the row of
 * pressures on one side loses a copy of the knot next to the corner. This is method II of Buffa, de Falco and
 * Sangalli. The corners are those of the one patch that the spline lives on.
 */
export function cornerEquations(pressure: Spline, corners: readonly Part[]): Equation[] {
  const [knotsU, knotsV] = pressure.bases.map((basis) => breaksOf(basis).length - 2);
  const along = knotsU >= Math.min(2, knotsV) ? 0 : 1;
  return ([0, 1] as const).flatMap((row) => {
    const own = corners.filter(({ ends }) => ends[1 - along] === row);
    const taken = new Set<string>();
    return own.map(({ patch, ends }) => {
      const conditions = smoothnessConditions(pressure.bases[along], ends[along] === 1);
      const condition = conditions.find((each) => !taken.has(JSON.stringify(each))) as Condition;
      taken.add(JSON.stringify(condition));
      const functions = functionsOn(pressure, { patch, ends: ends.with(along, null) });
      const factors = [...factorsOf(pressure.bases[along], condition)];
      return {
        dofs: factors.map(([index]) => pressure.dofs[functions[index]]),
        factors: factors.map(([, factor]) => factor),
      };
    });
  });
}

/** A derivative does not jump at a knot. At the knot 0, it vanishes. */
interface Condition {
  knot: number;
  order: number;
}

/** What a row can give up, best first. With too few knots for its two corners, it loses a degree instead. */
function smoothnessConditions(basis: Basis, isFromEnd: boolean): Condition[] {
  const { degree } = basis;
  const inner = breaksOf(basis).slice(1, -1);
  const nearest = inner.at(isFromEnd ? -1 : 0);
  const jumps = nearest
    ? [1, 2].map((step) => ({ knot: nearest.value, order: nearest.continuity + step }))
    : [];
  const degrees = [degree, degree - 1].map((order) => ({ knot: 0, order: Math.max(order, 0) }));
  return [...jumps.filter(({ order }) => order <= degree), ...degrees, { knot: 0, order: degree + 1 }];
}

/** By function, scaled so that the largest is 1. */
function factorsOf(basis: Basis, { knot, order }: Condition): Map<number, number> {
  const width = basis.degree + 1;
  const factors = new Map<number, number>();
  const values = new Float64Array((order + 1) * width);
  const addLimit = (span: number, sign: number): void => {
    basisDerivatives(basis, span, knot, order, values);
    values.subarray(order * width).forEach((value, a) => {
      const index = span - basis.degree + a;
      factors.set(index, (factors.get(index) ?? 0) + sign * value);
    });
  };
  addLimit(findSpan(basis, knot), 1);
  if (knot > 0) addLimit(basis.knots.indexOf(knot) - 1, -1);
  const largest = Math.max(...[...factors.values()].map(Math.abs));
  const kept = [...factors].filter(([, factor]) => Math.abs(factor) > 1e-14 * largest);
  return new Map(kept.map(([index, factor]) => [index, factor / largest]));
}
