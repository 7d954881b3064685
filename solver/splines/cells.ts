import { basisOn, type Basis } from './basis.ts';
import { breakValues, domainOf } from './knots.ts';
import { countsOf, pickPoints, type Nurbs } from './nurbs.ts';
import { refineNurbs } from './refine.ts';
import { combinations, gridOffsets, range, stridesOf } from './tensor.ts';

/**
 * A continuous NURBS cut at its knots into Bézier cells. Each keeps the parameters that it has in the
 * whole, and lies in the convex hull of its control points.
 */
export function cellsOf(nurbs: Nurbs): Nurbs[] {
  const borders = nurbs.bases.map(breakValues);
  if (borders.every((values) => values.length === 2)) return [nurbs];
  const kinked = (degree: number, values: number[]): Basis =>
    basisOn(
      degree,
      values.map((value) => ({ value, continuity: 0 })),
    );
  const whole = refineNurbs(
    nurbs,
    nurbs.bases.map(({ degree }, direction) => kinked(degree, borders[direction])),
  );
  const strides = stridesOf(countsOf(whole));
  const spans = nurbs.bases.map(({ degree }, direction) =>
    range(borders[direction].length - 1).map((span) => ({
      basis: kinked(degree, borders[direction].slice(span, span + 2)),
      offsets: range(degree + 1).map((a) => (span * degree + a) * strides[direction]),
    })),
  );
  return combinations(spans).map((cell) => {
    const bases = cell.map(({ basis }) => basis);
    return pickPoints(whole, bases, gridOffsets(cell.map(({ offsets }) => offsets)));
  });
}

/** The parameters at the given fractions of the domain in each direction. */
export function parametersAt(nurbs: Nurbs, fractions: readonly number[]): number[] {
  return nurbs.bases.map((basis, direction) => between(domainOf(basis), fractions[direction]));
}

export function between([start, end]: readonly number[], fraction: number): number {
  return fraction === 1 ? end : start + fraction * (end - start);
}

export function holdsParameters(cell: Nurbs, parameters: readonly number[]): boolean {
  return cell.bases.map(domainOf).every(([from, to], k) => from <= parameters[k] && parameters[k] <= to);
}

/** The two Bézier cells on either side of a fraction of a cell's way along one direction. */
export function splitCell(cell: Nurbs, direction: number, fraction = 0.5): Nurbs[] {
  const { degree } = cell.bases[direction];
  const domain = domainOf(cell.bases[direction]);
  const breaks = [0, fraction, 1].map((share) => ({ value: between(domain, share), continuity: 0 }));
  return cellsOf(refineNurbs(cell, cell.bases.with(direction, basisOn(degree, breaks))));
}
