import { formatNumber } from '../diagnostics/wording.ts';
import { basisOn, basisSize, breaksOf, type Basis } from './basis.ts';
import { range } from './tensor.ts';

/** Knots on [0, 1] that are this close are meant to be equal: files carry as few as six decimals. */
const KNOT_TOLERANCE = 2e-6;

/** The open basis on [0, 1] with `count` functions and equal spans. */
export function uniformBasis(degree: number, count: number): Basis {
  const spans = count - degree;
  const knots = range(count + degree + 1).map((index) => Math.min(1, Math.max(0, (index - degree) / spans)));
  return { degree, knots };
}

export function isSameBasis(a: Basis, b: Basis): boolean {
  const hasSameSize = a.degree === b.degree && a.knots.length === b.knots.length;
  return hasSameSize && a.knots.every((knot, index) => knot === b.knots[index]);
}

/** The basis in 1 - u. */
export function mirrorBasis({ degree, knots }: Basis): Basis {
  return { degree, knots: knots.map((knot) => 1 - knot).reverse() };
}

/** Where the functions sum to 1. On an open knot vector that is from the first knot to the last. */
export function domainOf(basis: Basis): [number, number] {
  return [basis.knots[basis.degree], basis.knots[basisSize(basis)]];
}

/** The open basis that spans the same functions on the domain. */
export function clampBasis(basis: Basis): Basis {
  const [start, end] = domainOf(basis);
  const breaks = breaksOf(basis).filter(({ value }) => value >= start && value <= end);
  return basisOn(basis.degree, breaks);
}

export function normaliseBasis(basis: Basis): Basis {
  const [start, end] = domainOf(basis);
  return { degree: basis.degree, knots: basis.knots.map((knot) => (knot - start) / (end - start)) };
}

/** What makes a knot vector of the right length unusable, with the index of the knot to blame. */
export function knotFault(basis: Basis): { index: number; problem: string } | undefined {
  const { degree, knots } = basis;
  const fall = knots.findIndex((knot, index) => index > 0 && knot < knots[index - 1]);
  if (fall >= 0) {
    const [before, after] = [knots[fall - 1], knots[fall]].map((knot) => formatNumber(knot, 15));
    return { index: fall, problem: `Knots must not decrease, but ${after} follows ${before}.` };
  }
  const excess = knots.findIndex((knot, index) => index > degree && knot === knots[index - degree - 1]);
  if (excess >= 0) {
    const problem = `At degree ${degree} a knot may stand ${degree + 1} times at most, but ${formatNumber(knots[excess])} stands more often.`;
    return { index: excess, problem };
  }
  const [start, end] = domainOf(basis);
  if (end > start && Number.isFinite(end - start)) return undefined;
  const problem = `These knots leave no span to draw the patch on. Repeat the first and the last ${degree + 1} times.`;
  return { index: degree, problem };
}

/** Moves each inner knot onto the nearest of the sorted targets, if the two are meant to be equal. */
export function snapBasis(basis: Basis, targets: readonly number[]): Basis {
  const values = breakValues(basis);
  const moved = new Map<number, number>();
  let at = 0;
  for (let index = 1; index < values.length - 1; index++) {
    const value = values[index];
    while (at + 1 < targets.length && Math.abs(targets[at + 1] - value) <= Math.abs(targets[at] - value))
      at++;
    // Knots that one patch keeps apart, however closely, stay apart.
    const span = Math.min(value - values[index - 1], values[index + 1] - value);
    if (Math.abs(targets[at] - value) <= Math.min(KNOT_TOLERANCE, span / 4)) moved.set(value, targets[at]);
  }
  return { degree: basis.degree, knots: basis.knots.map((knot) => moved.get(knot) ?? knot) };
}

export function breakValues(basis: Basis): number[] {
  return breaksOf(basis).map(({ value }) => value);
}

/** The smallest basis that contains all of these: every knot, the highest degree, the lowest continuity. */
export function uniteBases(bases: readonly Basis[]): Basis {
  const continuities = new Map<number, number>();
  let degree = 0;
  for (const basis of bases) {
    degree = Math.max(degree, basis.degree);
    for (const { value, continuity } of breaksOf(basis)) {
      continuities.set(value, Math.min(continuity, continuities.get(value) ?? Infinity));
    }
  }
  const breaks = Array.from(continuities, ([value, continuity]) => ({ value, continuity }));
  return basisOn(
    degree,
    breaks.sort((a, b) => a.value - b.value),
  );
}

/** The integral of each function of a basis, which is the width of the cell that it stands for. */
export function widthsOf(basis: Basis): number[] {
  const { degree, knots } = basis;
  return range(basisSize(basis)).map((index) => (knots[index + degree + 1] - knots[index]) / (degree + 1));
}

/** Sorted borders, with each interval cut into so many equal ones. */
export function subdivided(borders: readonly number[], parts: number): number[] {
  return borders.flatMap((start, at) =>
    at === borders.length - 1
      ? [start]
      : range(parts).map((part) => start + ((borders[at + 1] - start) * part) / parts),
  );
}
