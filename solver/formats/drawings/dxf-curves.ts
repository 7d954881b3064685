import { closeDiscontinuousKnots } from '../../geometry/joins/discontinuous-knots.ts';
import {
  arc,
  arcBetween,
  bezier,
  line,
  mapped,
  type Curve,
  type Point,
} from '../../geometry/regions/curve.ts';
import { splineThrough } from '../../geometry/regions/sketch/spline.ts';
import { distance, moved } from '../../geometry/vectors.ts';
import { LIMITS } from '../../model/limits.ts';
import { cellsOf } from '../../splines/cells.ts';
import { knotFault } from '../../splines/knots.ts';
import { controlPoint } from '../../splines/nurbs.ts';
import { standardNurbs } from '../../splines/refine.ts';
import { codes } from '../codes.ts';
import { numberIn, type DxfRecord } from './dxf-records.ts';
import type { Sheet, Transform } from './sheet.ts';

/** An entity, with the vertices that follow a POLYLINE. */
export interface Entity {
  record: DxfRecord;
  vertices: DxfRecord[];
}

const TURN = 2 * Math.PI;

export const DXF_CURVES: Record<string, (entity: Entity, sheet: Sheet) => Curve[]> = {
  LINE({ record }, sheet) {
    const ends = [record.point(10), record.point(11)];
    checkLevel([record.number(30, 0), record.number(31, 0)], ends, sheet);
    return [line(ends[0], ends[1])];
  },
  CIRCLE: ({ record }) => inOwnPlane(record, arc(record.point(10), record.number(40), 0, TURN)),
  ARC({ record }) {
    const [start, end] = [50, 51].map((code) => ((record.number(code) % 360) * Math.PI) / 180);
    return inOwnPlane(record, arc(record.point(10), record.number(40), start, sweepBetween(start, end)));
  },
  ELLIPSE({ record }) {
    const [centre, [x, y]] = [record.point(10), record.point(11)];
    const ratio = senseOf(record) * record.number(40);
    const start = record.number(41, 0);
    const place: Transform = ([cos, sin]) => moved(moved(centre, cos, [x, y]), ratio * sin, [-y, x]);
    return arc([0, 0], 1, start, sweepBetween(start, record.number(42, TURN))).map((curve) =>
      mapped(curve, place),
    );
  },
  LWPOLYLINE({ record }) {
    const vertices: Vertex[] = [];
    for (const group of record.groups) {
      const last = vertices.at(-1);
      if (group.code === 10) vertices.push({ point: [numberIn(group)], bulge: 0 });
      if (group.code === 20) last?.point.push(numberIn(group));
      if (group.code === 42 && last) last.bulge = numberIn(group);
    }
    if (vertices.some(({ point }) => point.length !== 2))
      throw record.malformed('has a vertex without its two coordinates');
    return inOwnPlane(record, polyline(vertices, record.hasFlag(1)));
  },
  POLYLINE({ record, vertices }, sheet) {
    if (record.hasFlag(16 | 64)) {
      sheet.doubt('A mesh was left out');
      return [];
    }
    // A smoothed polyline also lists the frame that it was made from.
    const drawn = vertices.filter((vertex) => !vertex.hasFlag(16));
    const points = drawn.map((vertex) => vertex.point(10));
    const curves = polyline(
      drawn.map((vertex, k) => ({ point: points[k], bulge: vertex.number(42, 0) })),
      record.hasFlag(1),
    );
    if (!record.hasFlag(8)) return inOwnPlane(record, curves);
    checkLevel(
      drawn.map((vertex) => vertex.number(30, 0)),
      points,
      sheet,
    );
    return curves;
  },
  SPLINE({ record }, sheet) {
    const points = pointsOf(record, 10);
    if (points.length > 0) {
      checkLevel(record.numbers(30), points, sheet);
      return nurbsCurves(record, points);
    }
    const through = pointsOf(record, 11);
    if (through.length < 2) throw record.malformed('has no control points');
    sheet.doubt('A spline has only points to pass through, so between them it may differ from the drawn one');
    if (record.hasFlag(1) && distance(through[0], through[through.length - 1]) > 0) through.push(through[0]);
    return splineThrough(through, record.hasFlag(1), record.source);
  },
};

/** Anticlockwise. Equal angles, to the digits of a file, make a whole turn. */
function sweepBetween(start: number, end: number): number {
  const sweep = (((end - start) % TURN) + TURN) % TURN;
  return Math.abs(Math.abs(end - start) - TURN) < 1e-5 || sweep === 0 ? TURN : sweep;
}

/** 1 if an entity's plane is seen from +z, and -1 if it is mirrored. */
function senseOf(record: DxfRecord): number {
  const [x, y, z] = [record.number(210, 0), record.number(220, 0), record.number(230, 1)];
  if (Math.hypot(x, y) <= 1e-6 * Math.abs(z)) return z < 0 ? -1 : 1;
  throw codes.fault(
    'file-unsupported',
    record.source,
    `This ${record.type} does not lie in the xy plane. Export a flat view of the part.`,
  );
}

/** From an entity's own coordinates, in which a mirrored one has x the other way. */
export function ownPlaneOf(record: DxfRecord): Transform {
  const sense = senseOf(record);
  return ([x, y]) => [sense * x, y];
}

function inOwnPlane(record: DxfRecord, curves: Curve[]): Curve[] {
  const transform = ownPlaneOf(record);
  return curves.map((curve) => mapped(curve, transform));
}

function checkLevel(heights: readonly number[], points: readonly Point[], sheet: Sheet): void {
  const reach = points.reduce((most, point) => Math.max(most, distance(point, points[0])), 0);
  if (heights.some((z) => Math.abs(z - heights[0]) > 1e-4 * reach + 1e-9))
    sheet.doubt('A curve rises along z, and was flattened');
}

interface Vertex {
  point: Point;
  /** The tangent of a quarter of the angle by which the next segment turns. */
  bulge: number;
}

function polyline(vertices: readonly Vertex[], isClosed: boolean): Curve[] {
  return (isClosed ? vertices : vertices.slice(0, -1)).flatMap(({ point, bulge }, k) => {
    const next = vertices[(k + 1) % vertices.length].point;
    return Math.abs(bulge) < 1e-10 ? [line(point, next)] : arcBetween(point, next, 4 * Math.atan(bulge));
  });
}

function pointsOf(record: DxfRecord, code: number): Point[] {
  const [xs, ys] = [record.numbers(code), record.numbers(code + 10)];
  if (xs.length !== ys.length) throw record.malformed('has a point without its two coordinates');
  return xs.map((x, k) => [x, ys[k]]);
}

function nurbsCurves(record: DxfRecord, points: readonly Point[]): Curve[] {
  const basis = { degree: record.number(71), knots: record.numbers(40) };
  const { degree, knots } = basis;
  const given = record.numbers(41);
  const weights = given.length > 0 ? given : points.map(() => 1);
  if (!Number.isInteger(degree) || degree < 1 || degree > LIMITS.degree || points.length <= degree)
    throw record.malformed(
      `has the degree ${degree}, which is not from 1 to ${LIMITS.degree} and below its number of points`,
    );
  if (knots.length !== points.length + degree + 1 || knotFault(basis))
    throw record.malformed('has knots that do not suit its points and its degree');
  if (weights.length !== points.length || !weights.every((weight) => weight > 0))
    throw record.malformed('does not have a positive weight for each point');
  const nurbs = standardNurbs({
    bases: [basis],
    points: Float64Array.from(points.flat()),
    weights: Float64Array.from(weights),
  });
  return cellsOf(closeDiscontinuousKnots(nurbs, 'SPLINE', record.source)).map((cell) => {
    const own = [...cell.weights];
    return bezier(
      own.map((_, index) => controlPoint(cell, index)),
      own,
    );
  });
}
