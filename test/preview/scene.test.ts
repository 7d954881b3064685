import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { basisCurves } from '../../extension/webview/preview/basis-curves.ts';
import {
  cornerPosition,
  gridLines,
  netLines,
  outlineOf,
  reversedTriangles,
} from '../../extension/webview/preview/sheets.ts';
import { buildPreview } from '../../language-server/preview/preview.ts';
import type { Glyph } from '../../language-server/preview/scene.ts';
import { partName } from '../../solver/geometry/parts.ts';
import { analyse, folderWith, geoPdesSquare } from '../language/support.ts';
import { PAIR, pointsOf, previewOf, sceneOf, SQUARE } from './support.ts';

const RING = 'patch r = annulus { radii: [1, 2], angles: [0, 180 * deg] }\n';

function near(values: number[], digits = 5) {
  return values.map((value) => expect.closeTo(value, digits));
}

describe('the geometry', () => {
  test('sides, knot lines and mesh lines lie on the exact shape', () => {
    const scene = sceneOf(`${RING}mesh { elements: [4, 1] }`);
    const radii = (ends: Float32Array) =>
      new Set(pointsOf(scene, ends).map((point) => Math.hypot(...point).toFixed(5)));
    expect(radii(outlineOf(scene, [{ patch: 0, ends: [1, null] }]))).toEqual(new Set(['2.00000']));
    expect(radii(gridLines(scene, scene.surface.sheets, 'meshLines'))).toEqual(
      new Set(['1.25000', '1.50000', '1.75000']),
    );
    const knotLine = pointsOf(scene, gridLines(scene, scene.surface.sheets, 'knotLines'));
    expect([knotLine[0], knotLine.at(-1)]).toEqual([near([0, 1]), near([0, 2])]);
    expect(Array.from(scene.net.weights.subarray(0, 4))).toEqual(
      near([1, 1, Math.SQRT1_2, Math.SQRT1_2], 12),
    );
    // 2 by 5 points: 5 links along u and 8 along v.
    expect(netLines(scene)).toHaveLength(6 * 13);
  });

  test('a small body far from the origin keeps its digits', () => {
    const scene = sceneOf('patch a = rectangle { from: (1e7, 1e7), to: (1e7 + 0.001, 1e7 + 0.002) }');
    expect(cornerPosition(scene, { patch: 0, ends: [1, 0] })).toEqual(near([1e7 + 0.001, 1e7], 7));
  });

  test("a solid's edges and corners are where their names say", () => {
    const scene = sceneOf('patch a = box { from: (0, 0, 0), to: (1, 2, 3) }');
    expect(cornerPosition(scene, { patch: 0, ends: [1, 0, 1] })).toEqual(near([1, 0, 3]));
    const edge = pointsOf(scene, outlineOf(scene, [{ patch: 0, ends: [null, 1, 0] }]));
    expect([edge[0], edge.at(-1)]).toEqual([near([0, 2, 0]), near([1, 2, 0])]);
    expect(scene.patches[0].frame.directions).toEqual([near([1, 0, 0]), near([0, 1, 0]), near([0, 0, 1])]);
  });

  test('sides are told apart: joined, slit, collapsed and outer', () => {
    const kinds = (text: string) => {
      const scene = sceneOf(text);
      return scene.sides
        .filter(({ kind }) => kind !== 'outer')
        .map(({ part, kind }) => `${partName(scene, part)} ${kind}`);
    };
    expect(kinds(PAIR)).toEqual(['a.u1 interface', 'b.u0 interface']);
    expect(kinds(`${PAIR}slit a.u1, b.u0`)).toEqual(['a.u1 slit', 'b.u0 slit']);
    expect(kinds('patch d = annulus { radii: [0, 1] }')).toEqual([
      'd.u0 collapsed',
      'd.v0 interface',
      'd.v1 interface',
    ]);
  });

  test('a very fine mesh is thinned, and still counted in full', () => {
    const { surface } = sceneOf(`${SQUARE}mesh { elements: 2000 }`);
    expect(surface.isThinned).toBe(true);
    expect(surface.positions.length / 3).toBeLessThan(200_000);
    expect(surface.mesh![0][0].map(({ elements }) => elements)).toEqual([2000, 2000]);
  });

  test('imported patches and boundaries are drawn', () => {
    const at = folderWith({ 'square.txt': geoPdesSquare(2) });
    const { analysis } = analyse('import "square.txt"\nboundary right { ux: 0 }', { file: at('model.iga') });
    const { patches, written, boundaries } = buildPreview(analysis).scene!;
    expect(patches).toMatchObject([{ name: 'p1', centre: [2.5, 0.5] }]);
    expect(written).toEqual([]);
    expect(boundaries[0].anchor!.position).toEqual([3, 0.5]);
  });

  test('the basis is charted over the knots as written', () => {
    const { patches } = sceneOf(`patch a { degree: [2, 1], knots: [[2, 2, 2, 6, 6, 6], [0, 0, 1, 1]]
      points: [[(0, 0), (1, 0), (2, 0)], [(0, 1), (1, 1), (2, 1)]] }`);
    const [first, middle] = basisCurves(patches[0].bases[0], [2, 6]);
    expect(first.length).toBeGreaterThan(20);
    for (const { x, y } of first) expect(y).toBeCloseTo(((6 - x) / 4) ** 2, 6);
    for (const { x, y } of middle) expect(y).toBeCloseTo(((6 - x) * (x - 2)) / 8, 6);
  });
});

describe('supports, loads and points', () => {
  const glyphsOf = (text: string): Glyph[] => sceneOf(text).boundaries.flatMap(({ glyphs }) => glyphs);

  test.each([
    ['u: (0, 0)', 'fixed', [1, 0]],
    ['uy: 0', 'held', [0, 1]],
    ['un: 0', 'held', [1, 0]],
    ['uy: -3', 'moved', [0, -1]],
    ['traction: (3, 4)', 'force', [0.6, 0.8]],
    ['force: (0, -2)', 'force', [0, -1]],
    ['pressure: 5', 'force', [-1, 0]],
    ['spring: 5', 'spring', [1, 0]],
    ['turn: 0', 'fixed', [1, 0]],
    ['rigid: true, turn: 0, force: (0, -2)', 'force', [0, -1]],
    ['pressure: sin(pi * t)', 'force', [-1, 0]],
  ])('%s', (setting, kind, vector) => {
    const glyphs = glyphsOf(`${SQUARE}boundary end on a.u1 { ${setting} }`);
    expect(glyphs.length).toBeGreaterThan(3);
    for (const glyph of glyphs)
      expect(glyph).toMatchObject({ kind, vector: near(vector), normal: near([1, 0]) });
  });

  test.each(['180 * deg', '-180 * deg'])('a pressure pushes on the bore of a ring to %s', (angle) => {
    const glyphs = glyphsOf(`${RING.replace('180 * deg', angle)}boundary bore on r.u0 { pressure: 1 }`);
    expect(glyphs.length).toBeGreaterThan(3);
    for (const { position, vector } of glyphs) expect(vector).toEqual(near(position));
  });

  test.each([
    ['turn: 0.1, u: (0, 0)', 'moved'],
    ['rigid: true, torque: 3', 'force'],
  ])('the arrows of %s run round the centre', (setting, kind) => {
    const glyphs = glyphsOf(`${RING}boundary bore on r.u0 { ${setting}, center: (0, 0) }`);
    expect(glyphs.length).toBeGreaterThan(3);
    for (const glyph of glyphs)
      expect(glyph).toMatchObject({ kind, vector: near([-glyph.position[1], glyph.position[0]]) });
  });

  test('arrows follow a load that varies, or that comes from the exact solution', () => {
    const derived = `material elastic { E: 1, nu: 0 }\nexact { sxx: y, syy: 0, sxy: 0 }`;
    for (const [traction, rest] of [
      ['(y, 0)', ''],
      ['exact', derived],
    ]) {
      const glyphs = glyphsOf(`${SQUARE}boundary end on a.u1 { traction: ${traction} }\n${rest}`);
      const top = glyphs.at(-1)!.position[1];
      for (const { position, vector } of glyphs) expect(vector).toEqual(near([position[1] / top, 0]));
    }
  });

  test('an axisymmetric model has its axis', () => {
    const scenes = ['strain', 'axisymmetric'].map((plane) =>
      sceneOf(`${SQUARE}formulation mixed { plane: ${plane} }`),
    );
    expect(scenes.map(({ isAxisymmetric }) => isAxisymmetric)).toEqual([false, true]);
  });

  test('a body load fills the body, and what is not finite has no arrow', () => {
    const { bodyLoad } = sceneOf(`${SQUARE}loads { body: (0, -sqrt(x - 0.5)) }`);
    expect(bodyLoad.length).toBeGreaterThan(4);
    for (const { position, vector } of bodyLoad)
      expect([position[0] >= 0.5, vector[1] < 0]).toEqual([true, true]);
  });

  test('outputs share the points that they read at', () => {
    const { probes } = sceneOf(`${SQUARE}let A = (1, 1)
      output one = u at A
      output two = ux at (1, 1) - integral(p - p at (0, 0.5))`);
    expect(probes).toMatchObject([
      { outputs: ['one', 'two'], position: [1, 1] },
      { outputs: ['two'], position: [0, 0.5] },
    ]);
  });

  test("a formulation's list of nodes is drawn", () => {
    const scene = sceneOf(`${SQUARE}formulation nem { nodes: [(0.25, 0.5), (0.75, 0.125)] }`);
    expect(pointsOf(scene, scene.nodes)).toEqual([
      [0.25, 0.5],
      [0.75, 0.125],
    ]);
  });
});

describe('a text with faults', () => {
  const FULL = `${PAIR}mesh { elements: 3 }\nboundary wall on a.u0 { u: (0, 0) }\n`;

  test('a folded patch is drawn with its mesh, its neighbour and its boundaries, and the fold is marked', () => {
    const { scene, faults } = previewOf(
      `${FULL}patch c = quad { corners: [(3, 0), (5, 0), (3.2, 0.2), (3, 1)] }`,
    );
    expect(faults).toMatchObject([{ code: 'patch-folded', point: near([3.2, 0.2]) }]);
    expect(scene!.patches.map(({ isFolded }) => isFolded)).toEqual([false, false, true]);
    expect(scene!.surface.sheets.map((sheet) => reversedTriangles(scene!, sheet).length > 0)).toEqual([
      false,
      false,
      true,
    ]);
    expect(scene!.sides.filter(({ partner }) => partner)).toHaveLength(4);
    expect(scene!.surface.mesh![2][0][0].elements).toBe(3);
    expect(scene!.boundaries[0].glyphs).not.toEqual([]);
  });

  test('a patch that cannot be built does not shift the boundaries of those after it', () => {
    const scene = sceneOf(`patch flat = rectangle { from: (5, 5), to: (5, 6) }\n${FULL}`);
    expect(scene.boundaries[0].parts.map((part) => partName(scene, part))).toEqual(['a.u0']);
  });

  test('the last good picture stays while a patch is broken, but not once it is deleted', () => {
    const good = sceneOf(FULL);
    for (const broken of ['(3, ', '(3, nothing)', '(1, 1)']) {
      expect(previewOf(FULL.replace('(3, 1)', broken), good)).toMatchObject({ scene: good, isStale: true });
    }
    const deleted = previewOf(FULL.replace(PAIR, SQUARE) + 'output oops =', good);
    expect([deleted.isStale, deleted.scene!.patches.length]).toEqual([false, 1]);
  });

  test('a new patch that is half typed leaves the others live', () => {
    const { scene, isStale } = previewOf(`${FULL.replace('(3, 1)', '(5, 1)')}patch c = rect`, sceneOf(FULL));
    expect([isStale, scene!.patches[1].centre]).toEqual([false, [3, 0.5]]);
  });

  test('a mesh and a boundary keep their look while they are retyped', () => {
    const good = sceneOf(FULL);
    const { scene } = previewOf(
      FULL.replace('elements: 3', 'elements: ').replace('u: (0, 0)', 'u: (0, '),
      good,
    );
    expect(scene!.surface).toEqual(good.surface);
    expect(scene!.boundaries[0].glyphs).toEqual(good.boundaries[0].glyphs);
  });

  test('a model can be typed from its first letter, and the picture never goes once it is there', () => {
    const text = fs.readFileSync('examples/thick-cylinder.iga', 'utf8').replace(/\/\/.*/g, '');
    let scene;
    for (let end = 0; end <= text.length; end += 5) {
      const next = previewOf(text.slice(0, end), scene).scene;
      if (scene) expect(next?.surface.positions.every(Number.isFinite)).toBe(true);
      scene = next;
    }
    expect(scene!.boundaries.length).toBeGreaterThan(0);
  });
});
