import { DIRECTIONS, type TurntableCamera } from './camera.ts';

/** Pixels from the viewport's top left corner. */
export interface Pixel {
  x: number;
  y: number;
}

/** A drag that a page takes over from the camera. */
export interface Drag {
  move(pixel: Pixel): void;
  end(pixel: Pixel): void;
  /** On Escape, or when the pointer is lost or was only clicked. */
  cancel(): void;
}

/** What a page does with the pointer. */
export interface PointerHandlers {
  /** Undefined once the pointer has left. */
  hover?(pixel: Pixel | undefined): void;
  /** Also Enter, at the middle of the view. */
  click?(pixel: Pixel): void;
  grab?(pixel: Pixel): Drag | undefined;
}

interface Target {
  element: HTMLElement;
  camera: TurntableCamera;
  pointer: PointerHandlers;
  cameraMoved(): void;
  fit(): void;
}

export const GESTURE_HELP =
  'Drag or use the arrow keys to move, with Shift to pan in 3D. Scroll, + and - zoom; F fits; X, Y and Z look along an axis.';

/** A press that moves less than this many pixels is a click. */
const CLICK_SLOP = 4;

const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-24, 0],
  ArrowRight: [24, 0],
  ArrowUp: [0, -24],
  ArrowDown: [0, 24],
};

export function attachGestures(target: Target): void {
  const { element, camera } = target;
  let press: { last: Pixel; hasMoved: boolean; pans: boolean; drag?: Drag } | undefined;

  function pixelOf({ clientX, clientY }: MouseEvent): Pixel {
    const { left, top } = element.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  function move(dx: number, dy: number, pans: boolean): void {
    if (pans || camera.pose.dimension === 2) camera.pan(dx, dy);
    else camera.orbit(dx, dy);
  }

  function abandon(): void {
    press?.drag?.cancel();
    press = undefined;
  }

  /** Whether the key moved the camera. */
  function steer({ key, shiftKey }: KeyboardEvent): boolean {
    const arrow = ARROWS[key];
    const letter = key.toLowerCase();
    if (arrow) move(...arrow, shiftKey);
    else if (key === '+' || key === '=') camera.magnify(1.25);
    else if (key === '-') camera.magnify(0.8);
    else if (camera.pose.dimension === 3 && (letter === 'x' || letter === 'y' || letter === 'z')) {
      Object.assign(camera.pose, DIRECTIONS[letter]);
    } else return false;
    return true;
  }

  element.addEventListener('pointerdown', (event) => {
    if (!event.isPrimary) return;
    const pixel = pixelOf(event);
    const pans = event.button !== 0 || event.shiftKey;
    press = { last: pixel, hasMoved: false, pans, drag: pans ? undefined : target.pointer.grab?.(pixel) };
    element.setPointerCapture(event.pointerId);
  });

  element.addEventListener('pointermove', (event) => {
    if (!event.isPrimary) return;
    const pixel = pixelOf(event);
    if (!press) return target.pointer.hover?.(pixel);
    const [dx, dy] = [pixel.x - press.last.x, pixel.y - press.last.y];
    if (!press.hasMoved && Math.hypot(dx, dy) < CLICK_SLOP) return;
    press.hasMoved = true;
    press.last = pixel;
    if (press.drag) return press.drag.move(pixel);
    move(dx, dy, press.pans);
    target.pointer.hover?.(undefined);
    target.cameraMoved();
  });

  element.addEventListener('pointerup', (event) => {
    if (!press || !event.isPrimary) return;
    const { hasMoved, drag } = press;
    press = undefined;
    if (hasMoved) return drag?.end(pixelOf(event));
    drag?.cancel();
    if (event.button === 0) target.pointer.click?.(pixelOf(event));
  });

  element.addEventListener('pointercancel', abandon);
  element.addEventListener('pointerleave', () => target.pointer.hover?.(undefined));
  element.addEventListener('blur', () => target.pointer.hover?.(undefined));
  element.addEventListener('contextmenu', (event) => event.preventDefault());

  element.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      const { x, y } = pixelOf(event);
      // A pinch on a trackpad arrives as small steps with Control held.
      const rate = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? (event.ctrlKey ? 0.01 : 0.002) : 0.06;
      camera.magnify(
        Math.exp(-event.deltaY * rate),
        x - element.clientWidth / 2,
        y - element.clientHeight / 2,
      );
      target.cameraMoved();
      target.pointer.hover?.({ x, y });
    },
    { passive: false },
  );

  element.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const middle = { x: element.clientWidth / 2, y: element.clientHeight / 2 };
    if (event.key === 'Escape') abandon();
    else if (event.key === 'Enter') target.pointer.click?.(middle);
    else if (event.key.toLowerCase() === 'f') target.fit();
    else if (steer(event)) {
      event.preventDefault();
      target.cameraMoved();
      target.pointer.hover?.(middle);
    }
  });
}
