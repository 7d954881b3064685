import { cached } from '../cache.ts';

export interface Rule {
  points: number[];
  weights: number[];
}

const rules = new Map<number, Rule>();

/** The Gauss-Legendre rule on [0, 1], exact up to degree 2 count - 1. */
export function gaussRule(count: number): Rule {
  return cached(rules, count, () => {
    const roots = Array.from({ length: count }, (_, index) => legendreRoot(count, index));
    return {
      points: roots.map((x) => (1 + x) / 2),
      weights: roots.map((x) => 1 / ((1 - x * x) * legendre(count, x).slope ** 2)),
    };
  });
}

/** Newton's method from the asymptotic estimate, which is close enough for a fixed number of steps. */
function legendreRoot(degree: number, index: number): number {
  let x = -Math.cos((Math.PI * (index + 0.75)) / (degree + 0.5));
  for (let iteration = 0; iteration < 8; iteration++) {
    const { value, slope } = legendre(degree, x);
    x -= value / slope;
  }
  return x;
}

function legendre(degree: number, x: number): { value: number; slope: number } {
  let previous = 1;
  let value = x;
  for (let n = 2; n <= degree; n++) {
    [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
  }
  return { value, slope: (degree * (x * value - previous)) / (x * x - 1) };
}

/** The rule of so many points in each interval between sorted borders. */
export function gaussPointsBetween(
  borders: readonly number[],
  count: number,
): { parameter: number; weight: number }[] {
  const { points, weights } = gaussRule(count);
  return borders.slice(1).flatMap((end, interval) => {
    const length = end - borders[interval];
    return points.map((point, at) => ({
      parameter: borders[interval] + point * length,
      weight: weights[at] * length,
    }));
  });
}
