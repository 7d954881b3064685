import { areSameLists } from '../cache.ts';
import { field } from '../expression/build.ts';
import { keyOf, type Expr } from '../expression/expression.ts';
import type { Interface, Mesh, MeshBreak } from '../geometry/geometry.ts';
import { meetingPairs } from '../geometry/mesh/numbering.ts';
import { acrossOf, sideOf } from '../geometry/parts.ts';
import type { Part } from '../model/model.ts';
import { POINT_WEIGHT } from '../spaces/chart.ts';
import { range } from '../splines/tensor.ts';
import { pointAxis } from './axis.ts';
import { measuresOf } from './evaluator.ts';
import { GridPoints } from './grid-points.ts';
import { listCombinations, ListedPoints, type ListedPoint, type Shape } from './listed-points.ts';
import { wholePatch } from './points.ts';
import type { SplineDomain } from './spline-domain.ts';

/** An interface, or a knot line inside a patch, which is then the side of each of the two halves. */
export interface Seam extends Interface {
  /** For a knot line: its index among the breaks of its direction. */
  knot?: number;
}

/** The size across the seam of the thinner of the two elements at a point, as a variable. */
export const SEAM_WIDTH = 'seam width';

/** Every interface, and the inner knot lines that pass a test. */
export function seamsOf({ geometry, divisions }: Mesh, isSeam: (knot: MeshBreak) => boolean): Seam[] {
  const { dimension } = geometry;
  const lines = divisions.flatMap((ofPatch, patch) =>
    ofPatch.flatMap(({ breaks }, direction) =>
      range(breaks.length)
        .slice(1, -1)
        .filter((knot) => isSeam(breaks[knot]))
        .map((knot) => ({
          first: sideOf(patch, dimension, direction, 1),
          second: sideOf(patch, dimension, direction, 0),
          directions: range(dimension),
          reversed: range(dimension).map(() => false),
          knot,
        })),
    ),
  );
  return [...geometry.interfaces, ...lines];
}

/**
 * Quadrature on a seam. Each side gives named expressions, linear in the space's fields, in which the normal is
 * that side's own outward one. A field of the points is the sum of the expressions of its name. Position and
 * normal are the first side's.
 */
export function seamPoints(
  domain: SplineDomain,
  seam: Seam,
  quantities: [Record<string, Expr>, Record<string, Expr>],
): ListedPoints {
  const [first, second] = [seam.first, seam.second].map((side, index) =>
    listSide(domain, side, seam.knot, quantities[index]),
  );
  const points = meetingPairs(seam, first.counts, second.counts).map(([a, b]): ListedPoint => {
    const [near, far] = [first.points[a], second.points[b]];
    const shapes = { ...near.shapes };
    for (const [key, shape] of Object.entries(far.shapes)) shapes[key] = joined(shapes[key], shape);
    const width = Math.min(near.variables[SEAM_WIDTH], far.variables[SEAM_WIDTH]);
    return { variables: { ...near.variables, [SEAM_WIDTH]: width }, shapes };
  });
  // The points of an element share their arrays of dofs, by which they are summed before they reach the matrix.
  for (let point = 1; point < points.length; point++) {
    for (const [key, shape] of Object.entries(points[point].shapes)) {
      const { dofs } = points[point - 1].shapes[key];
      if (areSameLists(dofs, shape.dofs)) shape.dofs = dofs;
    }
  }
  return new ListedPoints(points);
}

function listSide(
  domain: SplineDomain,
  side: Part,
  knot: number | undefined,
  quantities: Record<string, Expr>,
): { points: ListedPoint[]; counts: number[] } {
  const { space, dimension } = domain;
  const across = acrossOf(side);
  const { breaks } = space.mesh.divisions[side.patch][across];
  const isEnd = side.ends[across] === 1;
  const at = knot ?? (isEnd ? breaks.length - 1 : 0);
  const [here, behind] = [breaks[at].value, breaks[isEnd ? at - 1 : at + 1].value];
  const axes = domain.gaussAxes(side.patch).with(across, pointAxis([here], [(here + behind) / 2]));

  const keyed = Object.entries(quantities).map(([name, expr]) => [keyOf(field(name)), expr]);
  const points = listCombinations(new GridPoints(space, side, axes), Object.fromEntries(keyed));
  const volumes = measuresOf(domain.grid(wholePatch(side.patch, dimension), axes));
  points.forEach(({ variables }, point) => {
    variables[SEAM_WIDTH] = (Math.abs(here - behind) * volumes[point]) / variables[POINT_WEIGHT];
  });
  return { points, counts: axes.map(({ parameters }) => parameters.length) };
}

function joined(a: Shape | undefined, b: Shape): Shape {
  if (!a) return b;
  return {
    dofs: [...Array.from(a.dofs), ...Array.from(b.dofs)],
    values: [...Array.from(a.values), ...Array.from(b.values)],
  };
}
