import { basisSize, grevillePoints, type Basis } from './basis.ts';
import { collocationMatrix } from './evaluate.ts';
import type { BandMatrix } from './tensor.ts';

/**
 * The B-spline coefficients that take the given values at the tensor grid of Greville points. There are
 * `width` numbers to a point, and the first direction runs fastest. Where a basis is discontinuous, its
 * two points on the jump hold the limits from the left and from the right.
 */
export function interpolate(bases: Basis[], values: Float64Array, width: number): Float64Array {
  const coefficients = values.slice();
  let stride = width;
  for (const basis of bases) {
    const points = grevillePoints(basis);
    const matrix = collocationMatrix(basis, points, 0);
    points.forEach((point, row) => {
      if (point === points[row + 1]) makeIdentityRow(matrix, row);
    });
    solveAlong(matrix, coefficients, stride);
    stride *= basisSize(basis);
  }
  return coefficients;
}

function makeIdentityRow({ band, first, entries }: BandMatrix, row: number): void {
  first[row] = row - band + 1;
  entries.fill(0, row * band, (row + 1) * band);
  entries[(row + 1) * band - 1] = 1;
}

/** Gauss elimination in place. Collocation and mass matrices are totally positive, so they need no pivoting. */
export function solveAlong({ band, first, entries }: BandMatrix, values: Float64Array, stride: number): void {
  const count = first.length;
  const at = (row: number, column: number): number => row * band + column - first[row];
  const subtractRow = (row: number, other: number, factor: number): void => {
    if (factor === 0) return;
    for (let slab = 0; slab < values.length; slab += count * stride) {
      for (let i = slab; i < slab + stride; i++)
        values[i + row * stride] -= factor * values[i + other * stride];
    }
  };
  for (let row = 0; row < count; row++) {
    for (let pivot = first[row]; pivot < row; pivot++) {
      const factor = entries[at(row, pivot)] / entries[at(pivot, pivot)];
      for (let column = pivot + 1; column < first[pivot] + band; column++) {
        entries[at(row, column)] -= factor * entries[at(pivot, column)];
      }
      subtractRow(row, pivot, factor);
    }
  }
  for (let row = count - 1; row >= 0; row--) {
    for (let column = row + 1; column < first[row] + band; column++) {
      subtractRow(row, column, entries[at(row, column)]);
    }
    const diagonal = entries[at(row, row)];
    for (let slab = row * stride; slab < values.length; slab += count * stride) {
      for (let i = slab; i < slab + stride; i++) values[i] /= diagonal;
    }
  }
}
