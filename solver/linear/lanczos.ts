import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addMultiple, dot, type Operator, scaleBy } from './vectors.ts';

export interface LanczosOptions {
  /** The matrix M of the inner product x^T M y, in which the operator is symmetric. By default the identity. */
  innerProduct?: Operator;
  /** The residual to reach, relative to the eigenvalue. */
  tolerance: number;
  /** The most applications of the operator. */
  maxSteps: number;
}

export interface LargestEigenpair {
  /** Never above the largest eigenvalue. */
  value: number;
  vector: Float64Array;
  /** An eigenvalue lies within this of `value`. */
  residual: number;
  /** The lowest Ritz value that was met: never below the smallest eigenvalue. */
  lowest: number;
}

const BASIS_SIZE = 40;
/** The Ritz vectors that a restart keeps. */
const KEPT = 12;
/** A new direction this short, beside the image it came from, is round-off: the space is exhausted. */
const EXHAUSTED = 1e-13;

function combine(vectors: Float64Array[], weights: number[]): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  weights.forEach((weight, index) => addMultiple(sum, weight, vectors[index]));
  return sum;
}

/** The eigenpairs of the symmetric matrix with these columns above its diagonal, largest first. */
function ritzPairs(columns: number[][]): { value: number; weights: number[] }[] {
  const projected = new Matrix(columns.length, columns.length);
  columns.forEach((column, j) => column.forEach((value, i) => projected.set(i, j, value).set(j, i, value)));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(projected, {
    assumeSymmetric: true,
  });
  return realEigenvalues
    .map((value, index) => ({ value, weights: eigenvectorMatrix.getColumn(index) }))
    .sort((a, b) => b.value - a.value);
}

/**
 * The largest eigenvalue of a symmetric operator, by Lanczos's method with full reorthogonalisation and
 * thick restarts (Wu and Simon, "Thick-restart Lanczos method for large symmetric eigenvalue problems").
 */
export function largestEigenpair(
  operator: Operator,
  start: Float64Array,
  options: LanczosOptions,
): LargestEigenpair {
  const { innerProduct = (input, output) => output.set(input), tolerance, maxSteps } = options;
  let basis: Float64Array[] = [];
  /** M times each vector of the basis. */
  let duals: Float64Array[] = [];
  let columns: number[][] = [];
  let lowest = Infinity;

  let next = start.slice();
  let dual = new Float64Array(start.length);
  innerProduct(next, dual);
  let length = Math.sqrt(dot(next, dual));
  for (let step = 1; ; step++) {
    scaleBy(next, 1 / length);
    scaleBy(dual, 1 / length);
    basis.push(next);
    duals.push(dual);
    const image = new Float64Array(start.length);
    operator(next, image);

    const column = basis.map(() => 0);
    for (let pass = 0; pass < 2; pass++) {
      basis.forEach((vector, index) => {
        const share = dot(duals[index], image);
        addMultiple(image, -share, vector);
        column[index] += share;
      });
    }
    columns.push(column);
    next = image;
    dual = new Float64Array(start.length);
    innerProduct(next, dual);
    length = Math.sqrt(Math.max(dot(next, dual), 0));
    if (!Number.isFinite(length)) return { value: NaN, vector: start, residual: Infinity, lowest: NaN };

    const pairs = ritzPairs(columns);
    const { value, weights } = pairs[0];
    lowest = Math.min(lowest, pairs[pairs.length - 1].value);
    const residual = length * Math.abs(weights[weights.length - 1]);
    const isExhausted = length <= EXHAUSTED * Math.hypot(...column);
    if (residual <= tolerance * value || isExhausted || step >= maxSteps) {
      return { value, vector: combine(basis, weights), residual, lowest };
    }
    if (basis.length === BASIS_SIZE) {
      const kept = pairs.slice(0, KEPT);
      basis = kept.map((pair) => combine(basis, pair.weights));
      duals = kept.map((pair) => combine(duals, pair.weights));
      columns = kept.map((pair, index) => [...Array.from({ length: index }, () => 0), pair.value]);
    }
  }
}
