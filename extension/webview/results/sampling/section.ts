import type { Picture, Samples } from '../../../../solver/results/result.ts';
import { cornerOffsets, forEachCell, SIMPLICES } from './grid.ts';
import { addVertex, emptySurface, type Surface } from './surface.ts';

/** For each corner of a cell, the faces that it lies on: bit 2d + end for the face at that end along d. */
const CORNER_FACES = Array.from({ length: 8 }, (_, corner) =>
  [0, 1, 2].reduce((faces, d) => faces | (1 << (2 * d + ((corner >> d) & 1))), 0),
);

/** The edges of a tetrahedron that a plane crosses, in order around the triangle or quadrilateral. */
function crossedEdges(below: number[], above: number[]): number[][] {
  if (below.length !== 2) return below.flatMap((low) => above.map((high) => [low, high]));
  return [
    [below[0], above[0]],
    [below[0], above[1]],
    [below[1], above[1]],
    [below[1], above[0]],
  ];
}

/** Where the plane on which coordinate `axis` equals `level` cuts a solid, by marching tetrahedra. */
export function section(picture: Picture, positions: Samples, axis: number, level: number): Surface {
  const surface = emptySurface();
  const height = (point: number): number => positions[3 * point + axis] - level;

  for (const grid of picture.grids) {
    const offsets = cornerOffsets(grid, 3);
    const borders = grid.elementLines.map((indices) => new Set(indices));

    const cutCell = (first: number, borderFaces: number, outerFaces: number): void => {
      for (const corners of SIMPLICES[3]) {
        const isAbove = (corner: number): boolean => height(first + offsets[corner]) > 0;
        const edges = crossedEdges(
          corners.filter((corner) => !isAbove(corner)),
          corners.filter(isAbove),
        );
        const vertices = edges.map((edge) => {
          const [from, to] = edge.map((corner) => first + offsets[corner]);
          return addVertex(surface, from, to, height(from) / (height(from) - height(to)));
        });
        const faces = edges.map(([a, b]) => CORNER_FACES[a] & CORNER_FACES[b]);
        for (const [index, vertex] of vertices.entries()) {
          const next = (index + 1) % vertices.length;
          if (index >= 2) surface.triangles.push(vertices[0], vertices[index - 1], vertex);
          const shared = faces[index] & faces[next];
          if (shared & outerFaces) surface.outline.push(vertex, vertices[next]);
          else if (shared & borderFaces) surface.elementLines.push(vertex, vertices[next]);
        }
      }
    };

    forEachCell(grid, (first, i, j, k) => {
      let above = 0;
      for (const offset of offsets) if (height(first + offset) > 0) above++;
      if (above === 0 || above === 8) return;
      // An inner border is drawn by the cell after it, so only once.
      let [borderFaces, outerFaces] = [0, 0];
      for (const [d, index] of [i, j, k].entries()) {
        if (borders[d].has(index)) borderFaces |= 1 << (2 * d);
        if (index === 0 && grid.outerSides[2 * d]) outerFaces |= 1 << (2 * d);
        if (index === grid.counts[d] - 2 && grid.outerSides[2 * d + 1]) outerFaces |= 2 << (2 * d);
      }
      cutCell(first, borderFaces, outerFaces);
    });
  }
  return surface;
}
