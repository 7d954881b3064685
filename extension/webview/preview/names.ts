// The words on the picture, the most important first. Those of a patch appear once it is large enough on the screen.
import type { Scene, SideView } from '../../../language-server/preview/scene.ts';
import { formatNumber } from '../../../solver/diagnostics/wording.ts';
import { DIRECTIONS } from '../../../solver/geometry/geometry.ts';
import { isSamePart, sideNumber } from '../../../solver/geometry/parts.ts';
import { distance } from '../../../solver/geometry/vectors.ts';
import { basisSize } from '../../../solver/splines/basis.ts';
import { product } from '../../../solver/splines/tensor.ts';
import { theme } from '../shared/theme.ts';
import { drawLine } from '../viewport/labels.ts';
import { DIAGONALS, type Caption, type Captions } from './captions.ts';
import { ARROW } from './glyphs.ts';
import { palette } from './palette.ts';
import { shifted, type Screen } from './screen.ts';
import { netPoint } from './sheets.ts';
import {
  boundaryTarget,
  partTarget,
  patchTarget,
  probeTarget,
  regionTarget,
  writtenPatches,
  type Target,
} from './targets.ts';
import type { Layers } from './view.ts';

/** The size in pixels that a patch needs for each sort of word. */
const ROOM = { name: 56, sides: 100, directions: 130, perWeight: 36 };
const DIRECTION_ARROW = 26;
const ON_OR_BESIDE = [0, 1, -1].map((x) => ({ x, y: 0 }));

export interface Canvas {
  context: CanvasRenderingContext2D;
  screen: Screen;
  captions: Captions;
  layers: Layers;
}

function sidesOfPatch({ sides, dimension }: Scene, patch: number): SideView[] {
  return sides.slice(2 * dimension * patch, 2 * dimension * (patch + 1));
}

/** Its mean width in pixels, from how far its sides lie from its centre. */
export function sizeOnScreen({ scene, pixelSize }: Screen, patch: number): number {
  const reaches = sidesOfPatch(scene, patch).map(({ middle }) =>
    distance(middle, scene.patches[patch].centre),
  );
  return (2 * reaches.reduce((total, reach) => total + reach)) / reaches.length / pixelSize;
}

function sideLabel({ part }: SideView): string {
  return `${DIRECTIONS[sideNumber(part) >> 1]}${sideNumber(part) % 2}`;
}

function nameBoundaries({ screen, captions, layers }: Canvas): void {
  const { scene } = screen;
  scene.boundaries.forEach(({ name, anchor, role, glyphs }, index) => {
    if (!anchor) return;
    const hasArrows = glyphs.some(({ kind }) =>
      kind === 'force' ? layers.loads : kind === 'moved' && layers.supports,
    );
    const outwards = screen.along(anchor.normal);
    const isBehind = screen.facing(anchor.normal) < -0.15 && !layers.seeThrough;
    captions.add(isBehind ? `${name} (behind)` : name, screen.project(anchor.position), {
      colour: palette()[role],
      bold: !isBehind,
      beside: { towards: [outwards, ...DIAGONALS], gap: hasArrows ? ARROW + 5 : glyphs.length > 0 ? 18 : 5 },
      target: () => boundaryTarget(scene, index),
    });
  });
}

function nameProbes({ screen, captions }: Canvas): void {
  screen.scene.probes.forEach(({ outputs, position }, index) => {
    const text = outputs.length > 2 ? `${outputs[0]} +${outputs.length - 1}` : outputs.join(', ');
    const target = (): Target => probeTarget(screen.scene, index);
    captions.add(text, screen.project(position), { beside: { towards: DIAGONALS, gap: 10 }, target });
  });
}

/** A side's name stands inside its own patch, so both names of an interface show. */
function namePlanePatch(
  { screen, captions }: Canvas,
  patch: number,
  hasName: boolean,
  hasSides: boolean,
): void {
  const { scene } = screen;
  const { name, centre } = scene.patches[patch];
  if (hasName)
    captions.add(name, screen.project(centre), { bold: true, target: () => patchTarget(scene, patch) });
  for (const side of hasSides ? sidesOfPatch(scene, patch) : []) {
    const inwards = screen.along(side.normal.map((value) => -value));
    const along = { x: -inwards.y, y: inwards.x };
    const caption: Caption = {
      colour: theme().muted,
      beside: { towards: [inwards], gap: 7 },
      target: () => partTarget(scene, side.part),
    };
    // If the middle is taken, it slides along the side.
    [0, 14, -14, 26, -26].some((pixels) =>
      captions.add(sideLabel(side), shifted(screen.project(side.middle), along, pixels), caption),
    );
  }
}

/** The faces that can be seen carry the names: the patch's goes on the one most turned to the viewer. */
function nameSolidPatch(
  { screen, captions }: Canvas,
  patch: number,
  hasName: boolean,
  hasSides: boolean,
): void {
  const { scene } = screen;
  const faces = sidesOfPatch(scene, patch)
    .filter(({ kind, normal }) => kind === 'outer' && screen.facing(normal) > 0.15)
    .sort((a, b) => screen.facing(b.normal) - screen.facing(a.normal));
  let needsName = hasName;
  for (const side of faces) {
    const pixel = screen.project(side.middle);
    const isSeen = (): boolean => isSamePart(screen.partAt(pixel) ?? side.part, side.part);
    const above = { x: pixel.x, y: pixel.y - (hasSides ? 15 : 0) };
    if (hasSides) {
      captions.add(sideLabel(side), pixel, {
        beside: { towards: ON_OR_BESIDE, gap: 10 },
        isSeen,
        target: () => partTarget(scene, side.part),
      });
    }
    needsName &&= !captions.add(scene.patches[patch].name, above, {
      bold: true,
      isSeen,
      target: () => patchTarget(scene, patch),
    });
  }
}

function drawDirections({ context, screen, captions }: Canvas, patch: number): void {
  const { position, directions } = screen.scene.patches[patch].frame;
  const colour = theme().foreground;
  const start = screen.project(position);
  const middles = directions.flatMap((direction, index) => {
    const towards = screen.along(direction);
    const length = Math.hypot(towards.x, towards.y);
    if (length < 0.2) return [];
    const tip = shifted(start, towards, DIRECTION_ARROW);
    const base = shifted(tip, towards, -5 / length);
    const across = { x: -towards.y / length, y: towards.x / length };
    drawLine(context, [start, tip], colour, 1.3);
    drawLine(context, [shifted(base, across, 3), tip, shifted(base, across, -3)], colour, 1.3);
    captions.add(DIRECTIONS[index], tip, { beside: { towards: [towards], gap: 2 } });
    return shifted(start, towards, DIRECTION_ARROW / 2);
  });
  for (const middle of middles) captions.keepClear(middle);
}

/** Only weights other than 1. */
function nameWeights({ screen, captions }: Canvas, patch: number): void {
  const { scene } = screen;
  const { bases, firstPoint, isRational } = scene.patches[patch];
  const count = product(bases.map(basisSize));
  if (!isRational || sizeOnScreen(screen, patch) < ROOM.perWeight * Math.sqrt(count)) return;
  for (let index = firstPoint; index < firstPoint + count; index++) {
    const weight = scene.net.weights[index];
    if (Math.abs(weight - 1) < 1e-9) continue;
    const style = { colour: palette().net, beside: { towards: DIAGONALS, gap: 5 } };
    captions.add(formatNumber(weight, 4), screen.project(netPoint(scene, index)), style);
  }
}

/** A solid's name goes on its face that is most turned to the viewer, among those of one patch. */
function nameRegions({ screen, captions }: Canvas): void {
  const { scene } = screen;
  scene.regions.forEach(({ name, namedPatch }, region) => {
    const faces = sidesOfPatch(scene, namedPatch).filter(
      ({ kind }) => kind === 'outer' && scene.dimension === 3,
    );
    const front = faces.sort((a, b) => screen.facing(b.normal) - screen.facing(a.normal)).at(0);
    captions.add(name, screen.project(front?.middle ?? scene.patches[namedPatch].centre), {
      bold: true,
      beside: { towards: [...ON_OR_BESIDE, ...DIAGONALS], gap: 12 },
      target: () => regionTarget(scene, region),
    });
  });
}

/** The patch in focus comes first, and needs less room for its words. */
export function drawNames(canvas: Canvas, focusedPatch: number | undefined): void {
  const { screen, layers } = canvas;
  const { scene } = screen;
  const patches = writtenPatches(scene);
  const count = patches.length;
  const isChief = (patch: number): boolean => patch === focusedPatch || count === 1;
  const hasRoom = (patch: number, room: number): boolean =>
    sizeOnScreen(screen, patch) >= (isChief(patch) ? room - ROOM.name : room);
  // Directions and weights show through a solid, where those of many patches could not be told apart.
  const hasDetails = (patch: number): boolean => scene.dimension === 2 || isChief(patch);
  const namePatch = scene.dimension === 2 ? namePlanePatch : nameSolidPatch;

  function annotate(patch: number): void {
    if (layers.directions && (hasDetails(patch) || count <= 4) && hasRoom(patch, ROOM.directions))
      drawDirections(canvas, patch);
    namePatch(
      canvas,
      patch,
      layers.patchNames && hasRoom(patch, ROOM.name),
      layers.sideNames && hasRoom(patch, ROOM.sides),
    );
  }

  if (layers.patchNames) nameRegions(canvas);
  patches.filter(isChief).forEach(annotate);
  if (layers.boundaries) nameBoundaries(canvas);
  patches.filter((patch) => !isChief(patch)).forEach(annotate);
  if (layers.probes) nameProbes(canvas);
  for (const patch of layers.weights && layers.net ? patches.filter(hasDetails) : [])
    nameWeights(canvas, patch);
}
