import { cached } from '../../../cache.ts';
import { range } from '../../../splines/tensor.ts';
import { mean } from '../../vectors.ts';
import { line, type Point } from '../curve.ts';
import type { Cell } from './cells.ts';
import type { Edge, Quad } from './coons.ts';
import type { Piece } from './piece.ts';
import { smooth, type QuadMesh } from './smoothing.ts';
import type { TriangulatedFace } from './triangulated-face.ts';

/** The patches of some cells whose sides have been halved: three for a triangle; one, two or four otherwise. */
export function quadsOf(face: TriangulatedFace, cells: readonly Cell[]): { quad: Quad; cell: Cell }[] {
  const boundary = new Set(face.pieces);
  const points = face.points.map((point) => [...point]);
  const isFixed = points.map((_, node) => node < face.pieces.length);
  const edges = new Map<string, Edge>();
  const middles = new Map<string, number>();
  const add = (point: Point, onBoundary = false): number => {
    isFixed.push(onBoundary);
    return points.push([...point]) - 1;
  };
  const middleOf = (side: Piece, from: number, to: number): number | undefined => {
    const { halves } = side;
    const middle =
      halves &&
      cached(middles, [Math.min(from, to), Math.max(from, to)].join(), () =>
        add(halves[0].end, boundary.has(side)),
      );
    const nodes = middle === undefined ? [from, to] : [from, middle, to];
    if (boundary.has(side))
      (halves ?? [side]).forEach(({ curve, origin }, k) =>
        edges.set(`${nodes[k]},${nodes[k + 1]}`, { curve, origin }),
      );
    return middle;
  };
  const divided = cells.flatMap((cell) => {
    const { corners, sides } = cell;
    const cuts = sides.map((side, k) => middleOf(side, corners[k], corners[(k + 1) % corners.length]));
    const centre = (): number => add(mean(cuts.map((node) => points[node as number])));
    return divide(corners, cuts, centre).map((nodes) => ({ nodes, cell }));
  });
  const quads = divided.map(({ nodes }) => ({
    nodes,
    edges: nodes.map((node, k) => edges.get(`${node},${nodes[(k + 1) % 4]}`)),
  }));
  smooth({ points, isFixed, quads } satisfies QuadMesh);
  return quads.map(({ nodes, edges: given }, index) => ({
    quad: nodes.map((node, k) => given[k] ?? { curve: line(points[node], points[nodes[(k + 1) % 4]]) }),
    cell: divided[index].cell,
  }));
}

/** `cuts` has the node in the middle of each side that is halved. */
function divide(corners: number[], cuts: (number | undefined)[], centre: () => number): number[][] {
  const first = cuts.findIndex((node) => node !== undefined);
  if (first < 0) return [corners];
  const middles = cuts as number[];
  if (cuts.includes(undefined)) {
    const [a, b, c, d] = range(4).map((k) => corners[(first + k) % 4]);
    return [
      [a, middles[first], middles[first + 2], d],
      [middles[first], b, c, middles[first + 2]],
    ];
  }
  const inside = centre();
  return corners.map((corner, k) => [corner, middles[k], inside, middles.at(k - 1) as number]);
}
