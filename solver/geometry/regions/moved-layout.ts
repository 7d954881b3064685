import type { Source } from '../../diagnostics/diagnostic.ts';
import { controlPoint, restrictNurbs, type Nurbs } from '../../splines/nurbs.ts';
import { range } from '../../splines/tensor.ts';
import { boxAround, BoxTree } from '../boxes.ts';
import { codes } from '../codes.ts';
import { difference, distance, moved } from '../vectors.ts';
import {
  boxOfCurve,
  endOf,
  fitted,
  nearestOn,
  pointOn,
  reversed,
  startOf,
  stretchOf,
  type Curve,
  type Point,
} from './curve.ts';
import { coonsPatch } from './layout/coons.ts';
import { sizeOf, type Outline } from './loops.ts';

/** A side of a patch, between two vertices; on the boundary, also by its place on a curve of the outline. */
interface Side {
  curve: Curve;
  vertices: number[];
  along?: { index: number; from: number; to: number };
}

const MOST_SWEEPS = 2000;

/**
 * Carries the patches of an outline along as that changes. A new layout at each step would jump, and bring noise
 * into a history. Throws a ModelError, at `source`, for an outline of other curves.
 */
export function layoutMover(
  start: Outline,
  patches: readonly Nurbs[],
  source: Source,
): (outline: Outline) => Nurbs[] {
  const before = curvesOf(start);
  const tolerance = 1e-7 * sizeOf(before);
  const borders = patches.map(sidesAround);
  const { points, vertexAt } = verticesOf(borders.flat().map(startOf), tolerance);
  const wholes = new BoxTree(before.map((whole, index) => ({ index, box: boxOfCurve(whole, tolerance) })));
  const sideOf = (curve: Curve): Side => {
    const ends = [startOf(curve), endOf(curve)];
    const vertices = ends.map(vertexAt);
    const samples = [pointOn(curve, 0.5), ...ends];
    const index = wholes
      .search(boxAround(samples[0]))
      .map((near) => near.index)
      .sort((a, b) => a - b)
      .find((near) => samples.every((point) => nearestOn(before[near], point).distance <= tolerance));
    if (index === undefined || vertices[0] === vertices[1]) return { curve, vertices };
    const [from, to] = ends.map((point) => nearestOn(before[index], point).t);
    return { curve, vertices, along: { index, from, to } };
  };
  const quads = borders.map((sides) => sides.map(sideOf));
  return (outline) => {
    const curves = curvesOf(outline);
    if (curves.length !== before.length) {
      const message =
        'The outline has gained or lost a curve, as when a fillet uses up a side or an arc passes a quarter turn. Its patches cannot follow that: split the arc in two, or end sooner.';
      throw codes.fault('outline-item', source, message);
    }
    const places = movedVertices(points, quads.flat(), curves);
    return quads.map((sides) =>
      coonsPatch(
        sides.map(({ curve, vertices: [from, to], along }) => {
          const shape = along ? stretchOf(curves[along.index], along.from, along.to) : curve;
          return { curve: fitted(shape, places[from], places[to]) };
        }),
      ),
    );
  };
}

/** The distinct points among some corners, and the one that stands for each corner. */
function verticesOf(
  corners: readonly Point[],
  tolerance: number,
): { points: Point[]; vertexAt: (corner: Point) => number } {
  const tree = new BoxTree(corners.map((corner, index) => ({ index, box: boxAround(corner) })));
  const firstAt = (corner: Point): number =>
    Math.min(...tree.search(boxAround(corner, tolerance)).map(({ index }) => index));
  const firsts = [...new Set(corners.map(firstAt))];
  const vertices = new Map(firsts.map((first, vertex) => [first, vertex]));
  return {
    points: firsts.map((first) => corners[first]),
    vertexAt: (corner) => vertices.get(firstAt(corner)) as number,
  };
}

function curvesOf({ loops }: Outline): Curve[] {
  return loops.flatMap(({ curves }) => curves);
}

function sidesAround(patch: Nurbs): Curve[] {
  return (
    [
      [null, 0],
      [1, null],
      [null, 1],
      [0, null],
    ] as const
  ).map((ends, k) => {
    const side = restrictNurbs(patch, ends);
    const curve = {
      points: range(side.weights.length).map((index) => controlPoint(side, index)),
      weights: [...side.weights],
    };
    return k < 2 ? curve : reversed(curve);
  });
}

/** Inner vertices follow the boundary as if on springs, which are stiffer where they are shorter. */
function movedVertices(points: readonly Point[], sides: readonly Side[], curves: readonly Curve[]): Point[] {
  const shifts = points.map(() => [0, 0]);
  const springs = new Map(
    points.map((_, vertex): [number, { other: number; stiffness: number }[]] => [vertex, []]),
  );
  for (const {
    vertices: [from, to],
    along,
  } of sides) {
    if (from !== to)
      springs.get(from)?.push({ other: to, stiffness: 1 / distance(points[from], points[to]) });
    if (!along) continue;
    shifts[from] = difference(pointOn(curves[along.index], along.from), points[from]);
    springs.delete(from);
  }
  const reach = shifts.reduce((most, shift) => Math.max(most, Math.hypot(...shift)), 0);
  for (let sweep = 0, change = reach; sweep < MOST_SWEEPS && change > 1e-6 * reach; sweep++) {
    change = 0;
    for (const [vertex, own] of springs) {
      const total = own.reduce((sum, { stiffness }) => sum + stiffness, 0);
      const shift = own.reduce(
        (sum, { other, stiffness }) => moved(sum, stiffness / total, shifts[other]),
        [0, 0],
      );
      change = Math.max(change, distance(shift, shifts[vertex]));
      shifts[vertex] = shift;
    }
  }
  return points.map((point, vertex) => moved(point, 1, shifts[vertex]));
}
