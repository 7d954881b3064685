// Arrays over a tensor grid hold `width` numbers per point, with the first direction running fastest.

/** A matrix whose row i has `band` entries, from column first[i] on. */
export interface BandMatrix {
  band: number;
  first: number[];
  entries: Float64Array;
}

export function product(counts: readonly number[]): number {
  return counts.reduce((total, count) => total * count, 1);
}

/** 0, 1, ..., count - 1. */
export function range(count: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index < count; index++) indices.push(index);
  return indices;
}

/** Every way to take one item from each list, the first list running fastest. */
export function combinations<T>(lists: readonly (readonly T[])[]): T[][] {
  let all: T[][] = [[]];
  for (const list of lists) {
    const longer: T[][] = [];
    for (const item of list) for (const start of all) longer.push([...start, item]);
    all = longer;
  }
  return all;
}

/** The distance in a flat array between neighbours in each direction. */
export function stridesOf(counts: readonly number[]): number[] {
  const strides = counts.map(() => 1);
  for (let k = 1; k < counts.length; k++) strides[k] = strides[k - 1] * counts[k - 1];
  return strides;
}

/** 0, stride, ..., (count - 1) stride. */
export function offsetsAlong(count: number, stride: number): number[] {
  const offsets: number[] = [];
  for (let index = 0; index < count; index++) offsets.push(index * stride);
  return offsets;
}

/** The flat indices of a sub-grid: `picks[k]` lists the offsets (index times stride) along its direction k. */
export function gridOffsets(picks: readonly (readonly number[])[], first = 0): number[] {
  let all = [first];
  for (const offsets of picks) {
    const longer: number[] = [];
    for (const offset of offsets) for (const start of all) longer.push(start + offset);
    all = longer;
  }
  return all;
}

/** Multiplies along one direction, in which the values have `count` points that lie `stride` numbers apart. */
export function applyAlong(
  { band, first, entries }: BandMatrix,
  values: Float64Array,
  count: number,
  stride: number,
): Float64Array {
  const rows = first.length;
  const slabs = values.length / (count * stride);
  const result = new Float64Array(slabs * rows * stride);
  for (let slab = 0; slab < slabs; slab++) {
    for (let row = 0; row < rows; row++) {
      const target = (slab * rows + row) * stride;
      for (let a = 0; a < band; a++) {
        const entry = entries[row * band + a];
        if (entry === 0) continue;
        const origin = (slab * count + first[row] + a) * stride;
        for (let i = 0; i < stride; i++) result[target + i] += entry * values[origin + i];
      }
    }
  }
  return result;
}

export function flatIndex(counts: readonly number[], indices: readonly number[]): number {
  return indices.reduceRight((flat, index, direction) => flat * counts[direction] + index, 0);
}
