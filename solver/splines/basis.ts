/** A B-spline basis in one direction, on an open knot vector. */
export interface Basis {
  degree: number;
  knots: number[];
}

/** A distinct knot, and how many derivatives are continuous across it: -1 at the two ends. */
export interface Break {
  value: number;
  continuity: number;
}

export function basisSize({ degree, knots }: Basis): number {
  return knots.length - degree - 1;
}

export function breaksOf({ degree, knots }: Basis): Break[] {
  const breaks: Break[] = [];
  for (const value of knots) {
    const last = breaks.at(-1);
    if (last?.value === value) last.continuity--;
    else breaks.push({ value, continuity: degree - 1 });
  }
  return breaks;
}

/** The basis with these breaks, each at most as smooth as the degree allows. */
export function basisOn(degree: number, breaks: readonly Break[]): Basis {
  const knots: number[] = [];
  breaks.forEach(({ value, continuity }, index) => {
    const isEnd = index === 0 || index === breaks.length - 1;
    const multiplicity = isEnd ? degree + 1 : Math.min(degree + 1, Math.max(1, degree - continuity));
    for (let copy = 0; copy < multiplicity; copy++) knots.push(value);
  });
  return { degree, knots };
}

/**
 * The index i with knots[i] <= u < knots[i + 1]; the last span includes its end. Functions i - degree
 * to i are the ones that live there.
 */
export function findSpan(basis: Basis, u: number): number {
  let low = basis.degree;
  let high = basisSize(basis) - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (basis.knots[middle] <= u) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * Writes derivative k of function span - degree + a to out[offset + k * (degree + 1) + a], for k up to
 * `order`.
 */
export function basisDerivatives(
  { degree, knots }: Basis,
  span: number,
  u: number,
  order: number,
  out: Float64Array,
  offset = 0,
): void {
  for (let k = 0; k <= order; k++) {
    const row = offset + k * (degree + 1);
    out.fill(0, row, row + degree + 1);
    if (k > degree) continue;
    out[row] = 1;
    // Cox-de Boor up to degree - k; then k steps of B'_{i,q} = q (B_{i,q-1} / h_i - B_{i+1,q-1} / h_{i+1}).
    for (let q = 1; q <= degree; q++) {
      const differentiates = q > degree - k;
      let carried = 0;
      for (let a = 0; a < q; a++) {
        const left = knots[span - q + a + 1];
        const right = knots[span + a + 1];
        const share = out[row + a] / (right - left);
        out[row + a] = carried + share * (differentiates ? -q : right - u);
        carried = share * (differentiates ? q : u - left);
      }
      out[row + q] = carried;
    }
  }
}

/** The mean of each function's inner knots; at degree 0, the middle of its span. */
export function grevillePoints(basis: Basis): number[] {
  const { degree, knots } = basis;
  return Array.from({ length: basisSize(basis) }, (_, index) => {
    if (degree === 0) return (knots[index] + knots[index + 1]) / 2;
    // Summing offsets keeps a point that sits on a repeated knot exactly there.
    const first = knots[index + 1];
    let offset = 0;
    for (let k = 2; k <= degree; k++) offset += knots[index + k] - first;
    return first + offset / degree;
  });
}

/** The basis whose derivatives span the given one. */
export function integratedBasis({ degree, knots }: Basis): Basis {
  return { degree: degree + 1, knots: [knots[0], ...knots, knots[knots.length - 1]] };
}

/** The parameter from one end of a basis on [0, 1] to the next Greville point: negative from the end at 1. */
export function stepInwards({ degree, knots }: Basis, isFromEnd: boolean): number {
  return (isFromEnd ? knots[knots.length - degree - 2] - 1 : knots[degree + 1]) / degree;
}
