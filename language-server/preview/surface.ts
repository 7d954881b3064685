import { wholePatch } from '../../solver/assembly/points.ts';
import type { Division, Geometry, Mesh } from '../../solver/geometry/geometry.ts';
import { alongOf, partNurbs, sidesOf } from '../../solver/geometry/parts.ts';
import { clamp } from '../../solver/geometry/vectors.ts';
import { basisOn, basisSize, type Basis } from '../../solver/splines/basis.ts';
import { collocationMatrix } from '../../solver/splines/evaluate.ts';
import { breakValues } from '../../solver/splines/knots.ts';
import { homogeneous, type Nurbs } from '../../solver/splines/nurbs.ts';
import { applyAlong, product } from '../../solver/splines/tensor.ts';
import type { MeshDirection, Sheet, SheetAxis, Surface } from './scene.ts';

/** The vertices that all sheets share to look smooth, and the most that they spend on the mesh's lines. */
const SMOOTH_VERTICES = 40_000;
const MESH_VERTICES = 160_000;
/** A chart of more elements than this cannot be read. */
const CHARTED_ELEMENTS = 32;

interface SampledAxis extends SheetAxis {
  parameters: number[];
  isThinned: boolean;
}

/** Grid lines run along every knot, and along the mesh's breaks up to `most` of them. */
function sampleAxis(basis: Basis, division: Division | undefined, wanted: number, most: number): SampledAxis {
  const knots = breakValues(basis);
  const breaks = division?.breaks.map(({ value }) => value) ?? [];
  const stride = Math.ceil((breaks.length - 1) / most);
  const isKnot = new Set(knots);
  // A break that a mirrored neighbour has brought differs from its knot by rounding.
  const rounded = new Set(knots.map((knot) => Math.round(knot * 1e9)));
  const cuts = breaks.filter((value, index) => index % stride === 0 && !rounded.has(Math.round(value * 1e9)));
  const lines = [...knots, ...cuts].sort((a, b) => a - b);
  const least = basis.degree > 1 && knots.length <= most ? 3 * (knots.length - 1) : 0;

  const parameters = [0];
  const knotLines: number[] = [];
  const meshLines: number[] = [];
  for (let index = 1; index < lines.length; index++) {
    const [start, end] = [lines[index - 1], lines[index]];
    const steps = Math.ceil(Math.max(wanted, least) * (end - start) - 1e-6);
    for (let step = 1; step < steps; step++) parameters.push(start + ((end - start) * step) / steps);
    if (index < lines.length - 1) (isKnot.has(end) ? knotLines : meshLines).push(parameters.length);
    parameters.push(end);
  }
  return { count: parameters.length, knotLines, meshLines, parameters, isThinned: stride > 1 };
}

/** Writes x, y and z from the origin for each point of a tensor grid. */
function writePositions(nurbs: Nurbs, grid: number[][], origin: number[], out: Float32Array): void {
  const width = origin.length;
  let values = homogeneous(nurbs, origin);
  let stride = width + 1;
  nurbs.bases.forEach((basis, direction) => {
    values = applyAlong(collocationMatrix(basis, grid[direction], 0), values, basisSize(basis), stride);
    stride *= grid[direction].length;
  });
  for (let point = 0; point < values.length / (width + 1); point++) {
    const at = point * (width + 1);
    for (let axis = 0; axis < width; axis++) out[3 * point + axis] = values[at + axis] / values[at + width];
  }
}

function meshDirection({ degree, breaks }: Division): MeshDirection {
  const elements = breaks.length - 1;
  return {
    elements,
    basis: basisOn(degree, breaks.slice(0, CHARTED_ELEMENTS + degree + 2)),
    end: breaks[Math.min(elements, CHARTED_ELEMENTS)].value,
  };
}

/** A fold is sampled finely even where the patch is straight, to show its extent. */
export function sampleSurface(geometry: Geometry, mesh: Mesh | undefined, folded: boolean[]): Surface {
  const { dimension, patches, centre } = geometry;
  const parts = patches.flatMap((_, patch) => (dimension === 2 ? wholePatch(patch, 2) : sidesOf(patch, 3)));
  const smooth = Math.round(clamp(Math.sqrt(SMOOTH_VERTICES / parts.length), 6, 96));
  const most = Math.max(8, Math.sqrt(MESH_VERTICES / parts.length));
  // A straight direction of a solid may still twist.
  const straight = dimension === 2 ? 1 : Math.ceil(smooth / 8);
  const axesOf = patches.map(({ nurbs }, patch) =>
    nurbs.bases.map((basis, direction) => {
      const wanted = basis.degree > 1 || folded[patch] ? smooth : straight;
      return sampleAxis(basis, mesh?.divisions[patch][direction], wanted, most);
    }),
  );
  const sheetAxes = parts.map((part) => alongOf(part).map((direction) => axesOf[part.patch][direction]));
  const sizes = sheetAxes.map((axes) => product(axes.map(({ count }) => count)));
  const positions = new Float32Array(3 * sizes.reduce((total, size) => total + size, 0));

  let next = 0;
  const sheets = parts.map((part, index): Sheet => {
    const start = next;
    next += sizes[index];
    const grid = sheetAxes[index].map(({ parameters }) => parameters);
    writePositions(partNurbs(geometry, part), grid, centre, positions.subarray(3 * start));
    const axes = sheetAxes[index].map(({ count, knotLines, meshLines }) => ({ count, knotLines, meshLines }));
    return { part, start, axes };
  });
  return {
    positions,
    sheets,
    mesh: mesh?.divisions.map((divisions) => divisions.map(meshDirection)),
    isThinned: axesOf.flat().some(({ isThinned }) => isThinned),
  };
}
