// The rings and dots that lie over the picture.
import type { Focus } from '../../../language-server/preview/scene.ts';
import type { Diagnostic } from '../../../solver/diagnostics/diagnostic.ts';
import { partDimension } from '../../../solver/geometry/parts.ts';
import { basisSize } from '../../../solver/splines/basis.ts';
import { product } from '../../../solver/splines/tensor.ts';
import { theme } from '../shared/theme.ts';
import type { Pixel } from '../viewport/gestures.ts';
import { drawDot, drawLine } from '../viewport/labels.ts';
import { DIAGONALS } from './captions.ts';
import { sizeOnScreen, type Canvas } from './names.ts';
import { palette } from './palette.ts';
import { shifted, type Screen } from './screen.ts';
import { cornerPosition } from './sheets.ts';
import { faultTarget } from './targets.ts';

/** Control points need to be about this many pixels apart to be told from the lines between them. */
const POINT_ROOM = 22;
export const FAULT_RADIUS = 11;

function drawRing(
  context: CanvasRenderingContext2D,
  { x, y }: Pixel,
  radius: number,
  colour: string,
  width: number,
): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.lineWidth = width;
  context.strokeStyle = colour;
  context.stroke();
}

/** For each patch, whether its control points lie far enough apart to be pointed at. */
export function pointsHaveRoom(screen: Screen): boolean[] {
  return screen.scene.patches.map(({ bases, region }, patch) => {
    if (region !== undefined) return false;
    const gaps = product(bases.map((basis) => basisSize(basis) - 1));
    return sizeOnScreen(screen, patch) >= POINT_ROOM * Math.sqrt(gaps);
  });
}

function drawHandle(
  context: CanvasRenderingContext2D,
  pixel: Pixel,
  radius: number,
  isLength: boolean,
): void {
  drawDot(context, pixel, isLength ? theme().background : palette().net, radius);
  if (isLength) drawRing(context, pixel, radius - 0.5, palette().net, 1.8);
}

/** The points that can be dragged are round, and the lengths are rings. */
export function drawHandles({ context, screen }: Canvas): void {
  const hasRoom = pointsHaveRoom(screen);
  const radius = screen.scene.written.length > 150 ? 2.5 : 4.5;
  for (const { patch, position, numbers } of screen.scene.written) {
    if ((patch === undefined || hasRoom[patch]) && numbers.some(Boolean))
      drawHandle(context, screen.project(position), radius, numbers.length === 1);
  }
}

export function drawProbes({ context, screen }: Canvas): void {
  const { foreground } = theme();
  for (const { position } of screen.scene.probes) {
    const pixel = screen.project(position);
    drawRing(context, pixel, 7, foreground, 1.2);
    for (const towards of [
      { x: 1, y: 0 },
      { x: -1, y: 0 },
      { x: 0, y: 1 },
      { x: 0, y: -1 },
    ]) {
      drawLine(context, [shifted(pixel, towards, 7), shifted(pixel, towards, 11)], foreground, 1.2);
    }
  }
}

export function drawFaults({ context, screen, captions }: Canvas, faults: readonly Diagnostic[]): void {
  for (const fault of faults) {
    if (!fault.point) continue;
    const colour = { error: theme().error, warning: palette().highlight, info: theme().muted }[
      fault.severity
    ];
    const pixel = screen.project(fault.point);
    drawRing(context, pixel, FAULT_RADIUS, theme().background, 5);
    drawRing(context, pixel, FAULT_RADIUS, colour, 2.5);
    const beside = { towards: DIAGONALS, gap: FAULT_RADIUS + 3 };
    captions.add(fault.code.replaceAll('-', ' '), pixel, {
      colour,
      bold: true,
      beside,
      target: () => faultTarget(fault),
    });
  }
}

/** The points, probes and corners in focus. Larger parts are highlighted in the scene itself. */
export function drawFocus(
  { context, screen }: Canvas,
  { parts = [], points = [], probes = [] }: Focus,
  colour: string,
): void {
  const { scene } = screen;
  const positions = [
    ...parts.filter((part) => partDimension(part) === 0).map((part) => cornerPosition(scene, part)),
    ...points.map((index) => scene.written[index].position),
    ...probes.map((index) => scene.probes[index].position),
  ];
  for (const position of positions) drawRing(context, screen.project(position), 8, colour, 3);
}
