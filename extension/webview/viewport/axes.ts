import { ticks } from 'd3-array';
import { formatNumber } from '../../../solver/diagnostics/wording.ts';
import { theme } from '../shared/theme.ts';
import type { TurntableCamera } from './camera.ts';
import { drawLabel, drawLine } from './labels.ts';

/** Rulers along the bottom and left edges in 2D; in 3D, a triad and a scale. */
export function drawAxes(context: CanvasRenderingContext2D, camera: TurntableCamera): void {
  if (camera.pose.dimension === 2) drawRulers(context, camera);
  else drawTriad(context, camera);
}

function drawRulers(context: CanvasRenderingContext2D, { pose, bounds, origin }: TurntableCamera): void {
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const { target, pixelSize } = pose;
  const colour = theme().muted;

  /** Only those beside the body, so that the rest of the edge stays clear. */
  const ticksAlong = (axis: 'x' | 'y', from: number, to: number, widest: number): number[] => {
    const bodyPixels = (bounds.max[axis] - bounds.min[axis]) / pixelSize;
    const pixelsApart = Math.max(0.6 * widest, Math.min(widest, bodyPixels / 2));
    const margin = 0.4 * pixelsApart * pixelSize;
    const [low, high] = [origin[axis] + bounds.min[axis] - margin, origin[axis] + bounds.max[axis] + margin];
    return ticks(from, to, (to - from) / (pixelsApart * pixelSize)).filter(
      (value) => value >= low && value <= high,
    );
  };

  const xAt = (pixel: number): number => target[0] + (pixel - width / 2) * pixelSize;
  for (const value of ticksAlong('x', xAt(40), xAt(width - 44), 90)) {
    const x = Math.round(width / 2 + (value - target[0]) / pixelSize) + 0.5;
    drawLine(
      context,
      [
        { x, y: height },
        { x, y: height - 5 },
      ],
      colour,
    );
    drawLabel(context, formatNumber(value, 12), { x, y: height - 13 }, { colour });
  }
  drawLabel(context, 'x', { x: width - 10, y: height - 13 }, { colour, bold: true });

  const yAt = (pixel: number): number => target[1] - (pixel - height / 2) * pixelSize;
  for (const value of ticksAlong('y', yAt(height - 30), yAt(28), 70)) {
    const y = Math.round(height / 2 - (value - target[1]) / pixelSize) + 0.5;
    drawLine(
      context,
      [
        { x: 0, y },
        { x: 5, y },
      ],
      colour,
    );
    drawLabel(context, formatNumber(value, 12), { x: 9, y }, { colour, align: 'left' });
  }
  drawLabel(context, 'y', { x: 9, y: 10 }, { colour, align: 'left', bold: true });
}

function drawTriad(context: CanvasRenderingContext2D, camera: TurntableCamera): void {
  const { series, muted } = theme();
  const { clientHeight: height } = context.canvas;
  const [right, up] = camera.axes();
  const centre = { x: 42, y: height - 42 };
  const colours = [series[1], series[2], series[0]];
  for (const [axis, name] of ['x', 'y', 'z'].entries()) {
    const [dx, dy] = [right.getComponent(axis), -up.getComponent(axis)];
    const length = Math.hypot(dx, dy);
    if (length < 0.1) continue;
    const at = (reach: number): typeof centre => ({ x: centre.x + dx * reach, y: centre.y + dy * reach });
    drawLine(context, [centre, at(24)], colours[axis], 1.5);
    drawLabel(context, name, at(24 + 8 / length), { colour: colours[axis], bold: true });
  }

  const { pixelSize } = camera.pose;
  const length = ticks(0, 240 * pixelSize, 4)[1];
  const [left, end, y] = [88.5, 88.5 + Math.round(length / pixelSize), height - 11.5];
  drawLine(
    context,
    [
      { x: left, y: y - 4 },
      { x: left, y },
      { x: end, y },
      { x: end, y: y - 4 },
    ],
    muted,
  );
  drawLabel(context, formatNumber(length), { x: (left + end) / 2, y: y - 8 }, { colour: muted });
}
