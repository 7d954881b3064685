// The curves of the regions as the user knows them, and the sides of the patches along each.
import { ignore } from '../../../solver/diagnostics/diagnostic.ts';
import { boxAround, BoxTree } from '../../../solver/geometry/boxes.ts';
import type { Geometry } from '../../../solver/geometry/geometry.ts';
import { sideOf } from '../../../solver/geometry/parts.ts';
import {
  angleFrom,
  cross,
  endDirection,
  pointOn,
  startDirection,
  startOf,
  type Curve,
  type Point,
} from '../../../solver/geometry/regions/curve.ts';
import type { NamedCurve } from '../../../solver/geometry/regions/loops.ts';
import { laidRegions, type LaidRegion } from '../../../solver/geometry/regions/regions.ts';
import { difference, distance, dotProduct, moved } from '../../../solver/geometry/vectors.ts';
import type { Block, Model, Part } from '../../../solver/model/model.ts';
import { controlPoint, cornerIndices, countsOf } from '../../../solver/splines/nurbs.ts';
import { sourceKey, writtenOut } from '../written-numbers.ts';

/** A region that has been laid out, and built. */
export interface Region extends LaidRegion {
  name: string;
  block: Block;
  /** Its patches follow one another in the geometry. */
  firstPatch: number;
}

/** What one click takes: an item of an outline with its copies, a curve or a hole of a drawing, or a cap of a solid. */
export interface RegionCurve {
  region: Region;
  /** Empty for a cap. */
  pieces: NamedCurve[];
  names: string[];
  parts: Part[];
}

/** In radians. Curves that meet at less go on smoothly. */
const KINK = 0.02;

export function regionsOf(model: Model, geometry: Geometry): Region[] {
  return [...laidRegions(model, ignore)]
    .flatMap(([index, laid]) => {
      const definition = model.patches[index];
      const firstPatch = geometry.patches.findIndex(({ region }) => region === index);
      const isBuilt =
        firstPatch >= 0 && geometry.patches.at(firstPatch + laid.patches.length - 1)?.region === index;
      return isBuilt && 'shape' in definition
        ? [{ ...laid, name: definition.name, block: definition.shape, firstPatch }]
        : [];
    })
    .sort((a, b) => a.firstPatch - b.firstPatch);
}

/** Undefined for a curve that is no arc of a circle. */
export function circleOf(curve: Curve): { centre: Point; radius: number } | undefined {
  const [start, middle, end] = [0, 0.5, 1].map((t) => pointOn(curve, t));
  const [a, b] = [difference(middle, start), difference(end, start)];
  const [aa, bb, twice] = [dotProduct(a, a), dotProduct(b, b), 2 * cross(a, b)];
  if (Math.abs(twice) < 1e-9 * bb) return undefined;
  const centre = moved(start, 1 / twice, [b[1] * aa - a[1] * bb, a[0] * bb - b[0] * aa]);
  const radius = distance(centre, start);
  return Math.abs(distance(centre, pointOn(curve, 0.2)) - radius) < 1e-7 * radius
    ? { centre, radius }
    : undefined;
}

function isKink(before: Curve, after: Curve): boolean {
  return Math.abs(angleFrom(endDirection(before), startDirection(after))) > KINK;
}

/** Whether a drawing's curve goes on along the same line, the same circle, or a smooth run of other curves. */
function goesOn(before: Curve, after: Curve, tolerance: number): boolean {
  if (isKink(before, after) || (before.points.length === 2) !== (after.points.length === 2)) return false;
  const [first, second] = [before, after].map(circleOf);
  return first && second ? distance(first.centre, second.centre) <= tolerance : first === second;
}

function itemKey({ written = [] }: NamedCurve): string {
  return written.map((path) => sourceKey(writtenOut(path[path.length - 1]))).join();
}

function groupsOf({ loops, tolerance }: Region): NamedCurve[][] {
  if (loops[0][0].written) return [...Map.groupBy(loops.flat(), itemKey).values()];
  const [outer, ...holes] = loops;
  const start = Math.max(
    0,
    outer.findIndex((curve, k) => !goesOn(outer.at(k - 1)!, curve, tolerance)),
  );
  const runs: NamedCurve[][] = [];
  for (const curve of [...outer.slice(start), ...outer.slice(0, start)]) {
    const run = runs.at(-1);
    if (run && goesOn(run[run.length - 1], curve, tolerance)) run.push(curve);
    else runs.push([curve]);
  }
  return [...runs, ...holes];
}

export function curvesOf(region: Region, dimension: number): RegionCurve[] {
  const { patches, firstPatch } = region;
  const curves = groupsOf(region).map((pieces): RegionCurve => {
    const names = pieces[0].names.filter((name) => pieces.every((each) => each.names.includes(name)));
    return { region, pieces, names, parts: [] };
  });
  const byPiece = new Map(curves.flatMap((curve) => curve.pieces.map((piece) => [piece, curve])));
  patches.forEach(({ along }, patch) =>
    along.forEach((piece, side) => {
      if (piece)
        byPiece
          .get(piece)
          ?.parts.push(sideOf(firstPatch + patch, dimension, side >> 1, side % 2 === 0 ? 0 : 1));
    }),
  );
  const caps = (dimension === 3 ? ([0, 1] as const) : []).map((end) => ({
    region,
    pieces: [],
    names: [`w${end}`],
    parts: patches.map((_, patch) => sideOf(firstPatch + patch, 3, 2, end)),
  }));
  return [...curves.filter(({ parts }) => parts.length > 0), ...caps];
}

/** For each patch and each of its corners in the plane, u running fastest: whether the outline has a kink there. */
export function kinksOf({ loops, patches, tolerance }: Region): boolean[][] {
  const kinks = loops.flatMap((loop) => loop.filter((curve, k) => isKink(loop.at(k - 1)!, curve)));
  const tree = new BoxTree(kinks.map((curve) => ({ box: boxAround(startOf(curve), tolerance) })));
  return patches.map(({ nurbs }) =>
    cornerIndices(countsOf(nurbs)).map(
      (index) => tree.search(boxAround(controlPoint(nurbs, index))).length > 0,
    ),
  );
}
