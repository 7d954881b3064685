// A key gives each vertex of a part a number. Cutting the part where the key passes a threshold halves it.
import type { Graph } from './graph.ts';

/** Steps from `start` to each vertex of the part, in the part's order; -1 where no path leads. */
function distancesFrom(graph: Graph, part: Int32Array, local: Int32Array, start: number): Float32Array {
  const { starts, items } = graph.neighbours;
  const distance = new Float32Array(part.length).fill(-1);
  const queue = new Int32Array(part.length);
  queue[0] = start;
  distance[start] = 0;
  for (let read = 0, written = 1; read < written; read++) {
    const vertex = part[queue[read]];
    const next = distance[queue[read]] + 1;
    for (let entry = starts[vertex], end = starts[vertex + 1]; entry < end; entry++) {
      const other = local[items[entry]];
      if (other < 0 || distance[other] >= 0) continue;
      distance[other] = next;
      queue[written++] = other;
    }
  }
  return distance;
}

function indexOfLargest(values: Float32Array): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) if (values[index] > values[best]) best = index;
  return best;
}

/**
 * Keys from the graph alone: distances from vertices that lie far apart, and their differences.
 * `local` is scratch, all -1 before and after.
 */
export function distanceKeys(graph: Graph, part: Int32Array, local: Int32Array): Float32Array[] {
  part.forEach((vertex, index) => (local[vertex] = index));
  const from = (start: number): Float32Array => distancesFrom(graph, part, local, start);
  const difference = (a: Float32Array, b: Float32Array): Float32Array =>
    a.map((value, index) => value - b[index]);
  const probe = from(0);
  let keys: Float32Array[];
  if (probe.includes(-1)) {
    keys = [probe.map((distance) => (distance < 0 ? 1 : 0))];
  } else {
    const first = from(indexOfLargest(probe));
    const second = from(indexOfLargest(first));
    const third = from(indexOfLargest(first.map((value, index) => Math.min(value, second[index]))));
    const fourth = from(indexOfLargest(third));
    keys = [difference(first, second), difference(third, fourth), first, second];
  }
  for (const vertex of part) local[vertex] = -1;
  return keys;
}

/** The mean of a key over each patch, so that a cut follows the interfaces, where separators are thinnest. */
export function patchKey(key: Float32Array, patches: Int32Array): Float32Array {
  const totals = new Map<number, { sum: number; count: number }>();
  patches.forEach((patch, index) => {
    const total = totals.get(patch) ?? { sum: 0, count: 0 };
    total.sum += key[index];
    total.count++;
    totals.set(patch, total);
  });
  const means = new Map([...totals].map(([patch, { sum, count }]) => [patch, sum / count]));
  return key.map((_, index) => means.get(patches[index]) ?? 0);
}

/** A threshold with about `share` of the keys below it, and at least one on each side; or none. */
export function threshold(key: Float32Array, share: number): number | undefined {
  const sorted = key.toSorted();
  const wanted = Math.min(Math.floor(share * key.length), key.length - 1);
  let low = wanted;
  let high = wanted + 1;
  while (low > 0 && sorted[low - 1] === sorted[wanted]) low--;
  while (high < key.length && sorted[high] === sorted[wanted]) high++;
  if (high === key.length) return low > 0 ? sorted[low] : undefined;
  return low > 0 && wanted - low < high - wanted ? sorted[low] : sorted[high];
}
