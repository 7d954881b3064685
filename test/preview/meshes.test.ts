import { describe, expect, test } from 'vitest';
import { gridLines, outlineOf, sheetsOf, sideIndex } from '../../extension/webview/preview/sheets.ts';
import { partTarget, patchTarget } from '../../extension/webview/preview/targets.ts';
import type { Scene } from '../../language-server/preview/scene.ts';
import { sideOf } from '../../solver/geometry/parts.ts';
import { distance } from '../../solver/geometry/vectors.ts';
import { checkText } from '../support/models.ts';
import { pointsOf, sceneOf, SQUARE } from './support.ts';

const POST = `patch base = rectangle { from: (0, 0), to: (3, 1) }
patch post = rectangle { from: (1, 1), to: (1.5, 2) }
`;
const TOP = sideOf(0, 2, 1, 1);

function lengthOf(scene: Scene, ends: Float32Array) {
  const points = pointsOf(scene, ends);
  return points.reduce((total, point, at) => total + (at % 2 ? distance(points[at - 1], point) : 0), 0);
}

test('a locally refined patch has each border of an element once, and one outline', () => {
  const text = `${SQUARE}mesh { degree: 2, size: 0.018 + 0.8 * abs(x - y) }`;
  const { geometry, divisions } = checkText(text).mesh!;
  expect(geometry.patches.length).toBeGreaterThan(1);
  // Each inner line belongs to two elements, and the rim of length 4 to one.
  let perimeters = 0;
  geometry.patches.forEach(({ origin: { box } }, piece) => {
    const [columns, rows] = divisions[piece].map(({ breaks }) => breaks.length - 1);
    perimeters += 2 * rows * (box[0][1] - box[0][0]) + 2 * columns * (box[1][1] - box[1][0]);
  });
  const scene = sceneOf(text);
  expect(lengthOf(scene, gridLines(scene, scene.surface.sheets, 'meshLines'))).toBeCloseTo(
    (perimeters - 4) / 2,
    4,
  );
  expect(lengthOf(scene, outlineOf(scene, [{ patch: 0, ends: [null, null] }]))).toBeCloseTo(4, 5);
  expect(patchTarget(scene, 0).lines.at(-1)).toContain(`in ${geometry.patches.length} pieces`);
});

describe('a side that is partly covered', () => {
  test.each([
    ['in a sound model', ''],
    ['in a draft', 'patch bad = annulus { radii: [2, 1 / 0] }'],
  ])('is joined there, and loaded on the rest, %s', (_, fault) => {
    const scene = sceneOf(`${POST}boundary snow on base.v1 { pressure: 1 }\n${fault}`);
    const { tie } = scene.sides[sideIndex(scene, TOP)];
    expect(lengthOf(scene, outlineOf(scene, tie!.covered))).toBeCloseTo(0.5, 5);
    const [{ parts, glyphs }] = scene.boundaries;
    expect(lengthOf(scene, outlineOf(scene, parts))).toBeCloseTo(2.5, 5);
    const places = glyphs.map(({ position: [x] }) => (x < 1 ? 'left' : x > 1.5 ? 'right' : 'under'));
    expect(new Set(places)).toEqual(new Set(['left', 'right']));
    expect(partTarget(scene, TOP).lines).toContain('partly joined to post.v0');
    expect(partTarget(scene, sideOf(1, 2, 1, 0)).lines).toContain('joined to base.v1');
  });

  test('has a condition on just the stretch that it selects', () => {
    const scene = sceneOf(`${POST}boundary snow where y == 1 and x <= 1 { pressure: 1 }`);
    expect(lengthOf(scene, outlineOf(scene, scene.boundaries[0].parts))).toBeCloseTo(1, 5);
  });

  test('of a solid has a free rest with a hole in it', () => {
    const scene = sceneOf(`patch base = box { from: (0, 0, 0), to: (3, 2, 1) }
patch post = box { from: (1, 0.5, 1), to: (2, 1, 2) }
boundary snow on base.w1`);
    const { parts } = scene.boundaries[0];
    expect(parts.flatMap((part) => sheetsOf(scene, part))).toHaveLength(8);
    expect(lengthOf(scene, outlineOf(scene, parts))).toBeCloseTo(10 + 3, 5);
  });
});

test('a side in a wall of bricks names only those that lie on it', () => {
  const brick = (name: string, from: number, to: number, row: number) =>
    `patch ${name} = rectangle { from: (${from}, ${row}), to: (${to}, ${row + 1}) }\n`;
  const scene = sceneOf(
    brick('a', 0, 2, 0) +
      brick('b', 2, 5, 0) +
      brick('c', 0, 1, 1) +
      brick('d', 1, 3, 1) +
      brick('e', 3, 5, 1),
  );
  expect(partTarget(scene, TOP).lines).toContain('joined to c.v0 and d.v0');
});
