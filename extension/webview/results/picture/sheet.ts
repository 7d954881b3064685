import {
  BufferAttribute,
  BufferGeometry,
  Group,
  LineSegments,
  Mesh,
  type Intersection,
  type Plane,
} from 'three';
import type { Samples } from '../../../../solver/results/result.ts';
import { remembered, type Display } from '../display.ts';
import type { Location } from '../sampling/locator.ts';
import { atVertices, type Surface } from '../sampling/surface.ts';
import { ContourMaterial, levelAttribute, type ContourStyle } from './contours.ts';

export interface SheetStyle extends ContourStyle {
  hasElementLines: boolean;
  clippingPlanes: Plane[];
}

/** A surface with its contours and element lines: the body's outside, or a cut through it. */
export class Sheet extends Group {
  readonly mesh = new Mesh(new BufferGeometry(), new ContourMaterial());
  readonly lines = new LineSegments(new BufferGeometry(), this.mesh.material.createLineMaterial());
  #surface?: Surface;

  readonly #connect = remembered((surface: Surface) => {
    for (const [object, indices] of [
      [this.mesh, surface.triangles],
      [this.lines, surface.elementLines],
    ] as const) {
      object.geometry.dispose();
      object.geometry = new BufferGeometry().setIndex(new BufferAttribute(Uint32Array.from(indices), 1));
      object.frustumCulled = false;
    }
  });

  readonly #shape = remembered((surface: Surface, positions: Samples, isShaded: boolean) => {
    this.#setAttribute('position', new BufferAttribute(atVertices(surface, positions, 3), 3));
    this.mesh.geometry.boundingSphere = null;
    if (isShaded) this.mesh.geometry.computeVertexNormals();
  });

  constructor() {
    super();
    this.add(this.mesh, this.lines);
  }

  show(surface: Surface, { positions, values, scale }: Display, style: SheetStyle): void {
    this.#surface = surface;
    this.#connect(surface);

    this.#shape(surface, positions, style.isShaded);
    this.#setAttribute('level', levelAttribute(atVertices(surface, values), scale));
    this.mesh.material.show(scale, style);
    this.mesh.material.clippingPlanes = this.lines.material.clippingPlanes = style.clippingPlanes;
    this.lines.visible = style.hasElementLines;
  }

  #setAttribute(name: string, attribute: BufferAttribute): void {
    for (const { geometry } of [this.mesh, this.lines]) {
      // three.js would not free the buffer of the attribute that is replaced.
      geometry.dispose();
      geometry.setAttribute(name, attribute);
    }
  }

  /** The place in the body at which a ray met the mesh. */
  locate({ face, barycoord }: Intersection): Location | undefined {
    if (!face || !barycoord || !this.#surface) return undefined;
    const { from, to, weights } = this.#surface;
    const vertices = [face.a, face.b, face.c];
    return {
      points: vertices.flatMap((vertex) => [from[vertex], to[vertex]]),
      weights: vertices.flatMap((vertex, corner) =>
        [1 - weights[vertex], weights[vertex]].map((weight) => weight * barycoord.getComponent(corner)),
      ),
    };
  }
}
