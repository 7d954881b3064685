import { basisSize, breaksOf, type Basis } from '../splines/basis.ts';
import { solveAlong } from '../splines/interpolate.ts';
import { range, type BandMatrix } from '../splines/tensor.ts';
import { gaussAxis, tabulate, type Axis } from './axis.ts';

// L2 projections onto B-splines, by their parameters.

/** The coefficients of the tensor spline whose integrals with the basis functions are given. */
export function solveMass(bases: readonly Basis[], moments: Float64Array): Float64Array {
  const coefficients = moments.slice();
  let stride = 1;
  for (const basis of bases) {
    solveAlong(massMatrix(basis), coefficients, stride);
    stride *= basisSize(basis);
  }
  return coefficients;
}

/** The integrals with the basis functions, from values on a tensor grid of quadrature points. */
export function momentsOf(
  bases: readonly Basis[],
  axes: readonly Axis[],
  values: Float64Array,
): Float64Array {
  let stride = 1;
  return bases.reduce((partial, basis, direction) => {
    const { weights } = axes[direction];
    const { first, width, derivatives } = tabulate(basis, axes[direction], 0);
    const count = basisSize(basis);
    const moments = new Float64Array((partial.length / weights.length) * count);
    partial.forEach((value, index) => {
      const line = Math.floor(index / stride);
      const point = line % weights.length;
      const start = (index % stride) + stride * (first[point] + count * Math.floor(line / weights.length));
      for (let a = 0; a < width; a++)
        moments[start + stride * a] += weights[point] * value * derivatives[0][point * width + a];
    });
    stride *= count;
    return moments;
  }, values);
}

/** The spline nearest to values at quadrature points. Some of its coefficients are given, by index. */
export function fitSpline(
  basis: Basis,
  axis: Axis,
  values: Float64Array,
  given: ReadonlyMap<number, number>,
): Float64Array {
  const coefficients = momentsOf([basis], [axis], values);
  const mass = massMatrix(basis);
  given.forEach((value, row) => {
    mass.entries.fill(0, row * mass.band, (row + 1) * mass.band);
    mass.entries[row * mass.band + row - mass.first[row]] = 1;
    coefficients[row] = value;
  });
  solveAlong(mass, coefficients, 1);
  return coefficients;
}

function massMatrix(basis: Basis): BandMatrix {
  const { degree } = basis;
  const count = basisSize(basis);
  const band = Math.min(2 * degree + 1, count);
  const first = range(count).map((row) => Math.min(Math.max(row - degree, 0), count - band));
  const entries = new Float64Array(count * band);
  const axis = gaussAxis(breaksOf(basis), degree + 1);
  const table = tabulate(basis, axis, 0);
  axis.weights.forEach((weight, point) => {
    const values = table.derivatives[0].subarray(point * table.width, (point + 1) * table.width);
    for (let a = 0; a <= degree; a++) {
      const row = table.first[point] + a;
      const start = row * band + table.first[point] - first[row];
      for (let b = 0; b <= degree; b++) entries[start + b] += weight * values[a] * values[b];
    }
  });
  return { band, first, entries };
}
