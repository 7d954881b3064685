// 3 x 3 matrices by rows, for the inner loop of a material, where nothing may be allocated.

/** Writes the inverse, and returns the determinant. */
export function invert3(a: Float64Array, inverse: Float64Array): number {
  for (let i = 0; i < 3; i++) {
    const below = 3 * ((i + 1) % 3);
    const above = 3 * ((i + 2) % 3);
    for (let j = 0; j < 3; j++) {
      const right = (j + 1) % 3;
      const left = (j + 2) % 3;
      inverse[3 * j + i] = a[below + right] * a[above + left] - a[below + left] * a[above + right];
    }
  }
  const determinant = a[0] * inverse[0] + a[1] * inverse[3] + a[2] * inverse[6];
  for (let index = 0; index < 9; index++) inverse[index] /= determinant;
  return determinant;
}

/** out = a b^T. */
export function multiplyTransposed3(a: Float64Array, b: Float64Array, out: Float64Array): void {
  for (let i = 0; i < 9; i += 3) {
    for (let j = 0; j < 3; j++) {
      out[i + j] = a[i] * b[3 * j] + a[i + 1] * b[3 * j + 1] + a[i + 2] * b[3 * j + 2];
    }
  }
}

/** Jacobi's method: leaves a symmetric matrix's eigenvalues on its diagonal, and its eigenvectors as rows. */
export function diagonalise3(a: Float64Array, vectors: Float64Array): void {
  vectors.fill(0);
  vectors[0] = vectors[4] = vectors[8] = 1;
  const negligible = 1e-17 * (Math.abs(a[0]) + Math.abs(a[4]) + Math.abs(a[8]));
  for (let sweep = 0; sweep < 12; sweep++) {
    if (!(Math.abs(a[1]) + Math.abs(a[2]) + Math.abs(a[5]) > negligible)) return;
    rotate(a, vectors, 0, 1);
    rotate(a, vectors, 0, 2);
    rotate(a, vectors, 1, 2);
  }
}

/** The plane rotation that makes entry (p, q) vanish. */
function rotate(a: Float64Array, vectors: Float64Array, p: number, q: number): void {
  const coupling = a[3 * p + q];
  if (coupling === 0) return;
  const cotangent = (a[4 * q] - a[4 * p]) / (2 * coupling);
  const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
  const cosine = 1 / Math.sqrt(tangent * tangent + 1);
  const sine = tangent * cosine;
  const r = 3 - p - q;
  const withP = a[3 * r + p];
  const withQ = a[3 * r + q];
  a[4 * p] -= tangent * coupling;
  a[4 * q] += tangent * coupling;
  a[3 * p + q] = a[3 * q + p] = 0;
  a[3 * r + p] = a[3 * p + r] = cosine * withP - sine * withQ;
  a[3 * r + q] = a[3 * q + r] = sine * withP + cosine * withQ;
  for (let k = 0; k < 3; k++) {
    const first = vectors[3 * p + k];
    const second = vectors[3 * q + k];
    vectors[3 * p + k] = cosine * first - sine * second;
    vectors[3 * q + k] = sine * first + cosine * second;
  }
}
