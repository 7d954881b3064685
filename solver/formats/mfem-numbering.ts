import { basisSize, type Basis } from '../splines/basis.ts';
import { combinations, product, range } from '../splines/tensor.ts';
import type { Scanner } from './scanner.ts';

/** The knots of vector number `vector` run from one corner to the other. */
export interface Edge {
  vector: number;
  from: number;
  to: number;
}

export interface Topology {
  /** Bit k of a corner's place in `corners` is its end along direction k. */
  elements: readonly { corners: number[]; place: Scanner }[];
  edges: readonly Edge[];
  vectors: readonly Basis[];
  vertexCount: number;
}

/** MFEM lists corners around each ring. This takes that order to u fastest, and back. */
export function ringOrder(corners: readonly number[]): number[] {
  return corners.map((_, index) => corners[index & 2 ? index ^ 1 : index]);
}

export function cornerKey(corners: readonly number[]): string {
  return corners.toSorted((a, b) => a - b).join();
}

/** MFEM's faces of a cube, in its order and with its rings of corners. */
const FACES = ['3210', '0154', '1265', '2376', '3047', '4567'].map((face) => Array.from(face, Number));

/** The inner points of an edge or a face: they start by corner `origin`, and run fastest towards `towards[0]`. */
interface Run {
  start: number;
  origin: number;
  towards: number[];
}

/**
 * MFEM stores shared control points once: corners, then the inner points of edges, of faces and of
 * patches. Gives each patch's bases and its indices into that list.
 */
export function numberPoints(
  { elements, edges, vectors, vertexCount }: Topology,
  scanner: Scanner,
): { count: number; patches: { bases: Basis[]; indices: number[] }[] } {
  const runs = new Map<string, Run>();
  const edgesByCorners = new Map<string, Edge>();
  let count = vertexCount;
  for (const edge of edges) {
    const { vector, from, to } = edge;
    if (vector >= vectors.length)
      throw scanner.malformed(
        `An edge names knot vector ${vector}, but there are ${vectors.length}, which count from 0.`,
      );
    edgesByCorners.set(cornerKey([from, to]), edge);
    runs.set(cornerKey([from, to]), {
      start: count,
      origin: Math.min(from, to),
      towards: [Math.max(from, to)],
    });
    count += basisSize(vectors[vector]) - 2;
  }
  const basisBetween = (from: number, to: number, place: Scanner): Basis => {
    const edge = edgesByCorners.get(cornerKey([from, to]));
    if (!edge)
      throw place.malformed(
        `This patch's edge from corner ${from} to ${to} is missing from the list of edges.`,
      );
    const { degree, knots } = vectors[edge.vector];
    const sum = knots[0] + knots[knots.length - 1];
    return { degree, knots: edge.from === from ? knots : knots.map((knot) => sum - knot).reverse() };
  };

  const allBases = elements.map(({ corners, place }) => {
    if (new Set(corners).size < corners.length)
      throw place.unsupported('A patch that repeats a corner is not supported with shared knot vectors.');
    return range(Math.log2(corners.length)).map((k) => {
      const starts = range(corners.length).filter((corner) => !(corner & (1 << k)));
      const parallel = starts.map((corner) =>
        basisBetween(corners[corner], corners[corner + (1 << k)], place),
      );
      if (parallel.every((basis) => basisSize(basis) === basisSize(parallel[0]))) return parallel[0];
      throw place.malformed('Opposite edges of this patch have different numbers of control points.');
    });
  });
  for (const { corners, place } of elements.filter((element) => element.corners.length === 8)) {
    const rings = ringOrder(corners);
    for (const face of FACES.map((locals) => locals.map((local) => rings[local]))) {
      if (runs.has(cornerKey(face))) continue;
      const towards = [face[1], face[3]];
      runs.set(cornerKey(face), { start: count, origin: face[0], towards });
      count += product(towards.map((corner) => basisSize(basisBetween(face[0], corner, place)) - 2));
    }
  }
  const starts = allBases.map((bases) => {
    const start = count;
    count += product(bases.map((basis) => basisSize(basis) - 2));
    return start;
  });
  scanner.expectRoom(count, 'the control points');
  // No control point belongs to more than a few dozen patches of a real mesh.
  scanner.expectRoom(
    allBases.reduce((sum, bases) => sum + product(bases.map(basisSize)), 0) / 32,
    'so many patches',
  );
  const patches = allBases.map((bases, at) => {
    return { bases, indices: indicesOf(elements[at], bases.map(basisSize), runs, starts[at]) };
  });
  return { count, patches };
}

function indicesOf(
  { corners, place }: Topology['elements'][number],
  counts: readonly number[],
  runs: ReadonlyMap<string, Run>,
  innerStart: number,
): number[] {
  let inner = innerStart;
  return combinations(counts.map(range)).map((point) => {
    const free = range(counts.length).filter((k) => point[k] > 0 && point[k] < counts[k] - 1);
    if (free.length === counts.length) return inner++;
    const isAround = (corner: number): boolean =>
      point.every((at, k) => free.includes(k) || Boolean(corner & (1 << k)) === at > 0);
    const around = corners.filter((_, corner) => isAround(corner));
    if (free.length === 0) return around[0];
    const run = runs.get(cornerKey(around)) as Run;
    const origin = corners.indexOf(run.origin);
    let index = run.start;
    let stride = 1;
    for (const corner of run.towards) {
      const k = Math.log2(origin ^ corners.indexOf(corner));
      if (!Number.isInteger(k))
        throw place.malformed('This patch lists the corners of a face in another ring than its neighbour.');
      index += stride * (origin & (1 << k) ? counts[k] - 2 - point[k] : point[k] - 1);
      stride *= counts[k] - 2;
    }
    return index;
  });
}

/** MFEM's codes for a segment, a square and a cube. */
export const SHAPE_CODES = [0, 1, 3, 5];
