import { basisOn, basisSize, breaksOf, findSpan, type Basis } from './basis.ts';
import { clampBasis, isSameBasis, normaliseBasis } from './knots.ts';
import { controlPoint, hasUnequalWeights, homogeneous, type Nurbs } from './nurbs.ts';
import { applyAlong, product, range, type BandMatrix } from './tensor.ts';

/** The same map on bases that contain the old ones: degree elevation and knot insertion in one step. */
export function refineNurbs(nurbs: Nurbs, bases: Basis[]): Nurbs {
  if (bases.every((basis, direction) => isSameBasis(basis, nurbs.bases[direction]))) {
    return { bases, points: nurbs.points.slice(), weights: nurbs.weights.slice() };
  }
  const origin = controlPoint(nurbs, 0);
  const width = origin.length;
  const values = refineCoefficients(nurbs.bases, bases, homogeneous(nurbs, origin), width + 1);
  const weights = new Float64Array(values.length / (width + 1));
  const points = new Float64Array(weights.length * width);
  for (let index = 0; index < weights.length; index++) {
    weights[index] = values[index * (width + 1) + width];
    for (let axis = 0; axis < width; axis++) {
      points[index * width + axis] = origin[axis] + values[index * (width + 1) + axis] / weights[index];
    }
  }
  // Rounding must not make a polynomial patch look rational.
  if (!hasUnequalWeights(nurbs)) weights.fill(nurbs.weights[0]);
  return { bases, points, weights };
}

/** The coefficients, `width` to a function, of the same tensor B-spline on bases that contain the old ones. */
function refineCoefficients(
  from: readonly Basis[],
  to: readonly Basis[],
  coefficients: Float64Array,
  width: number,
): Float64Array {
  let values = coefficients;
  from.forEach((old, direction) => {
    if (isSameBasis(old, to[direction])) return;
    const stride = width * product(to.slice(0, direction).map(basisSize));
    values = applyAlong(refinementMatrix(old, to[direction]), values, basisSize(old), stride);
  });
  return values;
}

/** The same shape on open knot vectors that run from 0 to 1. */
export function standardNurbs(nurbs: Nurbs): Nurbs {
  const clamped = refineNurbs(nurbs, nurbs.bases.map(clampBasis));
  return { ...clamped, bases: clamped.bases.map(normaliseBasis) };
}

/** The part of a NURBS within a range of parameters in each direction, on knots from 0 to 1. */
export function partOfNurbs(nurbs: Nurbs, box: readonly (readonly number[])[]): Nurbs {
  const bases = nurbs.bases.map((basis, direction) => {
    const [start, end] = box[direction];
    const inner = breaksOf(basis).filter(({ value }) => value > start && value < end);
    return basisOn(basis.degree, [
      { value: start, continuity: -1 },
      ...inner,
      { value: end, continuity: -1 },
    ]);
  });
  return { ...refineNurbs(nurbs, bases), bases: bases.map(normaliseBasis) };
}

/**
 * New coefficient i is the blossom of the old spline at the inner knots of new function i. At a raised
 * degree q, that is the mean of the blossoms of degree p over all choices of p of those q knots.
 */
export function refinementMatrix(from: Basis, to: Basis): BandMatrix {
  const band = from.degree + 1;
  const rows = basisSize(to);
  const entries = new Float64Array(rows * band);
  // Row k of `means` holds the old functions' factors, averaged over all choices of k of the knots so far.
  const means = new Float64Array(band * band);
  const first = range(rows).map((row) => {
    const span = findSpan(from, to.knots[row]);
    means.fill(0);
    means[0] = 1;
    for (let seen = 1; seen <= to.degree; seen++) {
      const knot = to.knots[row + seen];
      const fewest = Math.max(1, seen - (to.degree - from.degree));
      for (let k = Math.min(seen, from.degree); k >= fewest; k--) {
        const chosen = k / seen;
        for (let a = 0; a <= k; a++) means[k * band + a] *= 1 - chosen;
        for (let a = 0; a < k; a++) {
          const left = from.knots[span - k + a + 1];
          const right = from.knots[span + a + 1];
          const share = chosen * means[(k - 1) * band + a];
          means[k * band + a] += share * ((right - knot) / (right - left));
          means[k * band + a + 1] += share * ((knot - left) / (right - left));
        }
      }
    }
    for (let a = 0; a < band; a++) entries[row * band + a] = means[from.degree * band + a];
    return span - from.degree;
  });
  return { band, first, entries };
}
