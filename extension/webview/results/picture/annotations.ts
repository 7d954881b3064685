// The marks and text that follow points of the body.
import { Vector3 } from 'three';
import { formatNumber, formatPoint } from '../../../../solver/diagnostics/wording.ts';
import { theme } from '../../shared/theme.ts';
import type { Pixel } from '../../viewport/gestures.ts';
import { drawDot, drawLabel, drawLine, drawTag, tagSize } from '../../viewport/labels.ts';
import type { Viewport } from '../../viewport/viewport.ts';
import type { Display } from '../display.ts';
import { boundsOf, pointAt, toModel, toScene } from '../sampling/grid.ts';
import { locatorOf, positionAt, valueAt, type Location } from '../sampling/locator.ts';
import { hasValues, statisticsOf } from '../sampling/statistics.ts';
import { lackOfValues, legendRoom } from './legend.ts';

function project(viewport: Viewport, point: number[]): Pixel {
  return viewport.project(new Vector3().fromArray(point));
}

/** The undeformed point, to about what a pixel resolves. */
export function modelPoint(
  { picture, undeformed }: Display,
  location: Location,
  viewport: Viewport,
): number[] {
  const { extent } = boundsOf(undeformed);
  const digits = Math.min(
    6,
    Math.ceil(Math.log10(extent)) - Math.floor(Math.log10(viewport.camera.pose.pixelSize)),
  );
  return toModel(picture, positionAt(location, undeformed), extent, digits);
}

/** The value at a location, and where that is. */
export function probeText(display: Display, location: Location, viewport: Viewport): string[] {
  if (!hasValues(display.values)) return [lackOfValues(display)];
  const value = display.scale.uniform ?? valueAt(location, display.values);
  const { name } = display.field;
  return [
    Number.isFinite(value) ? `${name} = ${formatNumber(value, 4)}` : `${name} is singular here`,
    `at ${formatPoint(modelPoint(display, location, viewport), 15)}`,
  ];
}

export function drawProbe(
  context: CanvasRenderingContext2D,
  viewport: Viewport,
  display: Display,
  location: Location,
): void {
  const pixel = project(viewport, positionAt(location, display.positions));
  drawDot(context, pixel, theme().foreground, 2);
  drawTag(context, probeText(display, location, viewport), { x: pixel.x + 14, y: pixel.y + 14 });
}

/** An extreme that the cut has taken away is not marked. */
export function drawExtremes(
  context: CanvasRenderingContext2D,
  viewport: Viewport,
  display: Display,
  isKept: (point: Vector3) => boolean,
): void {
  const { min, max, minIndex, maxIndex } = statisticsOf(display.values);
  if (display.scale.uniform !== undefined || minIndex < 0) return;
  const span = max - min;
  // Enough digits to tell the two apart; and round-off beside the other extreme is zero.
  const digits = Math.min(7, 4 + Math.max(0, Math.floor(Math.log10(Math.max(-min, max) / span))));
  const text = (value: number): string => formatNumber(Math.abs(value) < 1e-9 * span ? 0 : value, digits);
  const [lowest, highest] = [minIndex, maxIndex].map((index) =>
    project(viewport, pointAt(display.positions, index)),
  );
  const middle = viewport.project(viewport.camera.bounds.getCenter(new Vector3()));
  const areClose = Math.abs(lowest.x - highest.x) < 160 && Math.abs(lowest.y - highest.y) < 50;

  // Each tag stands off towards the outside, so that it does not hide the peak that it names.
  for (const [label, index, pixel, other] of [
    [`min ${text(min)}`, minIndex, lowest, highest],
    [`max ${text(max)}`, maxIndex, highest, lowest],
  ] as const) {
    // The least of an error says nothing.
    if (display.field.isIndicator && pixel === lowest) continue;
    if (!isKept(new Vector3().fromArray(pointAt(display.positions, index)))) continue;
    if (pixel.x < 0 || pixel.x > viewport.width || pixel.y < 0 || pixel.y > viewport.height) continue;
    const { width, height } = tagSize(context, [label]);
    const isAboveOther = pixel.y === other.y ? pixel === highest : pixel.y < other.y;
    const isAbove = areClose ? isAboveOther : pixel.y < middle.y;
    const x = pixel.x < middle.x ? pixel.x - width - 4 : pixel.x + 4;
    const rightmost = viewport.width - legendRoom(viewport.width).right - width;
    drawDot(context, pixel, theme().foreground, 2.5);
    drawTag(context, [label], {
      x: Math.max(36, Math.min(x, rightmost)),
      y: isAbove ? pixel.y - height - 6 : pixel.y + 6,
    });
  }
}

/** The curve of the profile chart, carried along with the body. A is where its distance starts. */
export function drawPath(
  context: CanvasRenderingContext2D,
  viewport: Viewport,
  display: Display,
  firstEnd?: number[],
): void {
  const { picture, undeformed, positions, path } = display;
  const { accent, background } = theme();
  const start = firstEnd && locatorOf(undeformed, picture).locate(toScene(picture, firstEnd));
  const pieces: Pixel[][] = [[]];
  for (const location of path?.map((place) => place.location) ?? [start]) {
    if (location) pieces.at(-1)!.push(project(viewport, positionAt(location, positions)));
    else pieces.push([]);
  }
  for (const piece of pieces) {
    drawLine(context, piece, background, 4);
    drawLine(context, piece, accent, 2);
  }
  const pixels = pieces.flat();
  for (const [name, pixel] of Object.entries({ B: path && pixels.at(-1), A: pixels.at(0) })) {
    if (!pixel) continue;
    drawDot(context, pixel, accent);
    drawLabel(context, name, { x: pixel.x + 10, y: pixel.y - 10 }, { bold: true });
  }
}
