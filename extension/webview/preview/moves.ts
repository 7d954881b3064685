// From the place of the pointer to the numbers that a dragged point gets.
import type { Scene, WrittenPoint } from '../../../language-server/preview/scene.ts';
import { formatNumber } from '../../../solver/diagnostics/wording.ts';
import { distance } from '../../../solver/geometry/vectors.ts';
import type { Edits } from './messages.ts';
import { netPoint } from './sheets.ts';

/** In pixels: how near another point attracts, how near a coordinate keeps its value, and the finest step. */
const POINT_SNAP = 8;
const KEEP_SNAP = 5;
const FINEST_STEP = 2.5;
/** Enough to join another point, without the last digits' noise. */
const DIGITS = 12;

/** A coordinate is free if all the points have it as a plain number, so that they stay together. */
export function freeAxes(points: readonly WrittenPoint[]): boolean[] {
  return points[0].numbers.map((_, axis) => points.every(({ numbers }) => numbers[axis] !== null));
}

/** 1 or 5 times a power of ten: the finest that the pointer can still aim at. */
export function stepFor(pixelSize: number): number {
  const power = 10 ** Math.ceil(Math.log10(FINEST_STEP * pixelSize));
  return power / 2 >= FINEST_STEP * pixelSize ? power / 2 : power;
}

/** Where the points go: onto a control point that is near, else to round numbers. */
export function snapped(
  scene: Scene,
  points: readonly WrittenPoint[],
  wanted: readonly number[],
  pixelSize: number,
): number[] {
  const start = points[0].position;
  const isFree = freeAxes(points);
  const aim = start.map((value, axis) => (isFree[axis] ? wanted[axis] : value));

  let nearest: number[] | undefined;
  for (let index = 0; index < scene.net.weights.length; index++) {
    const other = [...netPoint(scene, index)];
    const isOnTrack = other.every(
      (value, axis) => isFree[axis] || Math.abs(value - start[axis]) < 1e-6 * pixelSize,
    );
    const reach = nearest ? distance(nearest, aim) : POINT_SNAP * pixelSize;
    if (isOnTrack && distance(other, aim) < reach && distance(other, start) > pixelSize) nearest = other;
  }
  if (nearest) return nearest.map((value, axis) => (isFree[axis] ? value : start[axis]));

  const step = stepFor(pixelSize);
  return aim.map((value, axis) =>
    Math.abs(value - start[axis]) < KEEP_SNAP * pixelSize ? start[axis] : Math.round(value / step) * step,
  );
}

/** Rewrites only the numbers that change, each once. */
export function editsFor(points: readonly WrittenPoint[], position: readonly number[]): Edits {
  const edits = new Map<string, Edits[number]>();
  for (const { numbers } of points) {
    numbers.forEach((source, axis) => {
      if (!source || position[axis] === points[0].position[axis]) return;
      edits.set(`${source.line} ${source.column}`, { source, text: formatNumber(position[axis], DIGITS) });
    });
  }
  return [...edits.values()];
}
