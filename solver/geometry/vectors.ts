type Vector = readonly number[];

export function difference(a: Vector, b: Vector): number[] {
  return a.map((value, axis) => value - b[axis]);
}

export function dot(a: Vector, b: Vector): number {
  let total = 0;
  for (let axis = 0; axis < a.length; axis++) total += a[axis] * b[axis];
  return total;
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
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
