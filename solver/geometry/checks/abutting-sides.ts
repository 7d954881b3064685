import type { Part } from '../../model/model.ts';
import { basisSize } from '../../splines/basis.ts';
import { cellsOf, holdsParameters } from '../../splines/cells.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { combinations, range } from '../../splines/tensor.ts';
import {
  boxAround,
  boxOf,
  BoxTree,
  centreOf,
  diagonalOf,
  enclosing,
  intersection,
  type Box,
} from '../boxes.ts';
import type { Geometry } from '../geometry.ts';
import { pairsByCorners, type Side } from '../joins/interfaces.ts';
import { isWithinRegion, partKey, unitNormal } from '../parts.ts';
import { cellTree, nearestFeet, type PlacedCell } from '../search/locate.ts';
import { meetingPoint, Projector, type Foot, type Probe } from '../search/projection.ts';
import { thicknessOf } from '../tolerance.ts';
import { difference, distance, dotProduct } from '../vectors.ts';

/** Two outer sides that lie against each other over some length or area; or one side, doubled back. */
export interface Abutment {
  first: Part;
  second: Part;
  point: number[];
  /** How far apart they are at `point`. */
  gap: number;
  /** The widest gap that is to be joined: the tolerance, or `join_within`. */
  reach: number;
  /** `touch` is within that, `near` just past it, and `lens` a wider gap between shared corners. */
  kind: 'touch' | 'near' | 'lens';
  sharesCorners: boolean;
}

/** A gap under both of these shares is more likely a slip than a feature of the part. */
const NEAR_OF_MODEL = 1e-3;
const NEAR_OF_THICKNESS = 1e-2;
/** Of the side's own size. An arc of 90 degrees that lost its weight bulges by 0.04. */
const LENS_WIDTH = 0.06;
/** Radians. Sides at a wider angle do not face each other. */
const FACING = 0.5;
/** Radians. Sides that only meet in a cusp part faster than this. */
const PARALLEL = 2e-3;
/** In parameters: closer to its border than this, a side is only met and not covered. */
const BORDER = 1e-4;

/** Points spread over a side, from just inside its border. */
export function probesOf({ nurbs }: Side): Probe[] {
  const lines = nurbs.bases.map((basis) => {
    const count = Math.min(2 * basisSize(basis) - 3, nurbs.bases.length === 1 ? 63 : 9);
    // The offset keeps probes off the kinks and seams at simple fractions.
    return [0.01, ...range(count).map((at) => (at + 0.953) / (count + 1)), 0.99];
  });
  return combinations(lines).map((parameters) => ({ ...evaluateNurbs(nurbs, parameters), parameters }));
}

/** An outer side, prepared for finding what lies against it. */
class Face {
  readonly side: Side;
  readonly near: number;
  readonly joinWithin: number;
  /** Around the control points; `box` is wider by `near`. */
  readonly hull: Box;
  readonly box: Box;
  readonly projector: Projector;
  readonly probes: Probe[];
  /** Around the normals at the probes. */
  readonly normals: Box;
  private tree: BoxTree<PlacedCell> | undefined;

  constructor(geometry: Geometry, side: Side, near: number, joinWithin: number) {
    this.side = side;
    this.near = near;
    this.joinWithin = joinWithin;
    this.hull = boxOf(side.nurbs);
    this.box = boxOf(side.nurbs, Math.max(near, 2 * joinWithin));
    this.projector = new Projector(side.nurbs);
    this.probes = probesOf(side);
    const normals = this.probes.map(({ tangents }) => unitNormal(geometry, side.part, tangents));
    this.normals = enclosing(normals.map((normal) => boxAround(normal)));
  }

  /** False if no normal comes near the reverse of one of the other's. */
  mayFace(other: Face): boolean {
    const { low, high } = this.normals;
    return !low.some(
      (_, axis) =>
        low[axis] + other.normals.low[axis] > FACING || high[axis] + other.normals.high[axis] < -FACING,
    );
  }

  /** The nearest point, if that is within reach and not on the border. The cell at `skipped` is left out. */
  footOf(target: number[], reach: number, skipped?: number[]): Foot | undefined {
    this.tree ??= cellTree([cellsOf(this.side.nurbs)], [0]);
    const cells = this.tree
      .search(boxAround(target, reach))
      .filter(({ projector }) => !skipped || !holdsParameters(projector.cell, skipped));
    const foot = nearestFeet(cells, target).get(0);
    const isInside = foot?.parameters.every((value) => value > BORDER && value < 1 - BORDER);
    return foot && isInside && foot.distance <= reach ? foot : undefined;
  }
}

/** `joinWithin` has an entry for each patch. */
export function findAbutments(
  geometry: Geometry,
  sides: readonly Side[],
  joinWithin: readonly number[],
): Abutment[] {
  const nears = geometry.patches.map(({ nurbs, tolerance }) =>
    Math.max(tolerance, Math.min(NEAR_OF_MODEL * geometry.size, NEAR_OF_THICKNESS * thicknessOf(nurbs))),
  );
  const faces = sides.map(
    (side) => new Face(geometry, side, nears[side.part.patch], joinWithin[side.part.patch]),
  );
  const places = new Map(sides.map((side, index) => [side, index]));
  const pairKey = (a: Side, b: Side): string => `${partKey(a.part)} ${partKey(b.part)}`;
  const cornered = new Set(pairsByCorners(sides).map(({ first, second }) => pairKey(first, second)));
  const tree = new BoxTree(faces);
  return faces.flatMap((first, index) =>
    tree.search(first.box).flatMap((second): Abutment[] => {
      if ((places.get(second.side) as number) < index || !first.mayFace(second)) return [];
      if (isWithinRegion(geometry, first.side.part, second.side.part)) return [];
      const sharesCorners = cornered.has(pairKey(first.side, second.side));
      const found =
        first === second
          ? selfAbutment(geometry, first)
          : (closeAbutment(geometry, first, second) ??
            (sharesCorners && lensBetween(geometry, first, second)));
      if (!found) return [];
      const reach = Math.max(
        Math.min(first.side.tolerance, second.side.tolerance),
        first.joinWithin,
        second.joinWithin,
      );
      const kind = found.gap <= reach ? 'touch' : found.kind;
      return [{ first: first.side.part, second: second.side.part, sharesCorners, reach, ...found, kind }];
    }),
  );
}

type Finding = Pick<Abutment, 'point' | 'gap' | 'kind'>;

interface Hit {
  point: number[];
  gap: number;
  /** Between one normal and the reverse of the other. */
  angle: number;
}

/** Where the other side faces a point of this one, within reach. */
function hitOf(geometry: Geometry, own: Face, probe: Probe, other: Face, reach: number): Hit[] {
  const foot = other.footOf(probe.position, reach, own === other ? probe.parameters : undefined);
  if (!foot) return [];
  const normal = unitNormal(geometry, own.side.part, probe.tangents);
  const facing = unitNormal(geometry, other.side.part, foot.tangents).map((value) => -value);
  const angle = distance(normal, facing);
  // The two faces of a thin patch lie back to back.
  const isBehind = dotProduct(difference(foot.position, probe.position), normal) < -own.side.tolerance / 2;
  if (!(angle < FACING) || (isBehind && own.side.part.patch === other.side.part.patch)) return [];
  return [{ point: probe.position, gap: foot.distance, angle }];
}

function closeAbutment(geometry: Geometry, first: Face, second: Face): Finding | undefined {
  const reach = Math.max(Math.min(first.near, second.near), 2 * first.joinWithin, 2 * second.joinWithin);
  const tolerance = Math.min(first.side.tolerance, second.side.tolerance);
  const common = intersection(first.hull, second.hull);
  // Most neighbours' boxes have only a point in common, or in 3D a line.
  if (difference(common.high, common.low).filter((width) => width <= tolerance).length >= 2) return undefined;
  const hits = [first, second].flatMap((own) => {
    const other = own === first ? second : first;
    const all = own.probes.flatMap((probe) => hitOf(geometry, own, probe, other, reach));
    return all.length > own.probes.length / 2 ? all : all.filter(({ angle }) => angle < PARALLEL);
  });
  if (hits.length === 0) {
    // A short overlap, or a crossing, slips between the probes.
    const meeting = meetingPoint(first.projector, second.projector, centreOf(common));
    hits.push(...hitOf(geometry, first, meeting, second, reach).filter(({ angle }) => angle < PARALLEL));
  }
  return widestOf(hits);
}

function selfAbutment(geometry: Geometry, face: Face): Finding | undefined {
  const hits = face.probes.flatMap((probe) => hitOf(geometry, face, probe, face, face.near));
  return widestOf(hits.filter(({ angle }) => angle < PARALLEL));
}

function widestOf(hits: readonly Hit[]): Finding | undefined {
  if (hits.length === 0) return undefined;
  const { point, gap } = hits.reduce((a, b) => (b.gap > a.gap ? b : a));
  return { point, gap, kind: 'near' };
}

function lensBetween(geometry: Geometry, first: Face, second: Face): Finding | undefined {
  const reach = LENS_WIDTH * diagonalOf(first.box);
  const hits = first.probes.flatMap((probe) => hitOf(geometry, first, probe, second, reach));
  if (hits.length < first.probes.length || first.side.part.patch === second.side.part.patch) return undefined;
  const { point, gap } = hits.reduce((a, b) => (b.gap > a.gap ? b : a));
  return { point, gap, kind: 'lens' };
}
