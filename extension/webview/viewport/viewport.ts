import {
  Raycaster,
  Scene,
  Vector2,
  Vector3,
  WebGLRenderer,
  type Box3,
  type Intersection,
  type Object3D,
} from 'three';
import { element, oncePerFrame } from '../shared/dom.ts';
import { onThemeChange, theme } from '../shared/theme.ts';
import { drawAxes } from './axes.ts';
import { DIRECTIONS, TurntableCamera, type Insets, type Pose } from './camera.ts';
import { attachGestures, GESTURE_HELP, type Pixel, type PointerHandlers } from './gestures.ts';
import './viewport.css';

export interface World {
  dimension: 2 | 3;
  /** The model's coordinates of the scene's zero. */
  origin: readonly number[];
  /** In the scene's coordinates. */
  bounds: Box3;
}

/** Draws over the scene, in CSS pixels. It is part of a snapshot. */
export type Overlay = (context: CanvasRenderingContext2D) => void;

const NO_WEBGL =
  'Pictures need WebGL 2, which is not available here. Turn on hardware acceleration, or update the graphics driver. ' +
  'The numbers and charts on this page do not depend on it.';

function createRenderer(): WebGLRenderer | undefined {
  try {
    const renderer = new WebGLRenderer({ antialias: true, alpha: true });
    renderer.localClippingEnabled = true;
    return renderer;
  } catch {
    return undefined;
  }
}

/** A three.js scene in 2D or 3D, with a camera that the user steers and a canvas for labels. It draws on demand. */
export class Viewport {
  readonly element = element('div', { className: 'viewport', tabIndex: 0, role: 'application' });
  readonly scene = new Scene();
  readonly camera = new TurntableCamera();
  readonly overlays: Overlay[] = [];
  pointer: PointerHandlers = {};
  showsAxes = true;
  insets = (): Insets => ({ top: 24, right: 24, bottom: 40, left: 48 });
  /** Called when `pose` has changed. */
  onPoseChange?: () => void;

  readonly #renderer = createRenderer();
  readonly #overlay = element('canvas', { className: 'overlay' });
  /** Until the user moves the camera, it keeps the body fitted. */
  #isFitted = true;
  #hasWorld = false;
  #sceneIsDirty = true;
  readonly #requestDraw = oncePerFrame(() => this.#draw());

  constructor(label: string) {
    this.element.ariaLabel = `${label}. ${GESTURE_HELP}`;
    if (!this.#renderer) {
      this.element.append(element('p', { className: 'muted' }, NO_WEBGL));
      return;
    }
    this.element.append(this.#renderer.domElement, this.#overlay);
    this.#renderer.domElement.addEventListener('webglcontextrestored', () => this.redraw());
    attachGestures(this);
    onThemeChange(() => this.redraw());
    new ResizeObserver(() => {
      if (this.#isFitted) this.#fitCamera();
      this.#sceneIsDirty = true;
      this.#draw();
    }).observe(this.element);
  }

  get width(): number {
    return this.element.clientWidth;
  }

  get height(): number {
    return this.element.clientHeight;
  }

  /** The camera as the user left it; undefined while it is fitted to the body. */
  get pose(): Pose | undefined {
    return this.#isFitted ? undefined : { ...this.camera.pose };
  }

  set pose(pose: Pose | undefined) {
    if (pose) this.camera.pose = { ...pose };
    this.#isFitted = !pose;
  }

  /** A camera that the user has moved stays put. With `keepCamera`, so does one that was only fitted. */
  setWorld({ dimension, origin, bounds }: World, keepCamera = false): void {
    const { camera } = this;
    camera.origin.set(origin[0], origin[1], origin[2] ?? 0);
    if (!bounds.isEmpty()) camera.bounds.copy(bounds);
    const isNew = !this.#hasWorld || dimension !== camera.pose.dimension;
    if (dimension !== camera.pose.dimension) {
      Object.assign(camera.pose, { dimension }, dimension === 2 ? DIRECTIONS.z : DIRECTIONS.oblique);
      this.#isFitted = true;
    }
    this.#hasWorld = true;
    if (this.#isFitted && (isNew || !keepCamera)) this.#fitCamera();
    this.redraw();
  }

  fit(): void {
    this.#isFitted = true;
    this.#fitCamera();
    this.redraw();
    this.onPoseChange?.();
  }

  cameraMoved(): void {
    this.#isFitted = false;
    this.redraw();
    this.onPoseChange?.();
  }

  redraw(): void {
    this.#sceneIsDirty = true;
    this.camera.applyPose(this.width || 1, this.height || 1);
    this.#requestDraw();
  }

  redrawOverlays(): void {
    this.#requestDraw();
  }

  /** Where a point of the scene appears. */
  project(point: Vector3): Pixel {
    const { x, y } = point.clone().project(this.camera);
    return { x: ((1 + x) * this.width) / 2, y: ((1 - y) * this.height) / 2 };
  }

  /** The point of the scene under a pixel; in 2D, on the plane z = 0. */
  unproject(pixel: Pixel): Vector3 {
    const { x, y } = this.#toClipSpace(pixel);
    const point = new Vector3(x, y, 0).unproject(this.camera);
    return this.camera.pose.dimension === 2 ? point.setZ(0) : point;
  }

  /** What lies under a pixel, nearest first. */
  pick(pixel: Pixel, objects: Object3D[]): Intersection[] {
    const raycaster = new Raycaster();
    raycaster.setFromCamera(this.#toClipSpace(pixel), this.camera);
    return raycaster.intersectObjects(objects);
  }

  /** The picture as a PNG, at twice its size on the page or more. */
  async snapshot(): Promise<Blob | null> {
    if (!this.#renderer) return null;
    this.#sceneIsDirty = true;
    this.#draw(Math.max(2, devicePixelRatio));
    const canvas = element('canvas', { width: this.#overlay.width, height: this.#overlay.height });
    const context = canvas.getContext('2d')!;
    context.fillStyle = theme().background;
    context.fillRect(0, 0, canvas.width, canvas.height);
    for (const layer of [this.#renderer.domElement, this.#overlay]) context.drawImage(layer, 0, 0);
    this.redraw();
    return new Promise((resolve) => canvas.toBlob(resolve));
  }

  #toClipSpace({ x, y }: Pixel): Vector2 {
    return new Vector2((2 * x) / this.width - 1, 1 - (2 * y) / this.height);
  }

  #fitCamera(): void {
    if (this.width > 0 && this.height > 0) this.camera.fit(this.width, this.height, this.insets());
  }

  #draw(ratio = devicePixelRatio): void {
    const { width, height } = this;
    if (!this.#renderer || !this.#hasWorld || width === 0 || height === 0) return;
    const [columns, rows] = [Math.floor(width * ratio), Math.floor(height * ratio)];
    if (this.#overlay.width !== columns || this.#overlay.height !== rows) {
      this.#renderer.setDrawingBufferSize(width, height, ratio);
      Object.assign(this.#overlay, { width: columns, height: rows });
      this.#sceneIsDirty = true;
    }
    if (this.#sceneIsDirty) {
      this.camera.applyPose(width, height);
      this.#renderer.render(this.scene, this.camera);
      this.#sceneIsDirty = false;
    }
    const context = this.#overlay.getContext('2d')!;
    context.reset();
    context.scale(ratio, ratio);
    if (this.showsAxes) drawAxes(context, this.camera);
    for (const overlay of this.overlays) overlay(context);
  }
}
