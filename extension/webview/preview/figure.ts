import { Box3, Group, type LineBasicMaterial, type LineSegments, type Vector3 } from 'three';
import type { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import type { Focus, Scene, WrittenPoint } from '../../../language-server/preview/scene.ts';
import type { Diagnostic } from '../../../solver/diagnostics/diagnostic.ts';
import { clamp } from '../../../solver/geometry/vectors.ts';
import { element } from '../shared/dom.ts';
import { theme } from '../shared/theme.ts';
import { boxCorners } from '../viewport/camera.ts';
import type { Pixel } from '../viewport/gestures.ts';
import { drawTag } from '../viewport/labels.ts';
import { replaceChildren } from '../viewport/objects.ts';
import { Viewport } from '../viewport/viewport.ts';
import { bodyObjects, highlightObjects, inOrder, MESH_LINES, TIE_LINES } from './body.ts';
import { Captions } from './captions.ts';
import { glyphObjects } from './glyphs.ts';
import { drawFaults, drawFocus, drawHandles, drawProbes } from './marks.ts';
import type { Edits } from './messages.ts';
import { freeAxes } from './moves.ts';
import { drawNames, type Canvas } from './names.ts';
import { palette } from './palette.ts';
import { targetAt, writtenPointAt } from './picking.ts';
import { dragHint, PointDrag } from './point-drag.ts';
import { Screen } from './screen.ts';
import { apparentCells, netPositions } from './sheets.ts';
import { drawChoices, sketchLines } from './sketches.ts';
import { coincidentPoints, focusedPatch, type Target } from './targets.ts';
import type { Layers } from './view.ts';

export interface Shown {
  scene: Scene;
  faults: readonly Diagnostic[];
  layers: Layers;
  /** The version of the text that the scene's sources are in. Without one, nothing can be dragged. */
  version?: number;
}

export interface FigureEvents {
  choose(target: Target | undefined): void;
  drag(type: 'try' | 'edit', version: number, edits: Edits): void;
  /** Whether the camera, which the user has not moved, no longer suits the body. */
  misfit(isMisfit: boolean): void;
}

/** A body smaller than this share of the view is as good as out of sight. */
const TINY = 0.12;

/** The picture of the model, and what the pointer does in it. */
export class Figure {
  readonly viewport = new Viewport('Geometry');
  readonly #events: FigureEvents;
  readonly #body = new Group();
  readonly #glyphs = new Group();
  readonly #highlight = new Group();
  readonly #hoverHighlight = new Group();
  /** Says what is under the pointer or the keyboard's focus to a screen reader. */
  readonly #readout = element('output', { className: 'unseen' });
  #shown?: Shown;
  #canvas?: Canvas;
  #focus: Focus = {};
  #hover?: { pixel: Pixel; target: Target };
  #drag?: PointDrag;
  #isAltHeld = false;

  constructor(events: FigureEvents) {
    const { viewport } = this;
    this.#events = events;
    viewport.element.append(this.#readout);
    viewport.scene.add(this.#body, this.#glyphs, this.#highlight, this.#hoverHighlight);
    viewport.scene.onBeforeRender = () => this.#followCamera();
    viewport.overlays.push((context) => this.#annotate(context));
    viewport.insets = () => {
      // A solid seldom reaches the corners of its box, which leaves room for its glyphs.
      const side = this.#shown?.scene.dimension === 3 ? 28 : clamp(0.16 * viewport.width, 44, 90);
      return { top: 56, right: side, bottom: 76, left: side + 10 };
    };
    viewport.element.addEventListener('pointerdown', (event) => (this.#isAltHeld = event.altKey), true);
    viewport.pointer = {
      hover: (pixel) => this.#hoverAt(pixel),
      click: (pixel) => events.choose(this.#targetAt(pixel)),
      grab: (pixel) => this.#grab(pixel),
    };
  }

  show(shown: Shown, keepCamera: boolean): void {
    const { scene, layers } = (this.#shown = shown);
    this.#canvas = undefined;
    this.#hoverAt(undefined);
    replaceChildren(this.#body, ...bodyObjects(scene, layers));
    const bounds = new Box3();
    for (const positions of [netPositions(scene), scene.surface.positions, sketchLines(scene)])
      bounds.union(new Box3().setFromArray(positions));
    this.viewport.showsAxes = layers.axes;
    this.viewport.setWorld({ dimension: scene.dimension, origin: scene.origin, bounds }, keepCamera);
  }

  /** For when another model takes the page in the middle of a drag. */
  dropDrag(): void {
    this.#drag = undefined;
  }

  /** Call it after each `show`, since a focus holds indices into its scene. */
  highlight(focus: Focus): void {
    this.#focus = focus;
    this.#fill(this.#highlight, focus, palette().highlight, 2);
  }

  #fill(group: Group, { parts = [] }: Focus, colour: string, order: number): void {
    const objects = this.#shown && parts.length > 0 ? highlightObjects(this.#shown.scene, parts, colour) : [];
    if (objects.length + group.children.length === 0) return this.viewport.redrawOverlays();
    replaceChildren(group, ...inOrder(objects, order));
    this.viewport.redraw();
  }

  #followCamera(): void {
    if (!this.#shown) return;
    const { scene, layers } = this.#shown;
    const { camera } = this.viewport;
    replaceChildren(this.#glyphs, ...glyphObjects(scene, layers, camera));

    const ties = this.#body.getObjectByName(TIE_LINES) as LineSegments2 | undefined;
    if (ties) ties.material.dashScale = 1 / camera.pose.pixelSize;

    // Lines that are only a few pixels apart would turn the body grey.
    const lines = this.#body.getObjectByName(MESH_LINES) as
      LineSegments<never, LineBasicMaterial> | undefined;
    if (!lines) return;
    const cells = apparentCells(scene.surface.sheets);
    const pixels =
      camera.extent / Math.sqrt(scene.dimension === 2 ? 2 * cells : cells / 2) / camera.pose.pixelSize;
    lines.material.opacity = 0.24 * clamp(pixels / 12, 0.2, 1);
  }

  #targetAt(pixel: Pixel): Target | undefined {
    if (!this.#canvas || !this.#shown) return undefined;
    // The camera may have moved since the last frame.
    const { scene, faults } = this.#shown;
    return targetAt({ ...this.#canvas, screen: new Screen(this.viewport, scene) }, faults, pixel);
  }

  /** The point, and unless it is to move alone, those that are joined to it. */
  #movedWith(point: number, isAlone: boolean): WrittenPoint[] {
    const { scene } = this.#shown!;
    const indices = isAlone ? [point] : coincidentPoints(scene, point, this.viewport.camera.extent);
    return indices.map((index) => scene.written[index]);
  }

  #hoverAt(pixel: Pixel | undefined): void {
    const target = pixel && !this.#drag ? this.#targetAt(pixel) : undefined;
    const isEditable = this.#shown?.version !== undefined && this.#shown.scene.dimension === 2;
    const points = isEditable && target?.points ? this.#movedWith(target.points[0], false) : undefined;
    if (points) target?.lines.push(dragHint(points));
    const hasChanged = target?.lines.join() !== this.#hover?.target.lines.join();
    this.#hover = pixel && target && { pixel, target };
    const isMovable = this.#drag !== undefined || (points && freeAxes(points).includes(true));
    this.viewport.element.style.cursor = isMovable ? 'move' : target ? 'pointer' : '';
    if (!hasChanged) return this.viewport.redrawOverlays();
    this.#readout.value = target?.lines.join('. ') ?? '';
    this.#fill(this.#hoverHighlight, target ?? {}, theme().accent, 3);
  }

  #grab(pixel: Pixel): PointDrag | undefined {
    const version = this.#shown?.version;
    if (version === undefined || !this.#shown?.layers.net) return undefined;
    const screen = (): Screen => new Screen(this.viewport, this.#shown!.scene);
    const point = writtenPointAt(screen(), pixel);
    const points = point === undefined ? undefined : this.#movedWith(point, this.#isAltHeld);
    if (!points || !freeAxes(points).includes(true)) return undefined;
    const moved = (edits: Edits): void => {
      if (!this.#drag) return;
      this.#hoverAt(undefined);
      this.#events.drag('try', version, edits);
    };
    const ended = (edits: Edits, hasMoved: boolean): void => {
      if (!this.#drag) return;
      this.#drag = undefined;
      this.#hoverAt(undefined);
      if (hasMoved) this.#events.drag('edit', version, edits);
    };
    return (this.#drag = new PointDrag({ screen, moved, ended }, points));
  }

  #annotate(context: CanvasRenderingContext2D): void {
    if (!this.#shown) return;
    const { scene, layers, faults } = this.#shown;
    const screen = new Screen(this.viewport, scene);
    const canvas = (this.#canvas = { context, screen, layers, captions: new Captions(context, screen) });
    drawChoices(canvas, this.#hover?.target);
    if (layers.net) drawHandles(canvas);
    if (layers.probes) drawProbes(canvas);
    if (layers.faults) drawFaults(canvas, faults);
    drawNames(canvas, focusedPatch(scene, this.#focus));
    drawFocus(canvas, this.#focus, palette().highlight);
    this.#drag?.draw(canvas);
    if (this.#hover) {
      const { pixel, target } = this.#hover;
      drawFocus(canvas, target, theme().accent);
      drawTag(context, target.lines, { x: pixel.x + 14, y: pixel.y + 16 });
    }
    this.#events.misfit(!this.#drag && !this.viewport.pose && !this.#suitsBody(screen));
  }

  #suitsBody(screen: Screen): boolean {
    const { bounds, origin, extent } = this.viewport.camera;
    const isInside = (corner: Vector3): boolean =>
      screen.contains(screen.project(corner.add(origin).toArray()));
    return (
      boxCorners(bounds).every(isInside) &&
      extent / screen.pixelSize > TINY * Math.min(screen.width, screen.height)
    );
  }
}
