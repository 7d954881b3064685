import type { Picture, SampleGrid, Samples } from '../../../../solver/results/result.ts';
import { cachedBy, gridLine } from './grid.ts';

/** Triangles and lines. Vertex n lies `weights[n]` of the way from the picture's point `from[n]` to `to[n]`. */
export interface Surface {
  from: number[];
  to: number[];
  weights: number[];
  /** Three vertices each; on the outside of a solid, anticlockwise. */
  triangles: number[];
  /** Two vertices for each segment of the elements' borders, and of the body's edges. */
  elementLines: number[];
  outline: number[];
}

export function emptySurface(): Surface {
  return { from: [], to: [], weights: [], triangles: [], elementLines: [], outline: [] };
}

export function addVertex(surface: Surface, from: number, to = from, weight = 0): number {
  surface.from.push(from);
  surface.to.push(to);
  return surface.weights.push(weight) - 1;
}

/** The values at the vertices, from `width` numbers at each of the picture's points. */
export function atVertices({ from, to, weights }: Surface, samples: Samples, width = 1): Float32Array {
  const values = new Float32Array(from.length * width);
  for (let vertex = 0; vertex < from.length; vertex++) {
    for (let component = 0; component < width; component++) {
      const start = samples[width * from[vertex] + component];
      values[width * vertex + component] =
        start + weights[vertex] * (samples[width * to[vertex] + component] - start);
    }
  }
  return values;
}

/** The coordinates of each vertex listed. */
export function gatherPoints(vertices: readonly number[], positions: Samples): Float32Array {
  const points = new Float32Array(3 * vertices.length);
  for (let index = 0; index < points.length; index++) {
    points[index] = positions[3 * vertices[Math.floor(index / 3)] + (index % 3)];
  }
  return points;
}

/** Adds the side on which `normal` is fixed at `end`. Sides share no vertices, so that creases stay sharp. */
function addSide(surface: Surface, grid: SampleGrid, normal: number, end: number): void {
  const [first, second] = [(normal + 1) % 3, (normal + 2) % 3];
  const [columns, rows] = [grid.counts[first], grid.counts[second]];
  const base = surface.from.length;
  const at = [0, 0, 0];
  at[normal] = end * (grid.counts[normal] - 1);
  for (at[second] = 0; at[second] < rows; at[second]++) {
    for (const point of gridLine(grid, first, at)) addVertex(surface, point);
  }

  const isAnticlockwise = (end === 1) === (grid.orientation === 1);
  const [next, previous] = isAnticlockwise ? [1, columns] : [columns, 1];
  for (let row = 0; row < rows - 1; row++) {
    for (let column = 0; column < columns - 1; column++) {
      const corner = base + row * columns + column;
      const opposite = corner + columns + 1;
      surface.triangles.push(corner, corner + next, opposite, corner, opposite, corner + previous);
    }
  }

  const addLines = (across: number, acrossStep: number, alongStep: number, length: number): void => {
    const last = grid.counts[across] - 1;
    for (const index of new Set([0, ...grid.elementLines[across], last])) {
      // The line between two pieces of a patch is drawn by the one that starts there.
      if (index === last && grid.origin && grid.origin.box[across][1] < 1) continue;
      const isEdge =
        (index === 0 && grid.outerSides[2 * across]) || (index === last && grid.outerSides[2 * across + 1]);
      const lines = isEdge ? surface.outline : surface.elementLines;
      const start = base + index * acrossStep;
      for (let step = 0; step < length - 1; step++)
        lines.push(start + step * alongStep, start + (step + 1) * alongStep);
    }
  };
  addLines(first, 1, columns, rows);
  addLines(second, columns, 1, columns);
}

/** All of a plane body, or the skin of a solid. */
export const outerSurface = cachedBy((picture: Picture): Surface => {
  const surface = emptySurface();
  for (const grid of picture.grids) {
    if (picture.dimension === 2) addSide(surface, grid, 2, 1);
    else grid.outerSides.forEach((isOuter, side) => isOuter && addSide(surface, grid, side >> 1, side & 1));
  }
  return surface;
});
