import {
  BufferAttribute,
  BufferGeometry,
  Color,
  LineBasicMaterial,
  LineSegments,
  type Material,
  type Object3D,
  type Plane,
} from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';

export interface LineStyle {
  colour: string;
  /** In CSS pixels. Left out, lines are hairlines, which cost far less. */
  width?: number;
  opacity?: number;
  /** Needs a `width`. The material's `dashScale` is the pixels in a unit of length. */
  isDashed?: boolean;
  /** Drawn over everything, even from behind the body. */
  onTop?: boolean;
  clippingPlanes?: Plane[];
}

/** A theme's colour, without the alpha that three.js would complain of. */
export function toColor(css: string): Color {
  return new Color(css.replace(/^rgba\((.*),[^,]*\)$/, 'rgb($1)'));
}

/** `ends` holds x, y and z of both ends of each segment. */
export function lineSegments(ends: Float32Array, style: LineStyle): Object3D {
  const { colour, width, opacity = 1, onTop = false, isDashed = false, clippingPlanes = null } = style;
  const look = {
    color: toColor(colour),
    opacity,
    transparent: true,
    depthWrite: false,
    depthTest: !onTop,
    clippingPlanes,
  };
  const lines =
    width === undefined || ends.length === 0
      ? new LineSegments(
          new BufferGeometry().setAttribute('position', new BufferAttribute(ends, 3)),
          new LineBasicMaterial(look),
        )
      : new LineSegments2(
          new LineSegmentsGeometry().setPositions(ends),
          new LineMaterial({ ...look, linewidth: width, dashed: isDashed, dashSize: 7, gapSize: 4 }),
        );
  if (isDashed) lines.computeLineDistances();
  lines.frustumCulled = false;
  return lines;
}

/** Gives a group new children, and frees what the old ones held on the graphics card. */
export function replaceChildren(group: Object3D, ...children: Object3D[]): void {
  const retired: Material[] = [];
  group.traverse((object) => {
    const { geometry, material } = object as { geometry?: BufferGeometry; material?: Material };
    geometry?.dispose();
    if (material) retired.push(material);
  });
  group.clear();
  for (const child of children) group.add(child);
  // A shader goes with its last material. Once the new children are drawn, it need not be compiled again.
  requestAnimationFrame(() => requestAnimationFrame(() => retired.forEach((material) => material.dispose())));
}
