// Supports and loads as lines of a fixed size on the screen, so they are made anew for each camera.
import { Vector3, type Object3D } from 'three';
import type { Glyph, Scene } from '../../../language-server/preview/scene.ts';
import type { TurntableCamera } from '../viewport/camera.ts';
import { inOrder, seenLines } from './body.ts';
import { palette } from './palette.ts';
import type { Layers } from './view.ts';

/** In pixels: the longest arrow, and a support's triangle. */
export const ARROW = 26;
const TRIANGLE = 9;
/** Of glyphs of one sort within a square of this many pixels, one is drawn. */
const CELL = 11;

function toVector([x, y, z = 0]: readonly number[]): Vector3 {
  return new Vector3(x, y, z);
}

class Pen {
  readonly ends: number[] = [];
  readonly #camera: TurntableCamera;
  readonly #axes: Vector3[];
  readonly #taken = new Set<string>();

  constructor(camera: TurntableCamera) {
    this.#camera = camera;
    this.#axes = camera.axes();
  }

  draw(glyph: Glyph): void {
    const place = toVector(glyph.position).sub(this.#camera.origin);
    const [vector, normal] = [toVector(glyph.vector), toVector(glyph.normal)];
    const cell = this.#axes.map((axis) => Math.round(place.dot(axis) / (CELL * this.#camera.pose.pixelSize)));
    const key = [glyph.kind, ...cell, ...glyph.vector.map(Math.round)].join();
    if (this.#taken.has(key)) return;
    this.#taken.add(key);
    if (glyph.kind === 'force' || glyph.kind === 'moved') this.#arrow(place, vector, normal);
    else if (glyph.kind === 'spring') this.#spring(place, normal);
    else this.#support(place, vector, normal, glyph.kind === 'held');
  }

  /** Draws through points given in pixels along a direction and across it, facing the viewer. */
  #path(place: Vector3, direction: Vector3, ...points: [along: number, across: number][]): void {
    const { pixelSize } = this.#camera.pose;
    const across = this.#axes[2].clone().cross(direction);
    if (across.lengthSq() < 1e-6) across.copy(this.#axes[0]);
    across.normalize();
    const corners = points.map(([a, b]) =>
      place
        .clone()
        .addScaledVector(direction, a * pixelSize)
        .addScaledVector(across, b * pixelSize)
        .toArray(),
    );
    for (let at = 1; at < corners.length; at++) this.ends.push(...corners[at - 1], ...corners[at]);
  }

  #lifted(place: Vector3, normal: Vector3, pixels: number): Vector3 {
    return place.clone().addScaledVector(normal, pixels * this.#camera.pose.pixelSize);
  }

  /** It stays outside the body: a push ends on it, a pull starts there, and a shear runs beside it. */
  #arrow(place: Vector3, vector: Vector3, normal: Vector3): void {
    const length = Math.max(5, (normal.lengthSq() > 0 ? ARROW : 0.8 * ARROW) * vector.length());
    const direction = vector.clone().normalize();
    const outwards = direction.dot(normal);
    const isShear = Math.abs(outwards) < 0.3;
    const tail = isShear ? -length / 2 : outwards > 0 ? 0 : -length;
    const [tip, head] = [tail + length, Math.min(6, 0.6 * length)];
    const foot = this.#lifted(place, normal, isShear ? 9 : 2);
    const [from, to] = isShear && normal.lengthSq() > 0 ? [0.7 * tail, 0.7 * tip] : [tail, tip];
    this.#path(foot, direction, [from, 0], [to, 0]);
    this.#path(foot, direction, [to - head, head / 2], [to, 0], [to - head, -head / 2]);
  }

  /** A zigzag from the body to a piece of ground. */
  #spring(place: Vector3, normal: Vector3): void {
    const turns = [3, -3, 3, -3].map((across, turn): [number, number] => [4 + 2.5 * turn, across]);
    this.#path(place, normal, [0, 0], [3, 0], ...turns, [13, 0], [16, 0], [16, 5], [16, -5]);
  }

  /** A triangle that points along the held direction: on hatched ground if fixed, else clear of a line to slide on. */
  #support(place: Vector3, vector: Vector3, normal: Vector3, slides: boolean): void {
    const outwards = vector.dot(normal);
    const direction = vector.clone().multiplyScalar(outwards < -1e-6 ? -1 : 1);
    const foot = this.#lifted(place, normal, Math.abs(outwards) < 0.3 ? 8 : 1.5);
    const half = 0.55 * TRIANGLE;
    this.#path(foot, direction, [0, 0], [TRIANGLE, half], [TRIANGLE, -half], [0, 0]);
    if (slides) return this.#path(foot, direction, [TRIANGLE + 3.5, half + 1], [TRIANGLE + 3.5, -half - 1]);
    for (const across of [-half, 0, half])
      this.#path(foot, direction, [TRIANGLE, across], [TRIANGLE + 4, across - 3]);
  }
}

export function glyphObjects(scene: Scene, layers: Layers, camera: TurntableCamera): Object3D[] {
  const [supports, loads, body] = [new Pen(camera), new Pen(camera), new Pen(camera)];
  for (const glyph of scene.boundaries.flatMap(({ glyphs }) => glyphs)) {
    if (glyph.kind !== 'force' && layers.supports) supports.draw(glyph);
    if (glyph.kind === 'force' && layers.loads) loads.draw(glyph);
  }
  for (const glyph of layers.loads ? scene.bodyLoad : []) body.draw(glyph);
  const { support, load } = palette();
  const objects = [
    ...seenLines(scene, Float32Array.from(supports.ends), { colour: support, width: 1.3 }),
    ...seenLines(scene, Float32Array.from(loads.ends), { colour: load, width: 1.5 }),
    // All of it lies inside a solid.
    ...seenLines(scene, Float32Array.from(body.ends), {
      colour: load,
      width: 1.3,
      opacity: 0.7,
      onTop: true,
    }),
  ];
  return inOrder(objects, 1);
}
