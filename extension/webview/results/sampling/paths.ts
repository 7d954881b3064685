import { SAME_PARAMETER } from '../../../../solver/geometry/pieces/pieces.ts';
import { distance } from '../../../../solver/geometry/vectors.ts';
import type { Picture, Samples } from '../../../../solver/results/result.ts';
import { boundsOf, gridLine, pointAt } from './grid.ts';
import { locatorOf, type Location } from './locator.ts';

/** Places along a curve in the undeformed body. One without a location is a gap. */
export type Path = { distance: number; location?: Location }[];

const LINE_INTERVALS = 500;

export function linePath(picture: Picture, positions: Samples, from: number[], to: number[]): Path {
  const locator = locatorOf(positions, picture);
  const length = distance(from, to);
  return Array.from({ length: LINE_INTERVALS + 1 }, (_, index) => {
    const share = index / LINE_INTERVALS;
    const point = from.map((start, axis) => start + share * (to[axis] - start));
    return { distance: share * length, location: locator.locate(point) };
  });
}

/** The parts of a boundary that are curves: its sides in 2D, its edges in 3D. Pieces of one that follow each other are one. */
export function boundaryCurves(picture: Picture, name: string): number[][] {
  const parts = picture.boundaries.find((boundary) => boundary.name === name)?.parts ?? [];
  const pieces = parts.flatMap(({ grid: index, ends }) => {
    const grid = picture.grids[index];
    const fixed = ends.slice(0, picture.dimension);
    if (fixed.filter((end) => end === null).length !== 1) return [];
    const at = fixed.map((end, d) => (end ?? 0) * (grid.counts[d] - 1));
    const along = fixed.indexOf(null);
    const key = [grid.origin?.patch ?? index, ...fixed].join();
    return [{ key, span: grid.origin?.box[along] ?? [0, 1], points: gridLine(grid, along, at) }];
  });
  const curves: number[][] = [];
  for (const own of Map.groupBy(pieces, ({ key }) => key).values()) {
    own.sort((a, b) => a.span[0] - b.span[0]);
    own.forEach(({ span, points }, index) => {
      if (index > 0 && span[0] - own[index - 1].span[1] <= SAME_PARAMETER) curves.at(-1)!.push(...points);
      else curves.push(points);
    });
  }
  return curves;
}

/** Joins a boundary's curves end to end, starting from a free end if there is one. */
export function boundaryPath(picture: Picture, positions: Samples, name: string): Path {
  const tolerance = 1e-5 * boundsOf(positions).extent;
  const gap = (a: number, b: number): number => distance(pointAt(positions, a), pointAt(positions, b));
  let candidates = boundaryCurves(picture, name).flatMap((points, curve) => [
    { curve, points },
    { curve, points: points.toReversed() },
  ]);
  const touching = (point: number, curve: number): (typeof candidates)[number] | undefined =>
    candidates.find((other) => other.curve !== curve && gap(point, other.points[0]) <= tolerance);

  const freeEnds = new Set(candidates.filter(({ curve, points }) => !touching(points[0], curve)));

  const path: Path = [];
  let travelled = 0;
  let last: number | undefined;
  while (candidates.length > 0) {
    const following = last === undefined ? undefined : touching(last, -1);
    const next = following ?? candidates.find((each) => freeEnds.has(each)) ?? candidates[0];
    if (last !== undefined && !following) path.push({ distance: travelled });
    for (const [index, point] of next.points.entries()) {
      if (index > 0) travelled += gap(next.points[index - 1], point);
      path.push({ distance: travelled, location: { points: [point], weights: [1] } });
    }
    last = next.points.at(-1);
    candidates = candidates.filter(({ curve }) => curve !== next.curve);
  }
  return path;
}
