import { sum } from 'd3-array';
import { BackSide, Box3, DoubleSide, Group, Plane, Vector3 } from 'three';
import type { Frame, Picture, Samples } from '../../../../solver/results/result.ts';
import { product } from '../../../../solver/splines/tensor.ts';
import { element } from '../../shared/dom.ts';
import { theme } from '../../shared/theme.ts';
import type { Pixel } from '../../viewport/gestures.ts';
import { replaceChildren } from '../../viewport/objects.ts';
import { Viewport } from '../../viewport/viewport.ts';
import { deform, remembered, type Display } from '../display.ts';
import { boundsOf, cachedBy } from '../sampling/grid.ts';
import type { Location } from '../sampling/locator.ts';
import { section } from '../sampling/section.ts';
import { outerSurface } from '../sampling/surface.ts';
import type { ChangeView, Cut, View } from '../view.ts';
import { drawExtremes, drawPath, drawProbe, modelPoint, probeText } from './annotations.ts';
import { layerObjects, showsLayer } from './layers.ts';
import { drawLegend, legendRoom } from './legend.ts';
import { Sheet } from './sheet.ts';

function boxOf(positions: Samples): Box3 {
  const { min, max } = boundsOf(positions);
  return new Box3(new Vector3().fromArray(min), new Vector3().fromArray(max));
}

const frameBox = cachedBy((frame: Frame, picture: Picture) =>
  remembered((factor: number) => boxOf(deform(frame.positions ?? picture.positions, frame, factor))),
);

/** Holds the body at every step, so that the camera stands still while they play. */
function historyBox({ picture, frames, deformation }: Display): Box3 {
  return frames.reduce(
    (box, frame) => box.union(frameBox(frame, picture)(deformation)),
    boxOf(picture.positions),
  );
}

/** The length of a typical element's side. Small grids count little, so that a refined corner does not fade the rest. */
const elementSize = cachedBy(({ grids, dimension, positions }: Picture): number => {
  const sizes = grids.map(({ offset, counts, elementLines }) => {
    const { extent } = boundsOf(positions.subarray(3 * offset, 3 * (offset + product(counts))));
    const elements = product(elementLines.slice(0, dimension).map(({ length }) => Math.max(1, length - 1)));
    return { weight: extent ** dimension, size: extent / (2 * elements ** (1 / dimension)) };
  });
  return sum(sizes, ({ weight, size }) => weight * size) / sum(sizes, ({ weight }) => weight);
});

/** A finer mesh may leave the box that the camera was fitted to by this share of its size, and still be in view. */
const LEEWAY = 0.05;

/** Unless flipped, the cut takes away the side that faces the camera's first position. */
function cutPlane({ axis, share, isFlipped }: Cut, positions: Samples): { plane: Plane; level: number } {
  const { min, max } = boundsOf(positions);
  // Just short of the ends, and off the middle, where whole faces may lie in the plane.
  const level = min[axis] + (0.0001 + 0.9997 * share) * (max[axis] - min[axis]);
  const kept = (axis === 1) !== isFlipped ? 1 : -1;
  return { plane: new Plane(new Vector3().setComponent(axis, kept), -kept * level), level };
}

/** The picture of the body, and what the pointer does in it. */
export class Figure {
  readonly viewport = new Viewport('Contour plot');
  readonly #skin = new Sheet();
  readonly #cutFace = new Sheet();
  readonly #layers = new Group();
  /** Says the value under the pointer or the keyboard's focus to a screen reader. */
  readonly #readout = element('output', { className: 'unseen' });
  readonly #section = remembered(section);
  #causes: unknown[] = [];
  /** What the camera was last fitted to, with its leeway. */
  #room = new Box3();
  #shown?: { display: Display; view: View; planes: Plane[] };
  /** What lies under it is found when the overlay is drawn, so at most once a frame. */
  #pointer?: Pixel;

  constructor(change: ChangeView) {
    const { viewport } = this;
    viewport.element.append(this.#readout);
    viewport.scene.add(this.#skin, this.#cutFace, this.#layers);
    viewport.scene.onBeforeRender = () => this.#fadeElementLines();
    viewport.overlays.push((context) => this.#annotate(context));
    viewport.insets = () => {
      const { top, right } = legendRoom(viewport.width);
      return { top: top + 32, right: right + 20, bottom: 54, left: 50 };
    };
    viewport.pointer = {
      hover: (pixel) => {
        this.#pointer = pixel;
        viewport.redrawOverlays();
      },
      click: (pixel) => {
        const location = this.#locate(pixel);
        const profile = this.#shown?.view.profile;
        if (!this.#shown || !location || profile?.along !== 'line') return;
        const earlier = profile.ends.length === 1 ? profile.ends : [];
        change({
          profile: { along: 'line', ends: [...earlier, modelPoint(this.#shown.display, location, viewport)] },
        });
      },
    };
  }

  show(display: Display, view: View): void {
    // Most events of a solve, such as Newton's iterations, leave the picture as it is.
    const causes = [display.frame, display.frames.length, view, theme()];
    if (causes.every((cause, index) => cause === this.#causes[index])) return;
    this.#causes = causes;
    const isRescaled = view.deformation !== this.#shown?.view.deformation;

    const { picture, positions } = display;
    const isSolid = picture.dimension === 3;
    const cut = isSolid && view.cut ? { axis: view.cut.axis, ...cutPlane(view.cut, positions) } : undefined;
    const planes = cut ? [cut.plane] : [];
    const style = {
      isBanded: view.isBanded,
      hasIsolines: view.layers.isolines,
      isShaded: isSolid,
      hasElementLines: showsLayer(display, view, 'elements'),
    };
    this.#shown = { display, view, planes };

    this.#skin.show(outerSurface(picture), display, { ...style, clippingPlanes: planes });
    // The flow inside a solid shows once the near walls are left out.
    const isOpen =
      isSolid && !cut && (showsLayer(display, view, 'streamlines') || showsLayer(display, view, 'arrows'));
    const { material } = this.#skin.mesh;
    material.needsUpdate = material.side !== (isOpen ? BackSide : DoubleSide);
    material.side = isOpen ? BackSide : DoubleSide;
    this.#skin.lines.visible &&= !isOpen;

    const face = cut && this.#section(picture, positions, cut.axis, cut.level);
    this.#cutFace.visible = face !== undefined;
    if (face) this.#cutFace.show(face, display, { ...style, isShaded: false, clippingPlanes: [] });
    replaceChildren(this.#layers, ...layerObjects(display, view, planes, face));

    this.viewport.showsAxes = view.layers.axes;
    this.viewport.element.classList.toggle('picking', view.profile?.along === 'line');
    const bounds = historyBox(display);
    const keepsCamera = display.isRefined && !isRescaled && this.#room.containsBox(bounds);
    if (!keepsCamera) this.#room = bounds.clone().expandByScalar(LEEWAY * bounds.min.distanceTo(bounds.max));
    this.viewport.setWorld({ dimension: picture.dimension, origin: picture.origin, bounds }, keepsCamera);
  }

  /** Lines that are only a few pixels apart would hide the colours. */
  #fadeElementLines(): void {
    if (!this.#shown) return;
    const pixels = elementSize(this.#shown.display.picture) / this.viewport.camera.pose.pixelSize;
    const opacity = 0.3 * Math.max(0, Math.min(1, (pixels - 2) / 10));
    for (const sheet of [this.#skin, this.#cutFace]) sheet.lines.material.uniforms.opacity.value = opacity;
  }

  /** Whether the cut leaves this point of the scene. */
  #isKept(point: Vector3): boolean {
    return this.#shown?.planes.every((plane) => plane.distanceToPoint(point) >= 0) ?? false;
  }

  #locate(pixel: Pixel): Location | undefined {
    const sheets = [this.#skin, this.#cutFace].filter((sheet) => sheet.visible);
    const hit = this.viewport
      .pick(
        pixel,
        sheets.map((sheet) => sheet.mesh),
      )
      .find(({ object, point }) => object === this.#cutFace.mesh || this.#isKept(point));
    return hit && (hit.object.parent as Sheet).locate(hit);
  }

  #annotate(context: CanvasRenderingContext2D): void {
    if (!this.#shown) return;
    const { viewport } = this;
    const { display, view } = this.#shown;
    if (view.profile)
      drawPath(context, viewport, display, view.profile.along === 'line' ? view.profile.ends[0] : undefined);
    if (view.layers.extremes) drawExtremes(context, viewport, display, (point) => this.#isKept(point));
    drawLegend(context, display, view.isBanded);
    const location = this.#pointer && this.#locate(this.#pointer);
    if (location) drawProbe(context, viewport, display, location);
    this.#readout.value = location ? probeText(display, location, viewport).join(' ') : '';
  }
}
