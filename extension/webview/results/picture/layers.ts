// The lines and dots that lie over the contours.
import { BufferAttribute, BufferGeometry, Points, ShaderMaterial, type Object3D, type Plane } from 'three';
import type { Frame, Picture, Samples } from '../../../../solver/results/result.ts';
import { theme } from '../../shared/theme.ts';
import { lineSegments } from '../../viewport/objects.ts';
import { hasLayer, remembered, type Display } from '../display.ts';
import { arrows, flowOf, streamlines, toSegments } from '../sampling/flow.ts';
import { cachedBy, pointAt } from '../sampling/grid.ts';
import { isolines, streamLevels } from '../sampling/isolines.ts';
import { locatorOf, positionAt } from '../sampling/locator.ts';
import { atVertices, gatherPoints, outerSurface, type Surface } from '../sampling/surface.ts';
import type { Layer, View } from '../view.ts';

const streamlineEnds = cachedBy((frame: Frame, picture: Picture, positions: Samples): Float32Array => {
  const psi = frame.values.psi as Samples | undefined;
  if (psi && picture.dimension === 2)
    return isolines(outerSurface(picture), positions, psi, streamLevels(psi));
  return toSegments(streamlines(flowOf(picture, positions, frame)));
});

const arrowEnds = cachedBy((frame: Frame, picture: Picture, positions: Samples) =>
  toSegments(arrows(flowOf(picture, positions, frame))),
);

const locateAll = cachedBy((points: Samples, picture: Picture) => {
  const locator = locatorOf(picture.positions, picture);
  return Array.from({ length: points.length / 3 }, (_, index) => locator.locate(pointAt(points, index)));
});

/** Where undeformed points have moved to. Each `group` of them is dropped if one lies outside the body. */
function carried(points: Samples, group: 1 | 2, { picture, positions }: Display): Float32Array {
  if (positions === picture.positions) return Float32Array.from(points);
  const locations = locateAll(points, picture);
  const kept = locations.filter((location, index) => location && locations[group === 2 ? index ^ 1 : index]);
  return Float32Array.from(kept.flatMap((location) => positionAt(location!, positions)));
}

function outlineOf(surface: Surface, positions: Samples): Float32Array {
  return gatherPoints(surface.outline, atVertices(surface, positions, 3));
}

const deformedOutline = remembered(outlineOf);
const undeformedOutline = remembered(outlineOf);

function dots(points: Float32Array): Object3D {
  const diameter = Math.max(2, Math.min(5, 90 / Math.sqrt(points.length / 3))) * devicePixelRatio;
  const material = new ShaderMaterial({
    transparent: true,
    depthTest: false,
    uniforms: { diameter: { value: diameter } },
    vertexShader: /* glsl */ `
      uniform float diameter;
      void main() {
        gl_PointSize = diameter;
        gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
      }`,
    fragmentShader: /* glsl */ `
      void main() {
        float radius = 2.0 * length(gl_PointCoord - 0.5);
        gl_FragColor = vec4(vec3(1.0 - smoothstep(0.45, 0.75, radius)), 1.0 - smoothstep(0.85, 1.1, radius));
      }`,
  });
  const made = new Points(
    new BufferGeometry().setAttribute('position', new BufferAttribute(points, 3)),
    material,
  );
  made.renderOrder = 3;
  return made;
}

export function showsLayer({ picture }: Display, view: View, layer: Layer): boolean {
  return view.layers[layer] && hasLayer(picture, layer);
}

export function layerObjects(
  display: Display,
  view: View,
  clippingPlanes: Plane[],
  cutFace?: Surface,
): Object3D[] {
  const { picture, frame, positions, undeformed } = display;
  const { foreground, muted } = theme();
  const shows = (layer: Layer): boolean => showsLayer(display, view, layer);

  const skin = outerSurface(picture);
  const edge = { colour: foreground, width: 1, opacity: 0.75 };
  const objects = [lineSegments(deformedOutline(skin, positions), { ...edge, clippingPlanes })];
  if (cutFace) objects.push(lineSegments(outlineOf(cutFace, positions), edge));
  if (shows('undeformed') && display.deformation !== 0) {
    objects.push(
      lineSegments(undeformedOutline(skin, undeformed), { colour: muted, width: 1, opacity: 0.6 }),
    );
  }
  const ink = { colour: display.scale.isPale ? '#202020' : '#ffffff', width: 1.1, opacity: 0.8 };
  if (shows('streamlines')) objects.push(lineSegments(streamlineEnds(frame, picture, positions), ink));
  if (shows('arrows'))
    objects.push(lineSegments(arrowEnds(frame, picture, positions), { ...ink, width: 1.4, opacity: 1 }));
  if (picture.cloud && shows('cells')) {
    objects.push(
      lineSegments(carried(picture.cloud.cellEdges, 2, display), { colour: ink.colour, opacity: 0.45 }),
    );
  }
  if (picture.cloud && shows('nodes')) objects.push(dots(carried(picture.cloud.nodes, 1, display)));
  return objects;
}
