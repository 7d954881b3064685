import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  basisDerivatives,
  basisOn,
  basisSize,
  breaksOf,
  findSpan,
  grevillePoints,
} from '../../../solver/splines/basis.ts';
import { cellsOf, parametersAt } from '../../../solver/splines/cells.ts';
import { densitiesOn, densityOf, evaluateNurbs } from '../../../solver/splines/evaluate.ts';
import { gaussRule } from '../../../solver/splines/gauss.ts';
import { interpolate } from '../../../solver/splines/interpolate.ts';
import { snapBasis, uniformBasis, uniteBases } from '../../../solver/splines/knots.ts';
import { refineNurbs, standardNurbs } from '../../../solver/splines/refine.ts';
import { combinations, product, range } from '../../../solver/splines/tensor.ts';
import { annulus, largestGap, mapped, positionAt, shapeGap } from '../geometry/support.ts';

const SEEDED = { seed: 7, numRuns: 60 };

const anyBasis = (highest: number) =>
  fc
    .tuple(
      fc.integer({ min: 1, max: highest }),
      fc.uniqueArray(fc.integer({ min: 1, max: 999 }), { maxLength: 4 }),
    )
    .map(([degree, cuts]) => {
      const values = [0, ...cuts.sort((a, b) => a - b), 1000];
      return basisOn(
        degree,
        values.map((value) => ({ value: value / 1000, continuity: value % degree })),
      );
    });

function wavy(bases) {
  const count = product(bases.map(basisSize));
  const points = Float64Array.from(range(count * bases.length), (at) => Math.sin(at * at));
  return { bases, points, weights: Float64Array.from(range(count), (at) => 1.5 + Math.cos(3 * at)) };
}

/** The definition, by recursion. */
function coxDeBoor(knots, i, p, u, order = 0) {
  if (p === 0) return Number(order === 0 && knots[i] <= u && u < knots[i + 1]);
  const term = (j, factor) =>
    knots[j + p] > knots[j]
      ? (factor * coxDeBoor(knots, j, p - 1, u, Math.max(0, order - 1))) / (knots[j + p] - knots[j])
      : 0;
  return order > 0 ? term(i, p) + term(i + 1, -p) : term(i, u - knots[i]) + term(i + 1, knots[i + p + 1] - u);
}

describe('bases', () => {
  it('has the values and derivatives of the recursive definition', () => {
    const property = fc.property(anyBasis(5), fc.nat(999), (basis, thousandths) => {
      const { degree, knots } = basis;
      const u = thousandths / 1000;
      const span = findSpan(basis, u);
      const out = new Float64Array(2 + 4 * (degree + 1));
      basisDerivatives(basis, span, u, 3, out, 2);
      for (const order of range(4)) {
        const expected = range(degree + 1).map((a) => coxDeBoor(knots, span - degree + a, degree, u, order));
        const row = out.subarray(2 + order * (degree + 1), 2 + (order + 1) * (degree + 1));
        expect(largestGap(row, expected)).toBeLessThanOrEqual(1e-12 * Math.max(...expected.map(Math.abs)));
      }
    });
    fc.assert(property, SEEDED);
  });

  it('goes to its breaks and back, and includes the end in the last span', () => {
    const basis = { degree: 2, knots: [0, 0, 0, 0.25, 0.5, 0.5, 1, 1, 1] };
    expect(breaksOf(basis).map(({ continuity }) => continuity)).toEqual([-1, 1, 0, -1]);
    expect(basisOn(2, breaksOf(basis))).toEqual(basis);
    expect([0, 0.25, 0.5, 1].map((u) => findSpan(basis, u))).toEqual([2, 3, 5, 5]);
    expect(grevillePoints(basis)).toEqual([0, 0.125, 0.375, 0.5, 0.75, 1]);
  });

  it('snaps knots that nearly agree, but keeps close knots of one basis apart', () => {
    expect(snapBasis({ degree: 1, knots: [0, 0, 0.333333, 1, 1] }, [0, 1 / 3, 1]).knots[2]).toBe(1 / 3);
    const graded = { degree: 1, knots: [0, 0, 1e-7, 0.5, 0.5000001, 1, 1] };
    expect(snapBasis(graded, [0, 0.5, 1])).toEqual(graded);
  });
});

it.each([1, 2, 5, 13, 30])('the Gauss rule of %i points is exact up to its degree', (count) => {
  const { points, weights } = gaussRule(count);
  for (const power of range(2 * count)) {
    expect(points.reduce((sum, x, at) => sum + weights[at] * x ** power, 0)).toBeCloseTo(1 / (power + 1), 14);
  }
});

describe('evaluation', () => {
  it('has the tangents of finite differences, and the same det J on a grid', () => {
    const nurbs = wavy([uniformBasis(2, 4), uniformBasis(1, 3), uniformBasis(3, 4)]);
    const at = [0.3, 0.8, 0.45];
    const { tangents } = evaluateNurbs(nurbs, at);
    for (const k of range(3)) {
      const [after, before] = [1e-6, -1e-6].map((step) => positionAt(nurbs, at.with(k, at[k] + step)));
      expect(
        largestGap(
          tangents[k],
          after.map((x, axis) => (x - before[axis]) / 2e-6),
        ),
      ).toBeLessThan(1e-8);
    }
    expect(densitiesOn(nurbs, [[0, 0.3], [0.8], [0.45]])[1]).toBeCloseTo(densityOf(tangents), 12);
  });

  it('cuts a patch into cells that keep its parameters', () => {
    const nurbs = wavy([uniformBasis(2, 5), uniformBasis(3, 5)]);
    const cells = cellsOf(nurbs);
    expect(cells).toHaveLength(6);
    for (const cell of cells) {
      const at = parametersAt(cell, [0.2, 1]);
      expect(largestGap(positionAt(cell, at), positionAt(nurbs, at))).toBeLessThan(1e-14);
    }
  });
});

describe('refinement', () => {
  it('keeps the map, up to degree 12', () => {
    const pairs = fc.array(fc.tuple(anyBasis(6), anyBasis(12)), { minLength: 1, maxLength: 2 });
    const property = fc.property(pairs, (both) => {
      const coarse = wavy(both.map(([basis]) => basis));
      expect(shapeGap(coarse, refineNurbs(coarse, both.map(uniteBases)))).toBeLessThan(1e-13);
    });
    fc.assert(property, SEEDED);
  });

  it('keeps a solid ring round, far from the origin', () => {
    const ring = mapped(annulus([1, 2], undefined, { extrude: 1 }), ([x, y, z]) => [x + 5e6, y, z]);
    const fine = refineNurbs(
      ring,
      ring.bases.map((basis) => uniteBases([basis, uniformBasis(4, 11)])),
    );
    for (const v of [0.1, 0.37, 0.9]) {
      const [x, y] = positionAt(fine, [1, v, 0.5]);
      expect(Math.abs(Math.hypot(x - 5e6, y) - 2)).toBeLessThan(1e-9);
    }
  });

  it('clamps an unclamped knot vector exactly', () => {
    const nurbs = wavy([
      { degree: 3, knots: [-3, -2, 0, 1, 2, 4, 5, 7, 8, 9] },
      { degree: 1, knots: [0, 1, 2, 3] },
    ]);
    const clamped = standardNurbs(nurbs);
    expect(clamped.bases[0].knots).toEqual([0, 0, 0, 0, 0.25, 0.75, 1, 1, 1, 1]);
    for (const [u, v] of combinations([
      [0, 0.3, 1],
      [0, 0.6, 1],
    ])) {
      expect(largestGap(positionAt(clamped, [u, v]), positionAt(nurbs, [1 + 4 * u, 1 + v]))).toBeLessThan(
        1e-14,
      );
    }
  });
});

describe('interpolation', () => {
  it('recovers the coefficients of a spline', () => {
    const property = fc.property(fc.array(anyBasis(4), { minLength: 1, maxLength: 3 }), (bases) => {
      const spline = wavy(bases);
      spline.weights.fill(1);
      const values = combinations(bases.map(grevillePoints)).flatMap((at) => positionAt(spline, at));
      expect(
        largestGap(interpolate(bases, Float64Array.from(values), bases.length), spline.points),
      ).toBeLessThan(1e-11);
    });
    fc.assert(property, { ...SEEDED, numRuns: 30 });
  });

  it('is nodal at a corner, at degree 0 and across a jump', () => {
    const values = Float64Array.of(1, 2, 3, 4);
    expect(interpolate([], values, 4)).toEqual(values);
    expect(interpolate([{ degree: 0, knots: [0, 0.2, 0.5, 0.7, 1] }], values, 1)).toEqual(values);
    expect(interpolate([{ degree: 1, knots: [0, 0, 0.5, 0.5, 1, 1] }], values, 1)).toEqual(values);
  });
});
