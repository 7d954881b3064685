import type { WrittenPoint } from '../../../language-server/preview/scene.ts';
import { formatList, formatNumber, formatPoint } from '../../../solver/diagnostics/wording.ts';
import { theme } from '../shared/theme.ts';
import type { Drag, Pixel } from '../viewport/gestures.ts';
import { drawDot, drawLine, drawTag } from '../viewport/labels.ts';
import type { Edits } from './messages.ts';
import { editsFor, freeAxes, snapped, valuesAt } from './moves.ts';
import type { Canvas } from './names.ts';
import { palette } from './palette.ts';
import type { Screen } from './screen.ts';

/** What the tag of a point says about dragging it. */
export function dragHint(points: readonly WrittenPoint[]): string {
  const [x, y] = freeAxes(points);
  const alone = points.length > 1 && points[0].numbers.some(Boolean) ? '; with Alt it moves alone' : '';
  const lets = new Set(points[0].numbers.flatMap((number) => number?.holder ?? []));
  const through = lets.size > 0 ? `, which changes ${formatList([...lets], 'and')}` : '';
  if (x && points[0].values.length === 1) return `Drag to resize${through}`;
  if (x && y) return `Drag to move${through}${alone}`;
  if (x || y) return `Drag along ${x ? 'x' : 'y'}, as ${x ? 'y' : 'x'} is a formula${through}${alone}`;
  return alone ? `Joined to a point that is a formula${alone}` : 'A formula, so it cannot be dragged';
}

export interface DragHost {
  /** The view as it is now, since the user may zoom on the way. */
  screen(): Screen;
  moved(edits: Edits): void;
  /** With no edits if the drag was given up. */
  ended(edits: Edits, hasMoved: boolean): void;
}

/** Control points on their way. The text stays as it is until they are let go. */
export class PointDrag implements Drag {
  readonly #host: DragHost;
  readonly #points: readonly WrittenPoint[];
  /** As the drag began: its points are the ones to snap to. */
  readonly #start: Screen;
  #position?: number[];

  constructor(host: DragHost, points: readonly WrittenPoint[]) {
    this.#host = host;
    this.#points = points;
    this.#start = host.screen();
  }

  move(pixel: Pixel): void {
    const screen = this.#host.screen();
    const position = snapped(this.#start.scene, this.#points, screen.unproject(pixel), screen.pixelSize);
    if (position.join() === this.#position?.join()) return;
    this.#position = position;
    this.#host.moved(editsFor(this.#points, position));
  }

  end(): void {
    this.#host.ended(this.#position ? editsFor(this.#points, this.#position) : [], true);
  }

  cancel(): void {
    this.#host.ended([], this.#position !== undefined);
  }

  draw({ context, screen }: Canvas): void {
    if (!this.#position) return;
    const pixel = screen.project(this.#position);
    context.setLineDash([3, 3]);
    drawLine(context, [screen.project(this.#points[0].position), pixel], theme().muted);
    context.setLineDash([]);
    drawDot(context, pixel, palette().highlight, 5.5);
    const values = valuesAt(this.#points[0], this.#position);
    const reading = values.length === 1 ? formatNumber(values[0]) : formatPoint(this.#position, 9);
    drawTag(context, [reading, 'Escape cancels'], {
      x: pixel.x + 14,
      y: pixel.y + 14,
    });
  }
}
