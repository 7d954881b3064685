import { sum } from 'd3-array';
import { wholePatch } from '../../solver/assembly/points.ts';
import type { Division, Geometry, Mesh } from '../../solver/geometry/geometry.ts';
import { alongOf, partNurbs, sidesOf } from '../../solver/geometry/parts.ts';
import { splitAtJoinEnds } from '../../solver/geometry/pieces/join-ends.ts';
import { clamp } from '../../solver/geometry/vectors.ts';
import { basisOn, basisSize, type Basis } from '../../solver/splines/basis.ts';
import { between } from '../../solver/splines/cells.ts';
import { collocationMatrix } from '../../solver/splines/evaluate.ts';
import { breakValues } from '../../solver/splines/knots.ts';
import { homogeneous, type Nurbs } from '../../solver/splines/nurbs.ts';
import { applyAlong, product } from '../../solver/splines/tensor.ts';
import { divisionsByPatch } from '../pieces.ts';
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

/** Rounding alone parts a knot from the break that a mirrored neighbour, or the end of a piece, has brought. */
function rounded(parameter: number): number {
  return Math.round(parameter * 1e9);
}

/** Over a `span` of a patch, grid lines run along every knot, and along every `stride`th break of its mesh. */
function sampleAxis(
  basis: Basis,
  span: number[],
  division: Division | undefined,
  { intervals, stride }: { intervals: number; stride: number },
): SampledAxis {
  const knots = breakValues(basis).filter((knot) => !span.some((end) => rounded(end) === rounded(knot)));
  const isKnot = new Set(breakValues(basis).map(rounded));
  const cuts = (division?.breaks ?? [])
    .filter((_, index) => index % stride === 0)
    .map(({ value }) => between(span, value))
    .filter((value) => !isKnot.has(rounded(value)));
  const inner = [...knots, ...cuts].filter((value) => value > span[0] && value < span[1]);
  const lines = [span[0], ...inner.sort((a, b) => a - b), span[1]];

  const parameters: number[] = [];
  const knotLines: number[] = [];
  const meshLines: number[] = [];
  // The line between two pieces is drawn by the one that starts there.
  for (let index = 1; index < lines.length; index++) {
    const [start, end] = [lines[index - 1], lines[index]];
    if (start > 0 && isKnot.has(rounded(start))) knotLines.push(parameters.length);
    else if (start > 0 && division) meshLines.push(parameters.length);
    const steps = Math.max(1, Math.ceil(intervals * (end - start) - 1e-6));
    for (let step = 0; step < steps; step++) parameters.push(start + ((end - start) * step) / steps);
  }
  parameters.push(span[1]);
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
  const pieces = (mesh?.geometry ?? splitAtJoinEnds(geometry)).patches.map(({ origin }) => origin);
  const parts = pieces.flatMap(({ box }, piece) =>
    dimension === 2
      ? wholePatch(piece, 2)
      : sidesOf(piece, 3).filter(({ ends }) => ends.every((end, k) => end === null || box[k][end] === end)),
  );
  const smooth = Math.round(
    clamp(Math.sqrt(SMOOTH_VERTICES / (patches.length * (dimension === 2 ? 1 : 6))), 6, 96),
  );
  const most = Math.max(8, Math.sqrt(MESH_VERTICES / parts.length));
  const elementsAlong = (piece: number, direction: number): number =>
    mesh ? mesh.divisions[piece][direction].breaks.length - 1 : 1;
  const drawsAll =
    sum(parts, (part) => product(alongOf(part).map((k) => elementsAlong(part.patch, k) + 1))) <=
    MESH_VERTICES;
  // A straight direction of a solid may still twist.
  const straight = dimension === 2 ? 1 : Math.ceil(smooth / 8);
  const axesOf = pieces.map(({ patch, box }, piece) =>
    patches[patch].nurbs.bases.map((basis, direction) => {
      const spans = breakValues(basis).length - 1;
      const wanted = basis.degree > 1 || folded[patch] ? smooth : straight;
      const intervals = Math.max(wanted, basis.degree > 1 && spans < most ? 3 * spans : 0);
      const stride = drawsAll ? 1 : Math.ceil(elementsAlong(piece, direction) / most);
      return sampleAxis(basis, box[direction], mesh?.divisions[piece][direction], { intervals, stride });
    }),
  );
  const sheetAxes = parts.map((part) => alongOf(part).map((direction) => axesOf[part.patch][direction]));
  const sizes = sheetAxes.map((axes) => product(axes.map(({ count }) => count)));
  const positions = new Float32Array(3 * sizes.reduce((total, size) => total + size, 0));

  let next = 0;
  const sheets = parts.map(({ patch: piece, ends }, index): Sheet => {
    const { patch, box } = pieces[piece];
    const part = { patch, ends };
    const start = next;
    next += sizes[index];
    const grid = sheetAxes[index].map(({ parameters }) => parameters);
    writePositions(partNurbs(geometry, part), grid, centre, positions.subarray(3 * start));
    const axes = sheetAxes[index].map(({ count, knotLines, meshLines }) => ({ count, knotLines, meshLines }));
    return { part, box, start, axes };
  });
  return {
    positions,
    sheets,
    mesh: mesh && divisionsByPatch(mesh).map((own) => own.map((divisions) => divisions.map(meshDirection))),
    isThinned: axesOf.flat().some(({ isThinned }) => isThinned),
  };
}
