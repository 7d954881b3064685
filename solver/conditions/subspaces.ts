import { dotProduct, moved } from '../geometry/vectors.ts';

// Subspaces of small vectors: the directions in which a node is held, or the amounts of a few rigid motions.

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

/** The share of a force along `own` directions, where it is a sum of forces along those and the `others`. */
export function shareAlong(
  force: readonly number[],
  own: readonly number[][],
  others: readonly number[][],
): number[] {
  const basis = extendBasis(own, [], 1e-4);
  const foreign: { direction: number[]; outside: number[] }[] = [];
  const withoutForeign = (vector: readonly number[]): number[] =>
    foreign.reduce((rest, each) => moved(rest, -dotProduct(rest, each.outside), each.direction), [...vector]);
  for (const other of others) {
    const direction = withoutForeign(other);
    const outside = rejection(direction, basis);
    const length = Math.hypot(...outside);
    if (length <= 1e-4) continue;
    foreign.push({
      direction: direction.map((each) => each / length),
      outside: outside.map((each) => each / length),
    });
  }
  const rest = withoutForeign(force);
  return moved(rest, -1, rejection(rest, basis));
}
