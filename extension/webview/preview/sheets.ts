// Triangles and lines from the sampled surface. Lines are flat lists of both ends of each segment.
import { sum } from 'd3-array';
import type { Scene, Sheet, Stretch } from '../../../language-server/preview/scene.ts';
import { memoised } from '../../../solver/cache.ts';
import {
  alongOf,
  partDimension,
  partKey,
  sideNumber,
  sideOf,
  sidesOf,
} from '../../../solver/geometry/parts.ts';
import { isWithin, SAME_PARAMETER } from '../../../solver/geometry/pieces/pieces.ts';
import type { Part } from '../../../solver/model/model.ts';
import { basisSize } from '../../../solver/splines/basis.ts';
import { between } from '../../../solver/splines/cells.ts';
import { product, stridesOf } from '../../../solver/splines/tensor.ts';

/** The place of a side in `Scene.sides`. */
export function sideIndex({ dimension }: Scene, side: Part): number {
  return 2 * dimension * side.patch + sideNumber(side);
}

function isSeam(scene: Scene, side: Part): boolean {
  return scene.sides[sideIndex(scene, side)].kind === 'seam';
}

/** Whether a region goes on smoothly beyond the border of a sheet at which `direction` ends. */
function isSeamLine(scene: Scene, { part: { patch, ends } }: Sheet, direction: number, end: 0 | 1): boolean {
  if (!isSeam(scene, sideOf(patch, scene.dimension, direction, end))) return false;
  const [u, v] = ends.with(direction, end);
  return u === null || v === null || !scene.patches[patch].kinks?.[u + 2 * v];
}

const sheetsByPart = memoised((sheets: readonly Sheet[]) => Map.groupBy(sheets, ({ part }) => partKey(part)));

/** The sheets that a patch or a 3D side consists of; for an edge or a corner, those of one side that it lies on. */
export function sheetsOf(scene: Scene, { patch, ends, box }: Stretch): Sheet[] {
  const fixed = ends.findIndex((end) => end !== null);
  let carriers = [{ patch, ends: ends.map((): Part['ends'][number] => null) }];
  if (scene.dimension === 3)
    carriers =
      fixed < 0
        ? sidesOf(patch, 3).filter((side) => !isSeam(scene, side))
        : [sideOf(patch, 3, fixed, ends[fixed]!)];
  const isOnIt = (sheet: Sheet): boolean =>
    ends.every((end, k) =>
      end === null ? !box || isWithin(sheet.box[k], box[k]) : sheet.box[k][end] === end,
    );
  return carriers
    .flatMap((part) => sheetsByPart(scene.surface.sheets).get(partKey(part)) ?? [])
    .filter(isOnIt);
}

/** How many elements the sheets would have if those of each patch or side were all of their mean size, by area. */
export const apparentCells = memoised((sheets: readonly Sheet[]): number =>
  sum(sheetsByPart(sheets).values(), (own) => {
    const size = sum(own, ({ part, box, axes }) => {
      const share = product(alongOf(part).map((k) => box[k][1] - box[k][0]));
      return share * Math.sqrt(share / product(axes.map(({ meshLines }) => meshLines.length + 1)));
    });
    return size ** -2;
  }),
);

/** Vertex numbers, counted from `start`. They turn anticlockwise in the sheet's parameters. */
export function trianglesOf({ axes: [first, second] }: Sheet, start: number): Uint32Array {
  const indices = new Uint32Array(6 * (first.count - 1) * (second.count - 1));
  let at = 0;
  for (let row = 0; row + 1 < second.count; row++) {
    for (let column = 0; column + 1 < first.count; column++) {
      const a = start + row * first.count + column;
      const c = a + first.count;
      indices[at++] = a;
      indices[at++] = a + 1;
      indices[at++] = c + 1;
      indices[at++] = a;
      indices[at++] = c + 1;
      indices[at++] = c;
    }
  }
  return indices;
}

export function allTriangles(sheets: readonly Sheet[]): Uint32Array {
  const lists = sheets.map((sheet) => trianglesOf(sheet, sheet.start));
  const indices = new Uint32Array(lists.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const list of lists) {
    indices.set(list, at);
    at += list.length;
  }
  return indices;
}

/** The triangles of a plane patch that turn against it: those of its fold. */
export function reversedTriangles({ surface: { positions }, patches }: Scene, sheet: Sheet): number[] {
  const indices = trianglesOf(sheet, sheet.start);
  const reversed: number[] = [];
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [indices[at], indices[at + 1], indices[at + 2]];
    const edge = (to: number, axis: number): number => positions[3 * to + axis] - positions[3 * a + axis];
    const area = edge(b, 0) * edge(c, 1) - edge(b, 1) * edge(c, 0);
    if (area * patches[sheet.part.patch].orientation < 0) reversed.push(a, b, c);
  }
  return reversed;
}

/** Adds the grid line on which `axis` has the given index, as pairs of vertex numbers. */
function addLine(pairs: number[], { start, axes }: Sheet, axis: number, index: number): void {
  const strides = [1, axes[0].count];
  const [first, step] = [start + index * strides[axis], strides[1 - axis]];
  for (let at = 1; at < axes[1 - axis].count; at++) pairs.push(first + (at - 1) * step, first + at * step);
}

function addBorder(pairs: number[], sheet: Sheet, axis: number, end: 0 | 1): void {
  addLine(pairs, sheet, axis, end * (sheet.axes[axis].count - 1));
}

function gather(positions: Float32Array, vertices: readonly number[]): Float32Array {
  const ends = new Float32Array(3 * vertices.length);
  for (let at = 0; at < ends.length; at++) ends[at] = positions[3 * vertices[Math.floor(at / 3)] + (at % 3)];
  return ends;
}

export function gridLines(
  scene: Scene,
  sheets: readonly Sheet[],
  sort: 'knotLines' | 'meshLines',
): Float32Array {
  const pairs: number[] = [];
  for (const sheet of sheets) {
    for (const axis of [0, 1]) for (const index of sheet.axes[axis][sort]) addLine(pairs, sheet, axis, index);
  }
  return gather(scene.surface.positions, pairs);
}

/** Whether a sheet goes on into another of some sheets, beyond the border at which `direction` ends. */
function goesOn({ part, box }: Sheet, sheets: readonly Sheet[], direction: number, end: 0 | 1): boolean {
  const [along] = alongOf(part).filter((each) => each !== direction);
  const middle = between(box[along], 0.5);
  return sheets.some(
    (other) =>
      Math.abs(other.box[direction][1 - end] - box[direction][end]) <= SAME_PARAMETER &&
      isWithin([middle, middle], other.box[along]),
  );
}

/** The parts that are curves, and the borders of those that are more: either the seams among them, or the rest. */
export function outlineOf(scene: Scene, parts: readonly Stretch[], wantsSeams = false): Float32Array {
  const pairs: number[] = [];
  for (const part of parts.filter((each) => partDimension(each) === 1)) {
    for (const sheet of sheetsOf(scene, part)) {
      alongOf(sheet.part).forEach((direction, axis) => {
        const end = part.ends[direction];
        if (end !== null) addBorder(pairs, sheet, axis, end);
      });
    }
  }
  const areas = parts.filter((each) => partDimension(each) > 1).flatMap((part) => sheetsOf(scene, part));
  for (const sheets of Map.groupBy(areas, ({ part }) => partKey(part)).values()) {
    for (const sheet of sheets) {
      alongOf(sheet.part).forEach((direction, axis) => {
        for (const end of [0, 1] as const) {
          const isDrawn =
            sheet.box[direction][end] === end
              ? isSeamLine(scene, sheet, direction, end) === wantsSeams
              : !wantsSeams && !goesOn(sheet, sheets, direction, end);
          if (isDrawn) addBorder(pairs, sheet, axis, end);
        }
      });
    }
  }
  return gather(scene.surface.positions, pairs);
}

/** In the model's coordinates. */
export function cornerPosition(scene: Scene, corner: Part): number[] {
  const [{ part, start, axes }] = sheetsOf(scene, corner);
  const [column, row] = alongOf(part).map(
    (direction, axis) => corner.ends[direction]! * (axes[axis].count - 1),
  );
  const vertex = start + column + row * axes[0].count;
  return scene.origin.map((value, axis) => value + scene.surface.positions[3 * vertex + axis]);
}

/** In the model's coordinates. `index` counts through all patches. */
export function netPoint({ net, dimension }: Scene, index: number): Float64Array {
  return net.points.subarray(dimension * index, dimension * (index + 1));
}

/** x, y and z from the scene's origin. */
export function netPositions({ net, dimension, origin }: Scene): Float32Array {
  const positions = new Float32Array(3 * net.weights.length);
  net.points.forEach((value, at) => {
    positions[3 * Math.floor(at / dimension) + (at % dimension)] = value - origin[at % dimension];
  });
  return positions;
}

export function netLines(scene: Scene): Float32Array {
  const pairs: number[] = [];
  for (const { bases, firstPoint } of scene.patches.filter(({ region }) => region === undefined)) {
    const counts = bases.map(basisSize);
    stridesOf(counts).forEach((stride, direction) => {
      for (let index = product(counts) - 1; index >= 0; index--) {
        const isFirst = Math.floor(index / stride) % counts[direction] === 0;
        if (!isFirst) pairs.push(firstPoint + index - stride, firstPoint + index);
      }
    });
  }
  return gather(netPositions(scene), pairs);
}
