import { theme } from '../shared/theme.ts';
import type { Pixel } from './gestures.ts';

export interface LabelStyle {
  colour?: string;
  align?: CanvasTextAlign;
  bold?: boolean;
}

function setFont(context: CanvasRenderingContext2D, bold = false): void {
  context.font = `${bold ? 600 : 400} 11px ${theme().fontFamily}`;
  context.textBaseline = 'middle';
}

export function labelWidth(context: CanvasRenderingContext2D, text: string): number {
  setFont(context);
  return context.measureText(text).width;
}

/** Text with a halo, legible on any picture. It is centred vertically on the pixel. */
export function drawLabel(
  context: CanvasRenderingContext2D,
  text: string,
  { x, y }: Pixel,
  style: LabelStyle = {},
): void {
  setFont(context, style.bold);
  context.textAlign = style.align ?? 'center';
  context.lineJoin = 'round';
  context.lineWidth = 3;
  context.strokeStyle = theme().background;
  context.strokeText(text, x, y);
  context.fillStyle = style.colour ?? theme().foreground;
  context.fillText(text, x, y);
}

/** Lines of text in a box with its top left corner at the pixel, moved if need be to stay in sight. */
export function drawTag(context: CanvasRenderingContext2D, lines: readonly string[], corner: Pixel): void {
  const { background, foreground, muted } = theme();
  const { width, height } = tagSize(context, lines);
  const x = Math.round(Math.max(2, Math.min(corner.x, context.canvas.clientWidth - width - 2))) + 0.5;
  const y = Math.round(Math.max(2, Math.min(corner.y, context.canvas.clientHeight - height - 2))) + 0.5;
  context.beginPath();
  context.roundRect(x, y, width, height, 4);
  context.fillStyle = background;
  context.fill();
  context.globalAlpha = 0.5;
  context.lineWidth = 1;
  context.strokeStyle = muted;
  context.stroke();
  context.globalAlpha = 1;
  context.textAlign = 'left';
  for (const [index, line] of lines.entries()) {
    context.fillStyle = index === 0 ? foreground : muted;
    context.fillText(line, x + 5, y + 10 + 15 * index);
  }
}

export function tagSize(
  context: CanvasRenderingContext2D,
  lines: readonly string[],
): { width: number; height: number } {
  const width = Math.ceil(Math.max(...lines.map((line) => labelWidth(context, line)))) + 10;
  return { width, height: 15 * lines.length + 4 };
}

export function drawDot(
  context: CanvasRenderingContext2D,
  { x, y }: Pixel,
  colour: string,
  radius = 3.5,
): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.lineWidth = 3;
  context.strokeStyle = theme().background;
  context.stroke();
  context.fillStyle = colour;
  context.fill();
}

export function drawLine(
  context: CanvasRenderingContext2D,
  pixels: readonly Pixel[],
  colour: string,
  width = 1,
): void {
  context.beginPath();
  for (const { x, y } of pixels) context.lineTo(x, y);
  context.lineWidth = width;
  context.lineJoin = 'round';
  context.strokeStyle = colour;
  context.stroke();
}
