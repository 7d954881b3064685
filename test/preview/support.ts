import { focusAt } from '../../extension/webview/preview/targets.ts';
import { sourceOfRange } from '../../grammar/syntax/ranges.ts';
import { buildPreview } from '../../language-server/preview/preview.ts';
import type { Scene } from '../../language-server/preview/scene.ts';
import { partName } from '../../solver/geometry/parts.ts';
import { analyse } from '../language/support.ts';

export const SQUARE = 'patch a = rectangle { from: (0, 0), to: (1, 1) }\n';
export const PAIR = `${SQUARE}patch b = rectangle { from: (1, 0), to: (3, 1) }\n`;

export function previewOf(text: string, earlier?: Scene) {
  return buildPreview(analyse(text).analysis, earlier);
}

export function sceneOf(text: string) {
  return previewOf(text).scene!;
}

/** What the cursor at `‸` highlights: parts by their names, and points and probes by their positions. */
export function highlighted(marked: string) {
  const { analysis, position } = analyse(marked);
  const scene = buildPreview(analysis).scene!;
  const { parts, points, probes } = focusAt(scene.links, sourceOfRange({ start: position, end: position }));
  return [
    ...parts.map((part) => partName(scene, part)),
    ...points.map((index) => scene.written[index].position.join()),
    ...probes.map((index) => `at ${scene.probes[index].position.join()}`),
  ];
}

/** A flat list of x, y and z from the scene's origin, as points of the model. */
export function pointsOf({ origin }: Scene, flat: Float32Array) {
  return Array.from({ length: flat.length / 3 }, (_, index) =>
    origin.map((start, axis) => start + flat[3 * index + axis]),
  );
}
