import type { Pattern } from '../matrix.ts';

/** Lists of numbers, one after another: list i runs from `starts[i]` to before `starts[i + 1]`. */
export interface Lists {
  starts: Int32Array;
  items: Int32Array;
}

/** The matrix's graph, with one vertex for each set of unknowns that have the same neighbours. */
export interface Graph {
  size: number;
  neighbours: Lists;
  unknowns: Lists;
  vertexOf: Int32Array;
  /** The number of unknowns of each vertex. */
  weight: Int32Array;
}

/** For each value below `count`, the lists that hold it, in ascending order. */
export function transpose({ starts, items }: Lists, count: number): Lists {
  const total = starts[starts.length - 1];
  const newStarts = new Int32Array(count + 1);
  for (let entry = 0; entry < total; entry++) newStarts[items[entry] + 1]++;
  for (let value = 0; value < count; value++) newStarts[value + 1] += newStarts[value];
  const next = newStarts.slice();
  const newItems = new Int32Array(total);
  for (let list = 0; list + 1 < starts.length; list++) {
    for (let entry = starts[list], end = starts[list + 1]; entry < end; entry++) {
      newItems[next[items[entry]]++] = list;
    }
  }
  return { starts: newStarts, items: newItems };
}

export function range(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let index = 0; index < count; index++) numbers[index] = index;
  return numbers;
}

/** Scatters the bits of a number: the finaliser of MurmurHash3. */
export function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

function neighbourhoodHashes({ size, rowStarts, columns }: Pattern): Int32Array {
  const codes = range(size).map((unknown) => scramble(unknown + 1));
  const hashes = new Int32Array(size);
  for (let row = 0; row < size; row++) {
    const code = codes[row];
    let sum = code;
    for (let entry = rowStarts[row] + 1, end = rowStarts[row + 1]; entry < end; entry++) {
      sum = (sum + codes[columns[entry]]) | 0;
      hashes[columns[entry]] += code;
    }
    hashes[row] += sum;
  }
  return hashes;
}

/** Numbers the vertices. A chance match of hashes costs only fill, since a vertex gets all its unknowns' edges. */
function groupUnknowns(pattern: Pattern, isMultiplier: Uint8Array): { vertexOf: Int32Array; size: number } {
  const { rowStarts, columns } = pattern;
  const hashes = neighbourhoodHashes(pattern);
  const vertexOf = new Int32Array(pattern.size).fill(-1);
  let size = 0;
  for (let row = 0; row < pattern.size; row++) {
    if (vertexOf[row] >= 0) continue;
    const hash = hashes[row];
    for (let entry = rowStarts[row], end = rowStarts[row + 1]; entry < end; entry++) {
      const column = columns[entry];
      if (hashes[column] === hash && vertexOf[column] < 0 && isMultiplier[column] === isMultiplier[row]) {
        vertexOf[column] = size;
      }
    }
    size++;
  }
  return { vertexOf, size };
}

/** For each vertex, the other vertices in its unknowns' rows of the upper triangle. */
function upperNeighbours({ rowStarts, columns }: Pattern, unknowns: Lists, vertexOf: Int32Array): Lists {
  const size = unknowns.starts.length - 1;
  const starts = new Int32Array(size + 1);
  // Pages that are never written cost nothing.
  const items = new Int32Array(columns.length);
  const seenBy = new Int32Array(size).fill(-1);
  let count = 0;
  for (let vertex = 0; vertex < size; vertex++) {
    seenBy[vertex] = vertex;
    for (let member = unknowns.starts[vertex]; member < unknowns.starts[vertex + 1]; member++) {
      const row = unknowns.items[member];
      for (let entry = rowStarts[row], end = rowStarts[row + 1]; entry < end; entry++) {
        const other = vertexOf[columns[entry]];
        if (seenBy[other] === vertex) continue;
        seenBy[other] = vertex;
        items[count++] = other;
      }
    }
    starts[vertex + 1] = count;
  }
  return { starts, items };
}

function symmetrise(half: Lists, size: number): Lists {
  const halves = [transpose(half, size), half];
  const starts = new Int32Array(size + 1);
  const items = new Int32Array(2 * half.starts[size]);
  const seenBy = new Int32Array(size).fill(-1);
  let count = 0;
  for (let vertex = 0; vertex < size; vertex++) {
    for (const lists of halves) {
      for (let entry = lists.starts[vertex], end = lists.starts[vertex + 1]; entry < end; entry++) {
        const other = lists.items[entry];
        if (seenBy[other] === vertex) continue;
        seenBy[other] = vertex;
        items[count++] = other;
      }
    }
    starts[vertex + 1] = count;
  }
  return { starts, items: items.subarray(0, count) };
}

export function compressGraph(pattern: Pattern, isMultiplier: Uint8Array): Graph {
  const { vertexOf, size } = groupUnknowns(pattern, isMultiplier);
  const unknowns = transpose({ starts: range(pattern.size + 1), items: vertexOf }, size);
  const weight = range(size).map((vertex) => unknowns.starts[vertex + 1] - unknowns.starts[vertex]);
  const neighbours = symmetrise(upperNeighbours(pattern, unknowns, vertexOf), size);
  return { size, neighbours, unknowns, vertexOf, weight };
}

export function totalWeight({ weight }: Graph, vertices: Int32Array): number {
  let sum = 0;
  for (let index = 0; index < vertices.length; index++) sum += weight[vertices[index]];
  return sum;
}
