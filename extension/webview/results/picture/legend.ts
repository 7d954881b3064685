import { formatNumber } from '../../../../solver/diagnostics/wording.ts';
import { theme } from '../../shared/theme.ts';
import type { Pixel } from '../../viewport/gestures.ts';
import { drawLabel, labelWidth } from '../../viewport/labels.ts';
import { shareOf, tickLabels } from '../colour-scale.ts';
import type { Display } from '../display.ts';
import { hasValues, statisticsOf } from '../sampling/statistics.ts';

/** In a viewport narrower than this, the colour bar lies along the top; otherwise it stands at the right. */
const NARROW = 440;
const THICKNESS = 12;
const TIP = 8;

/** The room that the colour bar takes. */
export function legendRoom(width: number): { top: number; right: number } {
  return width < NARROW ? { top: 52, right: 0 } : { top: 0, right: 84 };
}

function superscript(exponent: number): string {
  return String(exponent).replace(/./g, (character) =>
    character === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(character)],
  );
}

/** Along the x axis of the context, from 0 to `length`. A tip marks an end that some values lie beyond. */
function drawBar(
  context: CanvasRenderingContext2D,
  length: number,
  { scale, values }: Display,
  isBanded: boolean,
): void {
  const { bands } = scale;
  const gradient = context.createLinearGradient(0, 0, length, 0);
  const pieces = isBanded ? bands : 64;
  for (let piece = 0; piece < pieces; piece++) {
    for (const share of [piece / pieces, (piece + 1) / pieces]) {
      gradient.addColorStop(share, scale.colourAt(isBanded ? (piece + 0.5) / pieces : share));
    }
  }
  const { min, max } = statisticsOf(values);
  const slack = 2e-3;
  context.beginPath();
  context.moveTo(0, 0);
  context.lineTo(length, 0);
  context.lineTo(length + (shareOf(scale, max) > 1 + slack ? TIP : 0), THICKNESS / 2);
  context.lineTo(length, THICKNESS);
  context.lineTo(0, THICKNESS);
  context.lineTo(shareOf(scale, min) < -slack ? -TIP : 0, THICKNESS / 2);
  context.closePath();
  context.fillStyle = gradient;
  context.fill();
  context.lineWidth = 1;
  context.strokeStyle = theme().faint;
  context.stroke();
}

export function lackOfValues({ field, isFinal }: Display): string {
  return field.isIndicator && !isFinal
    ? `Only the last step has ${field.name}`
    : `${field.name} has no values in this step`;
}

export function drawLegend(context: CanvasRenderingContext2D, display: Display, isBanded: boolean): void {
  const { clientWidth: width, clientHeight: height } = context.canvas;
  const { scale, field } = display;
  if (scale.uniform !== undefined || !hasValues(display.values)) {
    const text =
      scale.uniform === undefined
        ? lackOfValues(display)
        : `${field.name} = ${formatNumber(scale.uniform)} everywhere`;
    return drawLabel(context, text, { x: width - 14, y: 14 }, { align: 'right', bold: true });
  }

  const { labels, exponent } = tickLabels(scale);
  const title = exponent === 0 ? field.name : `${field.name}  ×10${superscript(exponent)}`;
  const widest = Math.max(...labels.map((label) => labelWidth(context, label)));
  const isUpright = width >= NARROW;
  const length = isUpright ? Math.max(60, Math.min(260, height - 110)) : width - 84;
  const start: Pixel = isUpright
    ? { x: width - 32 - Math.max(widest, 28), y: Math.round((height + length) / 2) }
    : { x: 52, y: 20 };

  context.save();
  context.translate(start.x, start.y);
  if (isUpright) context.rotate(-Math.PI / 2);
  drawBar(context, length, display, isBanded);
  context.restore();

  if (isUpright) {
    const x = Math.min(start.x, width - 12 - 1.1 * labelWidth(context, title));
    drawLabel(context, title, { x, y: start.y - length - 20 }, { align: 'left', bold: true });
  } else drawLabel(context, title, { x: start.x + length / 2, y: 10 }, { bold: true });

  // Where labels must be skipped, zero is not.
  const every = Math.ceil(((isUpright ? 16 : widest + 10) * scale.bands) / length);
  const zero = Math.max(
    0,
    labels.findIndex((label) => Number(label) === 0),
  );
  for (const [band, label] of labels.entries()) {
    if ((band - zero) % every !== 0) continue;
    const along = (band * length) / scale.bands;
    if (isUpright)
      drawLabel(context, label, { x: start.x + THICKNESS + 6, y: start.y - along }, { align: 'left' });
    else drawLabel(context, label, { x: start.x + along, y: start.y + THICKNESS + 10 });
  }
}
