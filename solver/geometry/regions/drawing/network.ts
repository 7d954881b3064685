import { cached } from '../../../cache.ts';
import { boxAround, BoxTree } from '../../boxes.ts';
import { DisjointSets } from '../../disjoint-sets.ts';
import { difference, distance } from '../../vectors.ts';
import { bulgeOf, endOf, fitted, line, nearestOn, pointOn, reversed, startOf, type Point } from '../curve.ts';
import { signedArea, sizeOf, type NamedCurve } from '../loops.ts';

/** Curves that hang together: the loops round each area that they enclose, and the loop round them all. */
export interface Island {
  cells: NamedCurve[][];
  shore: NamedCurve[];
}

export interface Network {
  islands: Island[];
  /** The curves that enclose nothing, in runs that hang together, each with its loose ends. */
  open: { curves: NamedCurve[]; ends: Point[] }[];
  /** The widest gap that was closed. */
  gap: { width: number; point: Point };
}

interface Edge {
  curve: NamedCurve;
  from: number;
  to: number;
}

/**
 * Joins the strokes of a drawing. Ends within `touch` are one point, and a loose end is joined to the nearest
 * other within `reach`. A stroke that closes on itself stays a loop of its own.
 */
export function networkOf(strokes: readonly NamedCurve[][], touch: number, reach: number): Network {
  const network: Network = { islands: [], open: [], gap: { width: 0, point: [] } };
  const tidy = strokes.map((curves) =>
    curves.filter((curve) => sizeOf([curve]) > touch).map((curve) => straightened(curve, touch)),
  );
  const isClosed = (curves: NamedCurve[]): boolean =>
    curves.length > 0 &&
    distance(startOf(curves[0]), endOf(curves[curves.length - 1])) <= touch &&
    Math.abs(signedArea(curves)) > touch * sizeOf(curves);
  for (const curves of tidy.filter(isClosed)) network.islands.push({ cells: [curves], shore: curves });
  const edges = withoutDuplicates(
    edgesOf(tidy.filter((curves) => !isClosed(curves)).flat(), touch, reach, network),
    2 * touch,
  );
  const faces = facesOf(edges);
  // An edge with the same face on both sides encloses nothing.
  const isOpen = (_: Edge, index: number): boolean => faces[2 * index] === faces[2 * index + 1];
  const degrees = new Map<number, number>();
  for (const node of edges.flatMap(({ from, to }) => [from, to]))
    degrees.set(node, (degrees.get(node) ?? 0) + 1);
  for (const run of componentsOf(edges.filter(isOpen))) {
    const ends = run.flatMap(({ curve, from, to }) => [
      ...(degrees.get(from) === 1 ? [startOf(curve)] : []),
      ...(degrees.get(to) === 1 ? [endOf(curve)] : []),
    ]);
    network.open.push({ curves: run.map(({ curve }) => curve), ends });
  }
  for (const component of componentsOf(edges.filter((edge, index) => !isOpen(edge, index)))) {
    const loops = [...new Set(facesOf(component))].map((curves) => ({ curves, area: signedArea(curves) }));
    const [shore, ...cells] = loops.sort((a, b) => a.area - b.area).map(({ curves }) => curves);
    if (cells.length > 0) network.islands.push({ cells, shore });
  }
  return network;
}

/** Drawing programs write lines as cubics too. */
function straightened(curve: NamedCurve, touch: number): NamedCurve {
  return bulgeOf(curve) <= 1e-4 * touch ? { ...curve, ...line(startOf(curve), endOf(curve)) } : curve;
}

function edgesOf(curves: readonly NamedCurve[], touch: number, reach: number, network: Network): Edge[] {
  const ends = curves.flatMap((curve) => [startOf(curve), endOf(curve)]);
  const tree = new BoxTree(ends.map((point, index) => ({ index, box: boxAround(point) })));
  const pairsWithin = (limit: number, indices: number[]): { a: number; b: number; width: number }[] =>
    indices
      .flatMap((a) =>
        tree
          .search(boxAround(ends[a], limit))
          .map(({ index: b }) => ({ a, b, width: distance(ends[a], ends[b]) })),
      )
      .filter(({ a, b, width }) => a < b && width <= limit);
  const sets = new DisjointSets(ends.length);
  const isLoose = ends.map(() => true);
  const join = (a: number, b: number, width: number): void => {
    sets.merge(a, b);
    isLoose[a] = isLoose[b] = false;
    if (width > network.gap.width) network.gap = { width, point: ends[a] };
  };
  for (const { a, b, width } of pairsWithin(touch, [...ends.keys()])) join(a, b, width);
  for (const { a, b, width } of pairsWithin(
    reach,
    [...ends.keys()].filter((end) => isLoose[end]),
  ).sort((x, y) => x.width - y.width)) {
    if (isLoose[a] && isLoose[b]) join(a, b, width);
  }
  return curves.flatMap((curve, index) => {
    const [from, to] = [sets.find(2 * index), sets.find(2 * index + 1)];
    return from === to && sizeOf([curve]) <= 2 * reach
      ? []
      : [{ curve: { ...curve, ...fitted(curve, ends[from], ends[to]) }, from, to }];
  });
}

function withoutDuplicates(edges: readonly Edge[], tolerance: number): Edge[] {
  const kept = new Map<string, Edge[]>();
  return edges.filter((edge) => {
    const alike = cached(kept, [edge.from, edge.to].sort((a, b) => a - b).join(), () => []);
    const isCopy = alike.some(
      ({ curve }) => nearestOn(curve, pointOn(edge.curve, 0.4)).distance <= tolerance,
    );
    return !isCopy && alike.push(edge) > 0;
  });
}

function componentsOf(edges: readonly Edge[]): Edge[][] {
  const sets = new DisjointSets(edges.reduce((most, { from, to }) => Math.max(most, from, to), 0) + 1);
  for (const { from, to } of edges) sets.merge(from, to);
  return [...Map.groupBy(edges, ({ from }) => sets.find(from)).values()];
}

/** The loop on the left of each edge (at 2 k) and of its reverse (at 2 k + 1), by always taking the leftmost turn. */
function facesOf(edges: readonly Edge[]): NamedCurve[][] {
  const halves = edges.flatMap(({ curve, from, to }) => [
    { curve, from },
    { curve: { ...curve, ...reversed(curve) }, from: to },
  ]);
  const bearings = halves.map(({ curve }) => {
    const [x, y] = difference(pointOn(curve, 1e-3), startOf(curve));
    return Math.atan2(y, x);
  });
  const next: number[] = [];
  for (const leaving of Map.groupBy(halves.keys(), (half) => halves[half].from).values()) {
    leaving.sort((a, b) => bearings[a] - bearings[b]);
    leaving.forEach((half, k) => (next[half ^ 1] = leaving.at(k - 1) as number));
  }
  const faces: NamedCurve[][] = [];
  for (const first of halves.keys()) {
    const face: NamedCurve[] = [];
    for (let half = first; !faces[half]; half = next[half]) (faces[half] = face).push(halves[half].curve);
  }
  return faces;
}
