/** A quadrature point in barycentric coordinates, with its share of the triangle's area. */
export interface TrianglePoint {
  place: number[];
  weight: number;
}

/** The three turns of a point about the centroid. */
function turns(weight: number, a: number, b: number): TrianglePoint[] {
  const c = 1 - a - b;
  return [
    { place: [a, b, c], weight },
    { place: [c, a, b], weight },
    { place: [b, c, a], weight },
  ];
}

/** Exact to degree 2. The paper integrates its weak form with this rule, and its Table 1 depends on that. */
export const THREE_POINTS: readonly TrianglePoint[] = turns(1 / 3, 2 / 3, 1 / 6);

/** Dunavant's rule of degree 6. */
export const TWELVE_POINTS: readonly TrianglePoint[] = [
  ...turns(0.116786275726379, 0.24928674517091, 0.24928674517091),
  ...turns(0.050844906370207, 0.063089014491502, 0.063089014491502),
  ...turns(0.082851075618374, 0.053145049844817, 0.310352451033784),
  ...turns(0.082851075618374, 0.310352451033784, 0.053145049844817),
];
