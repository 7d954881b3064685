import type { Pixel } from '../viewport/gestures.ts';
import { drawLabel, labelWidth, type LabelStyle } from '../viewport/labels.ts';
import type { Screen } from './screen.ts';
import type { Target } from './targets.ts';

const HALF_HEIGHT = 7;
/** More than this many would hide the picture, and slow it. */
const MOST = 160;

interface Placed extends Pixel {
  halfWidth: number;
  target?: () => Target;
}

export interface Caption extends Pick<LabelStyle, 'colour' | 'bold'> {
  /** The directions in which it may stand clear of its pixel, the best first, and by how many pixels. */
  beside?: { towards: Pixel[]; gap: number };
  /** What a click on it means. */
  target?: () => Target;
  /** A costly test, which is made last. */
  isSeen?: () => boolean;
}

export const DIAGONALS: Pixel[] = [
  { x: 0.8, y: -0.6 },
  { x: -0.8, y: -0.6 },
  { x: 0.8, y: 0.6 },
  { x: -0.8, y: 0.6 },
];

/** The words on one frame of the picture. One that would cover an earlier one is left out. */
export class Captions {
  readonly #context: CanvasRenderingContext2D;
  readonly #screen: Screen;
  readonly #placed: Placed[] = [];

  constructor(context: CanvasRenderingContext2D, screen: Screen) {
    this.#context = context;
    this.#screen = screen;
  }

  /** Whether it found room. */
  add(text: string, pixel: Pixel, { colour, bold, beside, target, isSeen }: Caption = {}): boolean {
    if (this.#placed.length >= MOST || !this.#screen.contains(pixel)) return false;
    const halfWidth = ((bold ? 1.08 : 1) * labelWidth(this.#context, text)) / 2 + 2;
    const spots = beside?.towards.map(({ x, y }) => {
      const length = Math.hypot(x, y) || 1;
      const toRim = Math.min(halfWidth / Math.abs(x / length), HALF_HEIGHT / Math.abs(y / length));
      const reach = length * beside.gap + (Number.isFinite(toRim) ? toRim : 0);
      return { x: pixel.x + (x / length) * reach, y: pixel.y + (y / length) * reach };
    }) ?? [pixel];
    const spot = spots
      .map(({ x, y }) => ({ x: Math.max(halfWidth, Math.min(x, this.#screen.width - halfWidth)), y }))
      .find((each) => !this.#placedNear(each, halfWidth, HALF_HEIGHT));
    if (!spot || isSeen?.() === false) return false;
    this.#placed.push({ ...spot, halfWidth, target });
    drawLabel(this.#context, text, spot, { colour, bold });
    return true;
  }

  keepClear(pixel: Pixel): void {
    this.#placed.push({ ...pixel, halfWidth: HALF_HEIGHT });
  }

  targetAt(pixel: Pixel): Target | undefined {
    return this.#placedNear(pixel, 0, 0)?.target?.();
  }

  #placedNear({ x, y }: Pixel, halfWidth: number, halfHeight: number): Placed | undefined {
    return this.#placed.find(
      (each) =>
        Math.abs(each.x - x) < each.halfWidth + halfWidth && Math.abs(each.y - y) < HALF_HEIGHT + halfHeight,
    );
  }
}
