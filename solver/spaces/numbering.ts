import type { Geometry, Interface } from '../geometry/geometry.ts';
import type { Part } from '../model/model.ts';

/** Sets of items that are merged step by step. Each set is known by its smallest item. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(size: number) {
    this.parents = new Int32Array(size);
    for (let item = 0; item < size; item++) this.parents[item] = item;
  }

  find(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) {
      parents[item] = parents[parents[item]];
      item = parents[item];
    }
    return item;
  }

  merge(a: number, b: number): void {
    const first = this.find(a);
    const second = this.find(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }

  /** Each item's set, numbered from 0 in order of appearance. */
  number(): { labels: Int32Array; count: number } {
    const labels = new Int32Array(this.parents.length);
    let count = 0;
    for (let item = 0; item < labels.length; item++) {
      const root = this.find(item);
      labels[item] = root === item ? count++ : labels[root];
    }
    return { labels, count };
  }
}

export function flatIndex(counts: readonly number[], indices: readonly number[]): number {
  return indices.reduceRight((flat, index, direction) => flat * counts[direction] + index, 0);
}

/** The index tuples of a grid of coefficients that lie on a part, first direction fastest. */
export function indicesOn(counts: readonly number[], ends: Part['ends']): number[][] {
  let tuples: number[][] = [[]];
  counts.forEach((count, direction) => {
    const end = ends[direction];
    const choices = end === null ? Array.from({ length: count }, (_, index) => index) : [end * (count - 1)];
    const shorter = tuples;
    tuples = choices.flatMap((index) => shorter.map((tuple) => [...tuple, index]));
  });
  return tuples;
}

/** The flat indices of the coefficients that meet across an interface, in pairs. */
export function meetingPairs(
  { first, second, directions, reversed }: Interface,
  firstCounts: readonly number[],
  secondCounts: readonly number[],
): [number, number][] {
  return indicesOn(firstCounts, first.ends).map((indices) => {
    const partner = [...indices];
    directions.forEach((target, direction) => {
      const end = second.ends[target];
      const last = secondCounts[target] - 1;
      if (end !== null) partner[target] = end * last;
      else partner[target] = reversed[direction] ? last - indices[direction] : indices[direction];
    });
    return [flatIndex(firstCounts, indices), flatIndex(secondCounts, partner)];
  });
}

/**
 * Numbers the coefficients of a scalar spline, given their counts on each patch. Those that meet across
 * the given interfaces, or on a collapsed side, are one node.
 */
export function numberNodes(
  geometry: Geometry,
  counts: readonly (readonly number[])[],
  joined: readonly Interface[],
): { nodes: Int32Array[]; count: number } {
  const starts = [0];
  for (const each of counts) starts.push((starts.at(-1) as number) + each.reduce((a, b) => a * b));
  const sets = new DisjointSets(starts[counts.length]);
  for (const joint of joined) {
    const [first, second] = [joint.first.patch, joint.second.patch];
    for (const [a, b] of meetingPairs(joint, counts[first], counts[second])) {
      sets.merge(starts[first] + a, starts[second] + b);
    }
  }
  for (const { part, directions } of geometry.collapses) {
    const nodeAt = (indices: number[]): number => starts[part.patch] + flatIndex(counts[part.patch], indices);
    for (const indices of indicesOn(counts[part.patch], part.ends)) {
      const leader = indices.map((index, direction) => (directions.includes(direction) ? 0 : index));
      sets.merge(nodeAt(indices), nodeAt(leader));
    }
  }
  const { labels, count } = sets.number();
  return { nodes: counts.map((_, patch) => labels.subarray(starts[patch], starts[patch + 1])), count };
}

/** The patches of each connected body. */
export function bodiesOf(geometry: Geometry): number[][] {
  const sets = new DisjointSets(geometry.patches.length);
  for (const { first, second } of geometry.interfaces) sets.merge(first.patch, second.patch);
  const { labels, count } = sets.number();
  const bodies = Array.from({ length: count }, (): number[] => []);
  labels.forEach((body, patch) => bodies[body].push(patch));
  return bodies;
}
