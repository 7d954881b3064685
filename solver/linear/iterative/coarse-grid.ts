import type { UnknownLayout } from '../matrix.ts';

export const CORNERS = 8;

/** Trilinear interpolation from a coarse grid in each patch's parameters to the unknowns. */
export interface CoarseGrid {
  /** The number of coarse unknowns: three for each grid point. */
  size: number;
  /** For each unknown, the coarse unknowns at the corners of its cell, and their weights. */
  corners: Int32Array;
  weights: Float32Array;
}

/** Control points along a coarse cell, unless that makes too many cells. */
const SPACING = 5;
/** The coarse matrix is dense, so it stays small. */
const MAX_SIZE = 2200;

/** For each patch and axis, the distinct coordinates in ascending order. */
function findLevels({ patch, position }: UnknownLayout): Map<number, number[][]> {
  const sets = new Map<number, Set<number>[]>();
  patch.forEach((index, unknown) => {
    const axes = sets.get(index) ?? [new Set(), new Set(), new Set()];
    sets.set(index, axes);
    for (let axis = 0; axis < 3; axis++) axes[axis].add(position[3 * unknown + axis]);
  });
  return new Map(
    [...sets].map(([index, axes]) => [index, axes.map((set) => [...set].sort((a, b) => a - b))]),
  );
}

function cellsAlong(levels: number[], spacing: number): number {
  return Math.max(Math.round((levels.length - 1) / spacing), 1);
}

function gridSize(axes: number[][], spacing: number): number {
  return axes.reduce((product, levels) => product * (cellsAlong(levels, spacing) + 1), 3);
}

/** Maps each level to its cell, and to its share of the way across. */
function locateLevels(levels: number[], cells: number): Map<number, { cell: number; share: number }> {
  const line = (index: number): number => levels[Math.round((index * (levels.length - 1)) / cells)];
  let cell = 0;
  return new Map(
    levels.map((level) => {
      while (cell < cells - 1 && level >= line(cell + 1)) cell++;
      return [level, { cell, share: (level - line(cell)) / (line(cell + 1) - line(cell)) || 0 }];
    }),
  );
}

/** There is none for a model of so many patches that their corners alone are too many. */
export function buildCoarseGrid(layout: UnknownLayout): CoarseGrid | undefined {
  const levels = findLevels(layout);
  const sizeAt = (spacing: number): number =>
    [...levels.values()].reduce((sum, axes) => sum + gridSize(axes, spacing), 0);
  if (sizeAt(Infinity) > MAX_SIZE) return undefined;
  let spacing = SPACING;
  while (sizeAt(spacing) > MAX_SIZE) spacing *= 1.1;

  const count = layout.patch.length;
  const grid = {
    size: 0,
    corners: new Int32Array(CORNERS * count),
    weights: new Float32Array(CORNERS * count).fill(1),
  };
  for (const [patch, axes] of levels) {
    const cells = axes.map((along) => cellsAlong(along, spacing));
    const places = axes.map((along, axis) => locateLevels(along, cells[axis]));
    for (let unknown = 0; unknown < count; unknown++) {
      if (layout.patch[unknown] !== patch) continue;
      grid.corners.fill(grid.size + layout.component[unknown], CORNERS * unknown, CORNERS * (unknown + 1));
      for (let axis = 0, stride = 3; axis < 3; stride *= cells[axis++] + 1) {
        const { cell, share } = places[axis].get(layout.position[3 * unknown + axis]) ?? {
          cell: 0,
          share: 0,
        };
        for (let corner = 0; corner < CORNERS; corner++) {
          const step = (corner >> axis) & 1;
          grid.corners[CORNERS * unknown + corner] += stride * (cell + step);
          grid.weights[CORNERS * unknown + corner] *= step ? share : 1 - share;
        }
      }
    }
    grid.size += gridSize(axes, spacing);
  }
  return grid;
}
