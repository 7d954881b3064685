// A key gives each vertex of a part a number. Cutting the part where the key passes a threshold halves it.
import { cached } from '../../cache.ts';
import type { Graph } from './graph.ts';

/**
 * Searches the part breadth first from `start`, and on from any later vertex that is left. A vertex gets the number
 * of the one that reached it plus `step`, and each new start the count of earlier ones. So a step of 1 gives
 * distances in a connected part, and a step of 0 numbers the pieces.
 */
function search(graph: Graph, part: Int32Array, local: Int32Array, start: number, step: 0 | 1): Float32Array {
  const { starts, items } = graph.neighbours;
  const key = new Float32Array(part.length).fill(-1);
  const queue = new Int32Array(part.length);
  let piece = 0;
  for (let read = 0, written = 0; written < part.length; read++) {
    if (read === written) {
      if (piece > 0) start = key.indexOf(-1, start);
      key[start] = piece++;
      queue[written++] = start;
    }
    const vertex = part[queue[read]];
    const next = key[queue[read]] + step;
    for (let entry = starts[vertex], end = starts[vertex + 1]; entry < end; entry++) {
      const other = local[items[entry]];
      if (other < 0 || key[other] >= 0) continue;
      key[other] = next;
      queue[written++] = other;
    }
  }
  return key;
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
  const from = (start: number): Float32Array => search(graph, part, local, start, 1);
  const difference = (a: Float32Array, b: Float32Array): Float32Array =>
    a.map((value, index) => value - b[index]);
  const pieces = search(graph, part, local, 0, 0);
  let keys: Float32Array[];
  if (pieces.includes(1)) {
    keys = [pieces];
  } else {
    const first = from(indexOfLargest(from(0)));
    const second = from(indexOfLargest(first));
    const third = from(indexOfLargest(first.map((value, index) => Math.min(value, second[index]))));
    const fourth = from(indexOfLargest(third));
    keys = [difference(first, second), difference(third, fourth), first, second];
  }
  for (const vertex of part) local[vertex] = -1;
  return keys;
}

/** The mean of each key over each patch, so that a cut follows the interfaces, where separators are thinnest. */
export function patchKeys(keys: readonly Float32Array[], patches: Int32Array): Float32Array[] {
  const numbers = new Map<number, number>();
  const groups = patches.map((patch) => cached(numbers, patch, () => numbers.size));
  const counts = new Int32Array(numbers.size);
  for (const group of groups) counts[group]++;
  return keys.map((key) => {
    const sums = new Float64Array(counts.length);
    for (let index = 0; index < key.length; index++) sums[groups[index]] += key[index];
    return key.map((_, index) => sums[groups[index]] / counts[groups[index]]);
  });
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
