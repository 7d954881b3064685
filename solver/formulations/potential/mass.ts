import { gaussAxis, tabulate, type Axis } from '../../assembly/axis.ts';
import { basisSize, breaksOf, type Basis } from '../../splines/basis.ts';
import { solveAlong } from '../../splines/interpolate.ts';
import { range, type BandMatrix } from '../../splines/tensor.ts';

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

/** The spline nearest to values at quadrature points. Its first and last coefficients may be given. */
export function fitSpline(
  basis: Basis,
  axis: Axis,
  values: Float64Array,
  ends?: [number, number],
): Float64Array {
  const { first, width, derivatives } = tabulate(basis, axis, 0);
  const coefficients = new Float64Array(basisSize(basis));
  axis.weights.forEach((weight, point) => {
    for (let a = 0; a < width; a++) {
      coefficients[first[point] + a] += weight * values[point] * derivatives[0][point * width + a];
    }
  });
  const mass = massMatrix(basis);
  ends?.forEach((value, end) => {
    const row = end * (coefficients.length - 1);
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
