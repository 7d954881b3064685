import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { smallestSchurEigenvalue } from '../../../solver/linear/eigen.ts';
import { largestEigenpair } from '../../../solver/linear/lanczos.ts';
import type { SparseMatrix } from '../../../solver/linear/matrix.ts';
import { createLayout } from '../../../solver/spaces/layout.ts';
import { Builder, random, sameVelocity, stokes, type Line } from './systems.ts';

function toDense({ pattern, upper }: SparseMatrix) {
  const matrix = new Matrix(pattern.size, pattern.size);
  for (let row = 0; row < pattern.size; row++) {
    for (let entry = pattern.rowStarts[row]; entry < pattern.rowStarts[row + 1]; entry++) {
      matrix.set(row, pattern.columns[entry], upper[entry]).set(pattern.columns[entry], row, upper[entry]);
    }
  }
  return matrix;
}

function denseEigenvalue(saddle: SparseMatrix, mass: SparseMatrix, first: number) {
  const last = saddle.pattern.size - 1;
  const whole = toDense(saddle);
  const root = new CholeskyDecomposition(toDense(mass).subMatrix(first, last, first, last))
    .lowerTriangularMatrix;
  const b = inverse(root).mmul(whole.subMatrix(first, last, 0, first - 1));
  const schur = b.mmul(solve(whole.subMatrix(0, first - 1, 0, first - 1), b.transpose()));
  const { realEigenvalues } = new EigenvalueDecomposition(schur, { assumeSymmetric: true });
  return Math.min(...realEigenvalues.filter((value) => value > 1e-10));
}

const walls = (degree: number, elements: number, repeats = 1): Line => ({
  degree,
  elements,
  repeats,
  dropped: [1, 1],
});

test.each<[string, Line, Line]>([
  ['Taylor-Hood', walls(2, 5, 2), { degree: 1, elements: 5 }],
  ['Q1/P0, with a checkerboard', walls(1, 10), { degree: 0, elements: 10 }],
  ['Q2/Q2, with several zero modes', walls(2, 8), { degree: 2, elements: 8 }],
  ['more pressures than velocities', walls(1, 6), { degree: 1, elements: 12 }],
  ['a single velocity node', walls(1, 2), { degree: 0, elements: 2 }],
])('%s agrees with a dense solution, in any units', (_name, velocity, pressure) => {
  const build = (factors: object) => stokes(sameVelocity(velocity), pressure, factors);
  const { matrix, layout } = build({});
  const mass = (factor: number) => build({ viscosity: 0, divergence: 0, mass: factor }).matrix;
  const expected = denseEigenvalue(matrix, mass(1), layout.isMultiplier.indexOf(1));
  expect(smallestSchurEigenvalue(matrix, mass(1), layout) / expected).toBeCloseTo(1, 8);
  const micron = build({ viscosity: 1e11, divergence: 1e-6 }).matrix;
  expect((1e11 * smallestSchurEigenvalue(micron, mass(1e-12), layout)) / expected).toBeCloseTo(1, 8);
});

/** A saddle point with a given spectrum, its pressures turned in pairs, and A singular where B is zero. */
function withSpectrum(values: number[]) {
  const count = values.length;
  const [saddle, mass] = [1, 0].map((weight) => {
    const builder = new Builder(2 * count + 2);
    values.forEach((value, index) => {
      const root = weight * Math.sqrt(value);
      builder.add(index, index, weight).add(count + index, count + index, 1 - weight);
      builder
        .add(index, count + index, 0.6 * root)
        .add(index, 2 * count - 1 - index, (2 * index < count ? 0.8 : -0.8) * root);
    });
    builder
      .add(2 * count, 2 * count, weight)
      .add(2 * count, 2 * count + 1, -weight)
      .add(2 * count + 1, 2 * count + 1, weight);
    return builder.build();
  });
  const layout = createLayout(2 * count + 2);
  layout.isMultiplier.fill(1, count, 2 * count);
  return smallestSchurEigenvalue(saddle, mass, layout);
}

const series = (count: number, term: (index: number) => number) =>
  Array.from({ length: count }, (_, index) => term(index));

test.each([0.3, 1e-5, 1e-8])('finds %d in a tight cluster, behind a hundred zero modes', (smallest) => {
  const cluster = series(200, (index) => smallest * (1 + 1e-6 * index ** 2));
  const spectrum = [...series(100, () => 0), ...cluster, ...series(500, (index) => 0.4 + index / 1000)];
  expect(withSpectrum(spectrum) / smallest).toBeCloseTo(1, 7);
});

test('finds one small eigenvalue just below a dense band', () => {
  expect(withSpectrum([0, 0.2999, ...series(2000, (index) => 0.3 + 1e-4 * index)]) / 0.2999).toBeCloseTo(
    1,
    7,
  );
});

test('gives 0 where every mode is zero, and NaN for NaN', () => {
  expect(withSpectrum([0, 0, 0, 0])).toBe(0);
  expect(withSpectrum([])).toBe(0);
  expect(withSpectrum([1, NaN])).toBeNaN();
});

test('Lanczos restarts its way to the top of a string’s spectrum', () => {
  const size = 300;
  const string = (x: Float64Array, y: Float64Array) =>
    x.forEach((value, i) => (y[i] = 2 * value - (x[i - 1] ?? 0) - (x[i + 1] ?? 0)));
  const start = Float64Array.from({ length: size }, random(5));
  const { value, vector } = largestEigenpair(string, start, { tolerance: 1e-10, maxSteps: 2000 });
  const angle = Math.PI / (size + 1);
  expect(value).toBeCloseTo(2 + 2 * Math.cos(angle), 11);
  expect(Math.abs(vector[99])).toBeCloseTo(Math.sqrt(2 / (size + 1)) * Math.sin(100 * angle), 6);
});
