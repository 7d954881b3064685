export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

export function norm(vector: Float64Array): number {
  return Math.sqrt(dot(vector, vector));
}

/** target += factor vector. */
export function addMultiple(target: Float64Array, factor: number, vector: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] += factor * vector[index];
}

export function scaleBy(target: Float64Array, factor: number): void {
  for (let index = 0; index < target.length; index++) target[index] *= factor;
}

/** target = a b, entry by entry. */
export function multiplyEntries(target: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] = a[index] * b[index];
}

/** NaN if any entry is. */
export function largestMagnitude(vector: Float64Array): number {
  let largest = 0;
  for (let index = 0; index < vector.length; index++) largest = Math.max(largest, Math.abs(vector[index]));
  return largest;
}

/** Writes the image of `input` to `output`, which is another array. */
export type Operator = (input: Float64Array, output: Float64Array) => void;
