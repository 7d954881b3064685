import { BufferAttribute, BufferGeometry, DoubleSide, Mesh, MeshBasicMaterial } from 'three';
import type { Scene } from '../../../language-server/preview/scene.ts';
import { cached } from '../../../solver/cache.ts';
import type { Part } from '../../../solver/model/model.ts';
import type { Pixel } from '../viewport/gestures.ts';
import type { Viewport } from '../viewport/viewport.ts';
import { skinOf } from './body.ts';
import { sheetsOf, trianglesOf } from './sheets.ts';

const BOTH_FACES = new MeshBasicMaterial({ side: DoubleSide });
const pickMeshes = new WeakMap<Scene, Map<Mesh, Part>>();

/** One mesh for each sheet, never drawn, so that a ray passes most of them by their bounds. */
function meshesOf(scene: Scene): Map<Mesh, Part> {
  const meshes = new Map<Mesh, Part>();
  for (const sheet of skinOf(scene).flatMap((part) => sheetsOf(scene, part))) {
    const end = sheet.start + sheet.axes[0].count * sheet.axes[1].count;
    const geometry = new BufferGeometry()
      .setAttribute(
        'position',
        new BufferAttribute(scene.surface.positions.subarray(3 * sheet.start, 3 * end), 3),
      )
      .setIndex(new BufferAttribute(trianglesOf(sheet, 0), 1));
    geometry.computeBoundingBox();
    meshes.set(new Mesh(geometry, BOTH_FACES), sheet.part);
  }
  return meshes;
}

export function pixelsApart(a: Pixel, b: Pixel): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function shifted({ x, y }: Pixel, towards: Pixel, pixels: number): Pixel {
  return { x: x + pixels * towards.x, y: y + pixels * towards.y };
}

/** A scene as the camera sees it at one moment. It takes the model's own coordinates. */
export class Screen {
  readonly scene: Scene;
  readonly width: number;
  readonly height: number;
  readonly pixelSize: number;
  readonly #viewport: Viewport;
  readonly #target: number[];
  readonly #axes: number[][];

  constructor(viewport: Viewport, scene: Scene) {
    const { camera, width, height } = viewport;
    this.scene = scene;
    this.width = width;
    this.height = height;
    this.pixelSize = camera.pose.pixelSize;
    this.#viewport = viewport;
    this.#target = camera.pose.target;
    this.#axes = camera.axes().map((axis) => axis.toArray());
  }

  /** The direction of a unit vector, shortened as far as it points at the viewer. */
  along(vector: ArrayLike<number>): Pixel {
    return { x: this.#component(vector, 0), y: -this.#component(vector, 1) };
  }

  /** Positive if the vector points at the viewer. */
  facing(vector: ArrayLike<number>): number {
    return this.#component(vector, 2);
  }

  project(position: ArrayLike<number>): Pixel {
    const target = this.#target;
    const offset = [position[0] - target[0], position[1] - target[1], (position[2] ?? 0) - target[2]];
    return shifted({ x: this.width / 2, y: this.height / 2 }, this.along(offset), 1 / this.pixelSize);
  }

  /** The point of a plane model under the pixel. */
  unproject({ x, y }: Pixel): number[] {
    const [targetX, targetY] = this.#target;
    return [
      targetX + (x - this.width / 2) * this.pixelSize,
      targetY - (y - this.height / 2) * this.pixelSize,
    ];
  }

  contains({ x, y }: Pixel): boolean {
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  /** The patch, or in 3D the outer side, that is seen at the pixel. */
  partAt(pixel: Pixel): Part | undefined {
    const meshes = cached(pickMeshes, this.scene, () => meshesOf(this.scene));
    const hit = this.#viewport.pick(pixel, [...meshes.keys()]).at(0);
    return hit && meshes.get(hit.object as Mesh);
  }

  #component(vector: ArrayLike<number>, axis: number): number {
    const [x, y, z] = this.#axes[axis];
    return vector[0] * x + vector[1] * y + (vector[2] ?? 0) * z;
  }
}
