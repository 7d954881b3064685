// Vectors of a few numbers: points, directions and forces. Long ones are in linear/vectors.ts.

type Vector = readonly number[];

export function difference(a: Vector, b: Vector): number[] {
  const result = a.slice();
  for (let axis = 0; axis < a.length; axis++) result[axis] -= b[axis];
  return result;
}

export function dotProduct(a: Vector, b: Vector): number {
  let total = 0;
  for (let axis = 0; axis < a.length; axis++) total += a[axis] * b[axis];
  return total;
}

export function norm(a: Vector): number {
  return Math.sqrt(dotProduct(a, a));
}

export function distance(a: Vector, b: Vector): number {
  let total = 0;
  for (let axis = 0; axis < a.length; axis++) total += (a[axis] - b[axis]) ** 2;
  return Math.sqrt(total);
}

export function mean(vectors: readonly Vector[]): number[] {
  return vectors[0].map((_, axis) => vectors.reduce((sum, each) => sum + each[axis], 0) / vectors.length);
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** a + factor b. */
export function moved(a: Vector, factor: number, b: Vector): number[] {
  const result = a.slice();
  for (let axis = 0; axis < a.length; axis++) result[axis] += factor * b[axis];
  return result;
}

export function unitVector(length: number, axis: number): number[] {
  return Array.from({ length }, (_, index) => Number(index === axis));
}

/** a x b, in three components. A plane vector has no z. */
export function crossProduct([ax, ay, az = 0]: Vector, [bx, by, bz = 0]: Vector): number[] {
  return [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
}
