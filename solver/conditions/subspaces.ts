import { dotProduct, moved } from '../geometry/vectors.ts';

// Subspaces of small vectors: the directions in which a node is held, or the amounts of a few rigid motions.

/** A direction that sticks out of others by less than this is one of theirs. */
const DEPENDENT = 1e-4;

/** What is left of a vector outside the span of an orthonormal basis. */
export function rejection(vector: readonly number[], basis: readonly number[][]): number[] {
  return basis.reduce((rest, each) => moved(rest, -dotProduct(rest, each), each), [...vector]);
}

/** Gram-Schmidt: the directions that the vectors add to a basis. Those that stick out less than `tolerance` add none. */
export function extendBasis(
  vectors: readonly number[][],
  basis: readonly number[][],
  tolerance: number,
): number[][] {
  const added: number[][] = [];
  for (const vector of vectors) {
    const rest = rejection(vector, [...basis, ...added]);
    const length = Math.hypot(...rest);
    if (length > tolerance) added.push(rest.map((value) => value / length));
  }
  return added;
}

/**
 * A force as a sum of forces along some directions, one for each. Where that is not unique, a later tier takes only
 * what the earlier ones cannot, and within a tier the forces are the least. What lies outside them all is dropped.
 */
export function splitForce(force: readonly number[], tiers: readonly (readonly number[][])[]): number[][][] {
  const bases: number[][][] = [];
  for (const directions of tiers) bases.push(extendBasis(directions, bases.flat(), DEPENDENT));
  const shares: number[][][] = [];
  let rest = force;
  for (let tier = tiers.length - 1; tier >= 0; tier--) {
    const amounts = leastAmounts(rest, tiers[tier], bases[tier]);
    shares[tier] = tiers[tier].map((direction, k) => direction.map((value) => amounts[k] * value));
    rest = shares[tier].reduce((left, share) => moved(left, -1, share), [...rest]);
  }
  return shares;
}

/** The least amounts of the directions whose sum agrees with a force along each vector of a basis. */
function leastAmounts(
  force: readonly number[],
  directions: readonly number[][],
  basis: readonly number[][],
): number[] {
  let amounts = directions.map(() => 0);
  const rows: number[][] = [];
  for (const axis of basis) {
    const row = directions.map((direction) => dotProduct(direction, axis));
    const [fresh] = extendBasis([row], rows, 0);
    amounts = moved(
      amounts,
      (dotProduct(force, axis) - dotProduct(row, amounts)) / dotProduct(row, fresh),
      fresh,
    );
    rows.push(fresh);
  }
  return amounts;
}

export function rankOf(directions: readonly number[][]): number {
  return extendBasis(directions, [], DEPENDENT).length;
}
