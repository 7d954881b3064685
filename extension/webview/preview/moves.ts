// From the place of the pointer to the numbers that a dragged point gets.
import type { Scene, WrittenPoint } from '../../../language-server/preview/scene.ts';
import { formatNumber } from '../../../solver/diagnostics/wording.ts';
import { sagittaOf } from '../../../solver/geometry/regions/curve.ts';
import { clamp, difference, distance, dotProduct, moved, norm } from '../../../solver/geometry/vectors.ts';
import { range } from '../../../solver/splines/tensor.ts';
import type { Edits } from './messages.ts';
import { netPoint } from './sheets.ts';

/** In pixels: how near another point attracts, how near a coordinate keeps its value, and the finest step. */
const POINT_SNAP = 8;
const KEEP_SNAP = 5;
const FINEST_STEP = 2.5;
/** Enough to join another point, without the last digits' noise. */
const DIGITS = 12;
/** A flat arc's radius loses digits on the way from its sagitta. */
const ARC_DIGITS = 8;
/** Of a point's coordinates: what turning it there and back may add. */
const NOISE = 1e-14;
/** Of an arc's half chord. */
const FLATTEST = 0.01;

/** How far along each of a point's axes a displacement goes, where its text lets it. */
function sharesOf({ axes, numbers }: WrittenPoint, shift: readonly number[]): number[] {
  return axes.map((axis, k) => (numbers[k] ? dotProduct(shift, axis) / dotProduct(axis, axis) : 0));
}

function shiftBy({ axes, position }: WrittenPoint, shares: readonly number[]): number[] {
  return axes.reduce(
    (shift, axis, k) => moved(shift, shares[k], axis),
    position.map(() => 0),
  );
}

/** An axis of the first point is free if the numbers of all the points can follow it, so that they stay together. */
export function freeAxes(points: readonly WrittenPoint[]): boolean[] {
  const [{ axes, numbers }] = points;
  const follows = (point: WrittenPoint, axis: number[]): boolean =>
    distance(shiftBy(point, sharesOf(point, axis)), axis) < 1e-9 * norm(axis);
  return axes.map((axis, k) => numbers[k] !== null && points.every((point) => follows(point, axis)));
}

/** The values that bring a point to a position, or nearest to it. */
export function valuesAt(point: WrittenPoint, position: readonly number[]): number[] {
  const { values, halfChord } = point;
  const shares = sharesOf(point, difference(position, point.position));
  if (halfChord === undefined || shares[0] === 0) return values.map((value, k) => value + shares[k]);
  const sagitta = sagittaOf(values[0], halfChord) + shares[0];
  // A radius gives a half circle at most, and never a line.
  const height = clamp(Math.abs(sagitta), FLATTEST * halfChord, halfChord);
  return [((sagitta < 0 ? -1 : 1) * (halfChord ** 2 + height ** 2)) / (2 * height)];
}

function positionFor(point: WrittenPoint, wanted: readonly number[]): number[] {
  const { values, halfChord } = point;
  const along = (value: number): number => (halfChord === undefined ? value : sagittaOf(value, halfChord));
  return moved(
    point.position,
    1,
    shiftBy(
      point,
      wanted.map((value, k) => along(value) - along(values[k])),
    ),
  );
}

/** 1 or 5 times a power of ten: the finest that the pointer can still aim at. */
export function stepFor(pixelSize: number): number {
  const power = 10 ** Math.ceil(Math.log10(FINEST_STEP * pixelSize));
  return power / 2 >= FINEST_STEP * pixelSize ? power / 2 : power;
}

/** A length stays positive, and an arc's radius long enough for its chord. */
function rounded({ values, halfChord }: WrittenPoint, value: number, step: number): number {
  const round = Math.round(value / step) * step;
  if (values.length > 1) return round;
  if (halfChord === undefined) return Math.max(step, round);
  return Math.sign(value) * Math.max(Math.abs(round), Math.ceil(halfChord / step - 1e-9) * step);
}

/** Where the points go: onto another point that is near, else to round numbers. */
export function snapped(
  scene: Scene,
  points: readonly WrittenPoint[],
  wanted: readonly number[],
  pixelSize: number,
): number[] {
  const isFree = freeAxes(points);
  const point = { ...points[0], numbers: points[0].numbers.map((number, k) => (isFree[k] ? number : null)) };
  const { position: start, values } = point;
  const onTrack = (position: readonly number[]): number[] => positionFor(point, valuesAt(point, position));
  const aim = onTrack(wanted);

  const corners = scene.written.filter((each) => each.patch === undefined && each.values.length > 1);
  const others = [
    ...range(scene.net.weights.length).map((index) => [...netPoint(scene, index)]),
    ...corners.map(({ position }) => position),
  ];
  let nearest: number[] | undefined;
  for (const other of values.length > 1 ? others : []) {
    const reach = nearest ? distance(nearest, aim) : POINT_SNAP * pixelSize;
    if (distance(other, aim) >= reach || distance(other, start) <= pixelSize) continue;
    if (distance(onTrack(other), other) < 1e-6 * pixelSize) nearest = other;
  }
  if (nearest) return nearest;

  const round = valuesAt(point, aim).map((value, k) => {
    const pixels = distance(positionFor(point, values.with(k, value)), start) / pixelSize;
    return pixels < KEEP_SNAP ? values[k] : rounded(point, value, stepFor(pixelSize));
  });
  return positionFor(point, round);
}

/** Rewrites only the numbers that change, each once. */
export function editsFor(points: readonly WrittenPoint[], position: readonly number[]): Edits {
  const edits = new Map<string, Edits[number]>();
  const shift = difference(position, points[0].position);
  for (const point of points) {
    const values = valuesAt(point, moved(point.position, 1, shift));
    const noise = NOISE * Math.max(norm(shift), norm(position), norm(point.values));
    point.numbers.forEach((number, k) => {
      if (!number || Math.abs(values[k] - point.values[k]) <= noise) return;
      const { line, column, endLine, endColumn, factor = 1 } = number;
      const text = formatNumber(
        Math.abs(values[k]) <= noise ? 0 : values[k] / factor,
        point.halfChord ? ARC_DIGITS : DIGITS,
      );
      edits.set(`${line} ${column}`, { source: { line, column, endLine, endColumn }, text });
    });
  }
  return [...edits.values()];
}
