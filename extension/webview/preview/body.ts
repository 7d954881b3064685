// The three.js objects of a scene: all but its glyphs and its words.
import { extent, range } from 'd3-array';
import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Mesh,
  Points,
  PointsMaterial,
  ShaderMaterial,
  Vector2,
  type Object3D,
} from 'three';
import type { Scene, Sheet, SideView, Stretch } from '../../../language-server/preview/scene.ts';
import { clamp } from '../../../solver/geometry/vectors.ts';
import { partDimension } from '../../../solver/geometry/parts.ts';
import type { Part } from '../../../solver/model/model.ts';
import { theme } from '../shared/theme.ts';
import { lineSegments, toColor, type LineStyle } from '../viewport/objects.ts';
import { palette } from './palette.ts';
import {
  allTriangles,
  gridLines,
  netLines,
  netPositions,
  outlineOf,
  reversedTriangles,
  sheetsOf,
} from './sheets.ts';
import { sketchLines } from './sketches.ts';
import type { Layers } from './view.ts';

export const MESH_LINES = 'mesh lines';
export const TIE_LINES = 'tie lines';

/** How much of what lies behind a solid still shows. */
const BEHIND = 0.3;
/** Each seam is drawn from both its sides. */
const SEAM_OPACITY = 0.2;

/** A wash of colour over the background. With an `opacity`, it hides nothing and nothing hides it. */
function wash(scene: Scene, triangles: Uint32Array, colour: string, opacity?: number): Object3D {
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(scene.surface.positions, 3))
    .setIndex(new BufferAttribute(triangles, 1));
  const { background, isDark } = theme();
  const isSolid = scene.dimension === 3;
  if (isSolid) geometry.computeVertexNormals();
  // The share of the colour on a face that is turned from the light, and on one that faces it.
  const opaque = !isSolid ? [0.14, 0.14] : isDark ? [0.14, 0.46] : [0.48, 0.12];
  const material = new ShaderMaterial({
    side: DoubleSide,
    transparent: opacity !== undefined,
    depthTest: opacity === undefined && isSolid,
    depthWrite: opacity === undefined && isSolid,
    polygonOffset: true,
    polygonOffsetFactor: 1.5,
    polygonOffsetUnits: 2,
    uniforms: {
      background: { value: toColor(background).convertLinearToSRGB() },
      colour: { value: toColor(colour).convertLinearToSRGB() },
      shares: { value: new Vector2().fromArray(opacity === undefined ? opaque : [1, 1]) },
      opacity: { value: opacity ?? 1 },
    },
    vertexShader: /* glsl */ `
      varying float light;
      void main() {
        light = abs(dot(mat3(modelViewMatrix) * normal, vec3(-0.31, 0.52, 0.8)));
        gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
      }`,
    fragmentShader: /* glsl */ `
      uniform vec3 background, colour;
      uniform vec2 shares;
      uniform float opacity;
      varying float light;
      void main() {
        gl_FragColor = vec4(mix(background, colour, mix(shares.x, shares.y, light)), opacity);
      }`,
  });
  return new Mesh(geometry, material);
}

function washOf(scene: Scene, parts: readonly Stretch[], colour: string, opacity?: number): Object3D {
  return wash(scene, allTriangles(parts.flatMap((part) => sheetsOf(scene, part))), colour, opacity);
}

/** In 3D, lines are drawn again faintly where the body hides them. */
export function seenLines({ dimension }: Scene, ends: Float32Array, style: LineStyle): Object3D[] {
  if (ends.length === 0) return [];
  const behind = { ...style, opacity: BEHIND * (style.opacity ?? 1), onTop: true };
  return [style, ...(dimension === 3 ? [behind] : [])].map((each) => lineSegments(ends, each));
}

/** Squares that shrink as they grow many. */
function dots(positions: Float32Array, colour: string, largest: number, showsBehind: boolean): Object3D[] {
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
  const size = clamp(80 / Math.sqrt(positions.length / 3), 2, largest);
  const look = { color: toColor(colour), size, sizeAttenuation: false, transparent: true, depthWrite: false };
  const passes = showsBehind ? [{}, { depthTest: false, opacity: BEHIND }] : [{}];
  return passes.map((pass) => new Points(geometry, new PointsMaterial({ ...look, ...pass })));
}

/** The hidden part of a large net would be a haze. */
function showsNetBehind({ dimension, net }: Scene): boolean {
  return dimension === 3 && net.weights.length <= 200;
}

function sidesOfKind({ sides }: Scene, ...kinds: SideView['kind'][]): Part[] {
  return sides.filter(({ kind }) => kinds.includes(kind)).map(({ part }) => part);
}

/** The patches in 2D, and their outer sides in 3D. */
export function skinOf({ dimension, patches, sides }: Scene): Stretch[] {
  if (dimension === 2) return patches.map((_, patch) => ({ patch, ends: [null, null] }));
  return sides
    .filter(({ kind }) => kind === 'outer' || kind === 'slit')
    .flatMap(({ part, tie }) => tie?.free ?? part);
}

/** Where unlike sides are joined. */
function tiesOf({ sides }: Scene): Stretch[] {
  return sides.flatMap(({ tie }) => (tie?.isDrawn ? tie.covered : []));
}

function faces(scene: Scene, layers: Layers): Object3D[] {
  const colours = palette();
  const isSolid = scene.dimension === 3;
  const isClear = isSolid && (layers.seeThrough || !layers.patches);
  const objects = layers.patches
    ? [washOf(scene, skinOf(scene), colours.patch, isClear ? 0.07 : undefined)]
    : [];
  for (const { parts, role } of isSolid && layers.boundaries ? scene.boundaries : []) {
    const sides = parts.filter((part) => partDimension(part) === 2);
    // At the skin's own depth, and drawn after it.
    objects.push(washOf(scene, sides, colours[role], isClear ? 0.18 : undefined));
  }
  if (isClear && layers.interfaces)
    objects.push(
      washOf(scene, [...sidesOfKind(scene, 'interface'), ...tiesOf(scene)], colours.interface, 0.1),
    );
  if (!isSolid && layers.faults) {
    const folded = scene.surface.sheets.filter(({ part }) => scene.patches[part.patch].isFolded);
    const triangles = Uint32Array.from(folded.flatMap((sheet) => reversedTriangles(scene, sheet)));
    objects.push(wash(scene, triangles, theme().error, 0.45));
  }
  return objects;
}

/** The axis of revolution, in dashes and dots, a little beyond the body. */
function axisLine({ origin, surface }: Scene): Float32Array {
  const [low = 0, high = 0] = extent(surface.positions.filter((_, at) => at % 3 === 1));
  const period = (high - low) / 10;
  const heights = range(-1, 11).flatMap((dash) =>
    [0, 0.65, 0.79, 0.86].map((share) => low + (dash + share) * period),
  );
  return Float32Array.from(heights.flatMap((y) => [-origin[0], y, 0]));
}

function lines(scene: Scene, layers: Layers): Object3D[] {
  const { foreground, background } = theme();
  const colours = palette();
  const skin = skinOf(scene);
  const sheets = skin.flatMap((part) => sheetsOf(scene, part));
  const objects: Object3D[] = [];
  const outline = (parts: readonly Stretch[], style: LineStyle): void => {
    objects.push(lineSegments(outlineOf(scene, parts), style));
  };

  if (scene.isAxisymmetric) objects.push(lineSegments(axisLine(scene), { colour: foreground, opacity: 0.7 }));
  if (layers.mesh) {
    const mesh = lineSegments(gridLines(scene, sheets, 'meshLines'), { colour: foreground });
    objects.push(Object.assign(mesh, { name: MESH_LINES }));
  }
  // A knot line is also a line of the mesh.
  if (layers.knots || layers.mesh) {
    const isMarked = ({ part }: Sheet): boolean =>
      layers.knots && scene.patches[part.patch].region === undefined;
    const plain = layers.mesh ? sheets.filter((sheet) => !isMarked(sheet)) : [];
    objects.push(
      lineSegments(gridLines(scene, sheets.filter(isMarked), 'knotLines'), {
        colour: colours.patch,
        width: 1.3,
      }),
      lineSegments(gridLines(scene, plain, 'knotLines'), { colour: foreground, opacity: 0.22 }),
    );
  }
  if (layers.net) {
    const [ends, style] = [netLines(scene), { colour: colours.net, opacity: 0.7 }];
    objects.push(...(showsNetBehind(scene) ? seenLines(scene, ends, style) : [lineSegments(ends, style)]));
  }
  if (layers.patches) {
    objects.push(
      lineSegments(outlineOf(scene, skin, true), { colour: colours.patch, opacity: SEAM_OPACITY }),
    );
    outline(skin, { colour: foreground, width: 1.3 });
    objects.push(lineSegments(sketchLines(scene), { colour: foreground, width: 1.3 }));
  }
  const joinWidth = scene.patches.filter(({ region }) => region === undefined).length > 40 ? 1.5 : 2.5;
  const ties = outlineOf(scene, tiesOf(scene));
  if (layers.interfaces) {
    outline(sidesOfKind(scene, 'interface'), { colour: colours.interface, width: joinWidth });
    objects.push(lineSegments(ties, { colour: background, width: joinWidth }));
    outline(sidesOfKind(scene, 'slit'), { colour: foreground, width: 5.5 });
    outline(sidesOfKind(scene, 'slit'), { colour: background, width: 3 });
  }
  for (const { parts, role } of layers.boundaries ? scene.boundaries : []) {
    const width = parts.some((part) => partDimension(part) === 1) ? 3 : 2;
    objects.push(...seenLines(scene, outlineOf(scene, parts), { colour: colours[role], width }));
  }
  // Last, since in a solid the rim of a join is also that of the free rest.
  if (layers.interfaces && ties.length > 0) {
    const dashes = lineSegments(ties, { colour: colours.interface, width: joinWidth + 0.5, isDashed: true });
    objects.push(Object.assign(dashes, { name: TIE_LINES }));
  }
  return objects;
}

/** Later objects are drawn over earlier ones, from `first` on. */
export function inOrder(objects: Object3D[], first: number): Object3D[] {
  objects.forEach((object, index) => {
    object.renderOrder = first + index / objects.length;
    object.frustumCulled = false;
  });
  return objects;
}

export function bodyObjects(scene: Scene, layers: Layers): Object3D[] {
  const objects = [...faces(scene, layers), ...lines(scene, layers)];
  if (layers.nodes && scene.nodes.length > 0)
    objects.push(...dots(scene.nodes, theme().foreground, 3.5, scene.dimension === 3));
  if (layers.net) objects.push(...dots(netPositions(scene), palette().net, 6, showsNetBehind(scene)));
  return inOrder(objects, 0);
}

/** Seen even where they lie inside the body or behind it. */
export function highlightObjects(scene: Scene, parts: readonly Stretch[], colour: string): Object3D[] {
  const curves = parts.filter((part) => partDimension(part) === 1);
  const areas = parts.filter((part) => partDimension(part) > 1);
  return [
    washOf(
      scene,
      areas,
      colour,
      parts.some((part) => partDimension(part) === 2 && part.ends.length === 3) ? 0.35 : 0.14,
    ),
    lineSegments(outlineOf(scene, areas), { colour, width: 2, onTop: true }),
    lineSegments(outlineOf(scene, curves), { colour, width: 5, onTop: true }),
  ];
}
