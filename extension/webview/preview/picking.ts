import type { Scene } from '../../../language-server/preview/scene.ts';
import { cached } from '../../../solver/cache.ts';
import type { Diagnostic } from '../../../solver/diagnostics/diagnostic.ts';
import { clamp } from '../../../solver/geometry/vectors.ts';
import type { Part } from '../../../solver/model/model.ts';
import { basisSize } from '../../../solver/splines/basis.ts';
import { product, range } from '../../../solver/splines/tensor.ts';
import type { Pixel } from '../viewport/gestures.ts';
import { FAULT_RADIUS, pointsHaveRoom } from './marks.ts';
import type { Canvas } from './names.ts';
import { pixelsApart, type Screen } from './screen.ts';
import { netPoint, outlineOf } from './sheets.ts';
import { choiceAt } from './sketches.ts';
import { faultTarget, netTarget, partTarget, probeTarget, writtenTarget, type Target } from './targets.ts';

/** In pixels. */
const POINT_REACH = 8;
const SIDE_REACH = 6;

const sideLines = new WeakMap<Scene, { part: Part; ends: Float32Array }[]>();

/** The item with the least gap, if that is within reach. Of equals, the first. */
function nearest<T>(items: readonly T[], gapOf: (item: T) => number, reach: number): T | undefined {
  let found: T | undefined;
  for (const item of items) {
    const gap = gapOf(item);
    if (gap < reach - 1e-3) [found, reach] = [item, gap];
  }
  return found;
}

/** Those of the patch under the pixel come first, so that the pointer chooses among items that coincide. */
function ownFirst<T>(items: T[], patchOf: (item: T) => number | undefined, under: Part | undefined): T[] {
  const isOwn = (item: T): number => Number(patchOf(item) === under?.patch);
  return items.toSorted((a, b) => isOwn(b) - isOwn(a));
}

export function writtenPointAt(screen: Screen, pixel: Pixel): number | undefined {
  const { written } = screen.scene;
  const hasRoom = pointsHaveRoom(screen);
  const shown = range(written.length).filter((index) => {
    const { patch } = written[index];
    return patch === undefined ? screen.scene.dimension === 2 : hasRoom[patch];
  });
  const candidates = ownFirst(shown, (index) => written[index].patch, screen.partAt(pixel));
  return nearest(
    candidates,
    (index) => pixelsApart(screen.project(written[index].position), pixel),
    POINT_REACH,
  );
}

function pointTarget(screen: Screen, pixel: Pixel): Target | undefined {
  const { scene } = screen;
  const written = writtenPointAt(screen, pixel);
  if (written !== undefined) return writtenTarget(scene, written);
  const hasRoom = pointsHaveRoom(screen);
  const shown = scene.patches.flatMap(({ bases, firstPoint }, patch) =>
    hasRoom[patch] ? range(product(bases.map(basisSize))).map((index) => firstPoint + index) : [],
  );
  const index = nearest(
    shown,
    (each) => pixelsApart(screen.project(netPoint(scene, each)), pixel),
    POINT_REACH,
  );
  return index === undefined ? undefined : netTarget(scene, index);
}

/** The distance from a point of the plane to a list of segments. */
function gapTo(ends: Float32Array, [x, y]: number[]): number {
  let least = Infinity;
  for (let at = 0; at < ends.length; at += 6) {
    const [fromX, fromY] = [x - ends[at], y - ends[at + 1]];
    const [alongX, alongY] = [ends[at + 3] - ends[at], ends[at + 4] - ends[at + 1]];
    const share = clamp((fromX * alongX + fromY * alongY) / (alongX ** 2 + alongY ** 2) || 0, 0, 1);
    least = Math.min(least, Math.hypot(fromX - share * alongX, fromY - share * alongY));
  }
  return least;
}

function partAt(screen: Screen, pixel: Pixel): Part | undefined {
  const { scene, pixelSize } = screen;
  const under = screen.partAt(pixel);
  if (scene.dimension === 3) return under;
  const point = screen.unproject(pixel).map((value, axis) => value - scene.origin[axis]);
  const name = under && scene.patches[under.patch].name;
  const sides = cached(sideLines, scene, () =>
    scene.sides.flatMap(({ kind, part }) =>
      kind === 'seam' ? [] : [{ part, ends: outlineOf(scene, [part]) }],
    ),
  ).filter(({ part }) => !under || scene.patches[part.patch].name === name);
  return nearest(sides, ({ ends }) => gapTo(ends, point) / pixelSize, SIDE_REACH)?.part ?? under;
}

/** What is under the pixel: small things come before large ones. */
export function targetAt(canvas: Canvas, faults: readonly Diagnostic[], pixel: Pixel): Target | undefined {
  const { screen, captions, layers } = canvas;
  const { scene } = screen;
  const gap = (position?: number[]): number =>
    position ? pixelsApart(screen.project(position), pixel) : Infinity;
  const point = layers.net ? pointTarget(screen, pixel) : undefined;
  if (point) return point;
  const fault = layers.faults && nearest(faults, (each) => gap(each.point), FAULT_RADIUS + 3);
  if (fault) return faultTarget(fault);
  const probes = range(layers.probes ? scene.probes.length : 0);
  const probe = nearest(probes, (index) => gap(scene.probes[index].position), POINT_REACH + 3);
  if (probe !== undefined) return probeTarget(scene, probe);
  const part = partAt(screen, pixel);
  return captions.targetAt(pixel) ?? (part ? partTarget(scene, part) : choiceAt(canvas, pixel));
}
