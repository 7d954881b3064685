import type { Interface } from '../../geometry/geometry.ts';
import { outwardNormal } from '../../geometry/parts.ts';
import { triangulateWithin } from '../../geometry/shapes/triangulation/constrained-delaunay.ts';
import {
  areaOf,
  circumcentre,
  flipToDelaunay,
  join,
  WALL,
  wallFinder,
  type Triangles,
} from '../../geometry/shapes/triangulation/triangles.ts';
import type { Setup } from '../../problem/problem.ts';
import { range } from '../../splines/tensor.ts';
import { codes } from './codes.ts';
import { parametersOn, type Nodes } from './nodes.ts';

/** The constrained Delaunay triangulation of a body. Its walls are the outer sides and the closed interfaces. */
export interface Triangulation extends Triangles {
  /** x and y of each node, and of each triangle's circumcentre. */
  coordinates: Float64Array;
  centres: Float64Array;
  /** The patch that each triangle counts for. Next to an open interface it may reach into the other. */
  patches: Int32Array;
}

/** Far above round-off, and far below what would change a shape function. */
const SHEAR = 1e-5;

/**
 * Each patch is triangulated by itself, so that nothing is joined across a slit or a notch. Then the `open`
 * interfaces are taken away.
 */
export function triangulate(setup: Setup, nodes: Nodes, open: readonly Interface[]): Triangulation {
  const coordinates = Float64Array.from(nodes.coordinates);
  const shear = tieBreaker(nodes);
  const pieces = nodes.inner.map((inner, patch) => {
    const parted = partedFaces(setup, nodes, patch);
    const placeOf = (node: number): number[] => shear(parted.get(node) ?? nodes.positionOf(node));
    const piece = triangulateWithin(nodes.outlineOf(patch), inner, placeOf);
    if (!piece) throw tangled(setup, patch);
    return piece;
  });

  const triangles = concatenated(pieces);
  const wallAlong = wallFinder(triangles);
  for (const { from, to } of open.flatMap(({ first }) => nodes.edgesOn(first))) {
    join(triangles, wallAlong(from, to), wallAlong(to, from));
  }
  flipToDelaunay(
    triangles,
    range(nodes.count).flatMap((node) => shear(nodes.positionOf(node))),
  );

  const { corners } = triangles;
  const patches = Int32Array.from(
    pieces.flatMap((piece, patch) => range(piece.corners.length / 3).map(() => patch)),
  );
  const flat = patches.findIndex((_, triangle) => !(areaOf(coordinates, corners, triangle) > 0));
  if (flat >= 0) throw tangled(setup, patches[flat]);
  return { ...triangles, coordinates, centres: centresOf(coordinates, corners), patches };
}

/**
 * The corners of a rectangle are cocircular, so either diagonal is Delaunay. A slight shear chooses the same
 * one everywhere. It turns and mirrors with the first patch, and its odd angle suits no usual grid.
 */
function tieBreaker(nodes: Nodes): (position: readonly number[]) => number[] {
  const { size, patches } = nodes.geometry;
  const [tangent] = nodes.map(0, [0.5, 0.5]).tangents;
  const [c, s] = tangent.map((value) => value / (Math.hypot(...tangent) * size));
  return ([x, y]) => {
    const [along, across] = [c * x + s * y, c * y - s * x];
    return [along - SHEAR * (patches[0].orientation * across + 0.37 * along), across];
  };
}

/** Where a patch is slit from itself, the nodes of both faces move a little inwards, to tell them apart. */
function partedFaces({ model }: Setup, nodes: Nodes, patch: number): Map<number, number[]> {
  const { geometry } = nodes;
  const gap = 2 * geometry.patches[patch].tolerance;
  const parted = new Map<number, number[]>();
  const faces = model.slits.flatMap(({ sides }) => sides.filter((side) => side.patch === patch));
  for (const side of faces.length > 1 ? faces : []) {
    for (const { node, parameter } of nodes.stopsOn(side)) {
      const normal = outwardNormal(geometry, side, parametersOn(side, parameter));
      const position = parted.get(node) ?? nodes.positionOf(node);
      parted.set(
        node,
        position.map((value, axis) => value - gap * normal[axis]),
      );
    }
  }
  return parted;
}

function concatenated(pieces: readonly Triangles[]): Triangles {
  const size = pieces.reduce((total, { corners }) => total + corners.length, 0);
  const whole = { corners: new Int32Array(size), opposite: new Int32Array(size) };
  let offset = 0;
  for (const { corners, opposite } of pieces) {
    whole.corners.set(corners, offset);
    opposite.forEach(
      (twin, index) => (whole.opposite[offset + index] = twin === WALL ? WALL : offset + twin),
    );
    offset += corners.length;
  }
  return whole;
}

function centresOf(xy: Float64Array, corners: Int32Array): Float64Array {
  const centres = new Float64Array((2 * corners.length) / 3);
  for (let triangle = 0; 3 * triangle < corners.length; triangle++) {
    const [a, b, c] = [
      2 * corners[3 * triangle],
      2 * corners[3 * triangle + 1],
      2 * corners[3 * triangle + 2],
    ];
    const [x, y] = circumcentre(xy[b] - xy[a], xy[b + 1] - xy[a + 1], xy[c] - xy[a], xy[c + 1] - xy[a + 1]);
    centres[2 * triangle] = xy[a] + x;
    centres[2 * triangle + 1] = xy[a + 1] + y;
  }
  return centres;
}

function tangled({ mesh }: Setup, patch: number): Error {
  const message =
    `\`nem\` joins the nodes on the sides of ${mesh.geometry.patches[patch].name} by straight edges, and these ` +
    'cross or enclose nothing. Use more `elements`; if the patch touches itself, cut it in two.';
  return codes.fault('tangled-outline', mesh.divisions[patch][0].elementsSource, message);
}
