import { describe, expect, test } from 'vitest';
import { editsFor, freeAxes, snapped } from '../../extension/webview/preview/moves.ts';
import { outlineOf } from '../../extension/webview/preview/sheets.ts';
import { coincidentPoints, partTarget } from '../../extension/webview/preview/targets.ts';
import type { Analysis } from '../../language-server/analysis.ts';
import { buildPreview } from '../../language-server/preview/preview.ts';
import { selectionFor } from '../../language-server/preview/regions/selections.ts';
import { partMeasure } from '../../solver/geometry/parts.ts';
import { distance } from '../../solver/geometry/vectors.ts';
import { analyse as analysed, applyFix, folderWith } from '../language/support.ts';
import { previewOf, sceneOf } from './support.ts';

const PLATE = `let W = 8
let d = 2
let pin = circle((2, 2), d / 2)
patch plate = region { outline: [(0, 0), (W, 0), arc(4), (W, 4), fillet((0, 4), 0.5)], holes: [pin, slot((5, 1), (5, 3), 0.5)] }
`;

const region = (outline: string, rest = '') => `patch p = region { outline: ${outline}${rest} }\n`;

const edited = (text: string, edits) => applyFix(text, { title: '', edits });

const analysisOf = (text: string, file?: string) => analysed(text, { file }).analysis;

function besideDrawing(shapes: string) {
  const at = folderWith({ 'part.svg': `<svg xmlns="http://www.w3.org/2000/svg">${shapes}</svg>` });
  return (text: string) => analysisOf(text, at('model.iga'));
}

function lengthOf(ends: Float32Array) {
  let length = 0;
  for (let at = 0; at < ends.length; at += 6)
    length += distance(ends.slice(at, at + 3), ends.slice(at + 3, at + 6));
  return length;
}

describe('a region is one part', () => {
  test('with no net, no interfaces, and no word of its patches', () => {
    const scene = sceneOf(`${PLATE}patch far = rectangle { from: (20, 0), to: (21, 1) }`);
    expect(scene.regions).toMatchObject([{ name: 'plate', holes: 2 }]);
    expect(scene.net.weights).toHaveLength(4);
    expect(scene.sides.filter(({ kind }) => kind === 'interface')).toEqual([]);
    const own = scene.sides.filter(({ part }) => scene.patches[part.patch].name === 'plate');
    expect(own.flatMap(({ part }) => partTarget(scene, part).lines).join()).not.toMatch(/\b[uv][01]\b|patch/);
    expect(
      scene.written.filter(({ patch }) => patch !== undefined).map(({ position }) => position[0]),
    ).toEqual([20, 21, 20, 21]);
  });

  test('whose solid has the edges of its outline, the inner corner included', () => {
    const scene = sceneOf(region('[(0, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3)]', ', extrude: 2'));
    const skin = scene.sides.filter(({ kind }) => kind === 'outer').map(({ part }) => part);
    // Each edge is a border of two faces.
    expect(lengthOf(outlineOf(scene, skin)) / 2).toBeCloseTo(2 * 14 + 6 * 2, 4);
  });

  test('and keeps its boundaries beside a patch that is at fault', () => {
    const scene = sceneOf(
      `patch flat = rectangle { from: (0, 0), to: (0, 1) }\n${PLATE}boundary b on plate.pin`,
    );
    expect(lengthOf(outlineOf(scene, scene.boundaries[0].parts))).toBeCloseTo(2 * Math.PI, 2);
  });
});

describe('dragging', () => {
  function dragged(text: string, from: number[], to: number[]) {
    const scene = sceneOf(text);
    const first = scene.written.findIndex(({ position }) => distance(position, from) < 1e-6);
    const points = coincidentPoints(scene, first, 10).map((index) => scene.written[index]);
    return freeAxes(points).includes(true)
      ? edited(text, editsFor(points, snapped(scene, points, to, 0.03)))
      : text;
  }

  test.for([
    ['a corner, through its let', [8, 0], [9.02, -1], ['W = 8', 'W = 9'], ['(W, 0)', '(W, -1)']],
    ['a centre', [2, 2], [2.5, 2], ['(2, 2)', '(2.5, 2)']],
    ['a radius that is half a let', [3, 2], [3.5, 7], ['d = 2', 'd = 3']],
    ['a fillet', [0, 3.5], [0.3, 3], ['4), 0.5)]', '4), 1)]']],
    ['a slot', [4.5, 2], [4.2, 2], ['3), 0.5)', '3), 0.8)']],
    ['an arc', [12 - Math.sqrt(12), 2], [9, 2], ['arc(4)', 'arc(2.5)']],
    [
      'an arc, to the other side and past a half circle',
      [12 - Math.sqrt(12), 2],
      [3, 2],
      ['arc(4)', 'arc(-2)'],
    ],
  ])('%s', ([, from, to, ...changes]) => {
    const expected = changes.reduce((text, [old, now]) => text.replace(old, now), PLATE);
    expect(dragged(PLATE, from, to)).toBe(expected);
    const place = ([x, y]) => [10 - y, 20 + x];
    const placed = (text) => text.replace(/ }\n$/, ', turn: 90 * deg, move: (10, 20) }');
    expect(dragged(placed(PLATE), place(from), place(to))).toBe(placed(expected));
  });

  test.for([
    ['rectangle { from: (0, 0), to: (2, 1)', [9, 22], 'rectangle { from: (0, 0), to: (3, 1.5)'],
    [
      'quad { corners: [(0, 0), (2, 0), (2, 1), (0, 1)]',
      [9, 22],
      'quad { corners: [(0, 0), (2, 0), (3, 1.5), (0, 1)]',
    ],
    ['annulus { radii: [1, 2], center: (2, 1)', [9, 22], 'annulus { radii: [1, 2], center: (3, 1.5)'],
  ])('a turned and moved %s', ([before, from, after]) => {
    const model = (shape) => `patch p = ${shape}, turn: 90 * deg, move: (10, 20) }`;
    expect(dragged(model(before), from, [8.5, 23])).toBe(model(after));
  });

  test('copies have no handles, and those of a solid do not move', () => {
    const holes = ', holes: polar(circle((2, 0), 0.5), 4, (0, 0))';
    const { written } = sceneOf(region('circle((0, 0), 4)', holes));
    expect(written.map(({ position }) => position.join())).toEqual(['0,0', '4,0', '2,0', '2.5,0']);
    const ring = sceneOf(region('circle((4, 0), 1)', ', revolve: 1'));
    expect(ring.written.flatMap(({ numbers }) => numbers)).toEqual([null, null, null]);
  });
});

describe('a boundary on a clicked curve', () => {
  /** For each curve: the text with that boundary, which must take the curve's length. */
  function everyBoundary(text: string, analyse = analysisOf) {
    const analysis = analyse(text);
    return buildPreview(analysis).scene!.curves.map((_, curve) => {
      const selection = selectionFor(analysis, curve)!;
      return `${edited(text, selection.edits)}boundary b ${selection.text}`;
    });
  }

  function measureTaken({ check: { geometry, boundaries } }: Analysis) {
    return boundaries![0].reduce((total, part) => total + partMeasure(geometry!, part), 0);
  }

  const selectionIn = (text: string) => text.split('boundary b ')[1];

  test('goes by a name, and follows a change of dimensions', () => {
    const texts = everyBoundary(PLATE);
    const names = ['line1', 'arc1', 'line1', 'fillet1', 'line1', 'pin', 'hole1'];
    expect(texts.map(selectionIn)).toEqual(names.map((name) => `on plate.${name}`));
    const lengths = texts.map((text) => measureTaken(analysisOf(text.replace('W = 8', 'W = 11'))));
    const expected = [11, (4 * Math.PI) / 3, 10.5, Math.PI / 4, 3.5, 2 * Math.PI, 4 + Math.PI];
    expect(lengths).toEqual(expected.map((length) => expect.closeTo(length, 5)));
  });

  test('takes the same curve of each copy, and the caps of a solid', () => {
    const teeth = region(
      '[(0, -1), (6, -1), (6, 0), repeat([(5, 0), (5, 1), (4, 1), (4, 0)], 2, (-2, 0)), (0, 0)]',
      ', extrude: 1, turn: (1, 0, 0)',
    );
    const texts = everyBoundary(teeth);
    expect(texts.slice(-2).map(selectionIn)).toEqual(['on p.w0', 'on p.w1']);
    expect(measureTaken(analysisOf(texts[4]))).toBeCloseTo(2);
    expect(selectionIn(texts[6])).toMatch(/^where \(0.54\d+ \* y \+ 0.84\d+ \* z\) == 0 and/);
  });

  test('of a drawing is a condition that takes it alone', () => {
    const analyse = besideDrawing(
      '<path d="M0 0 H3 V-1 H5 V0 H8 A2 2 0 0 0 8 -4 H1 Z"/><circle cx="2" cy="-2" r="0.5"/><rect x="6" y="-3" width="1" height="1"/>',
    );
    const texts = everyBoundary('patch p = drawing { file: "part.svg" }\n', analyse);
    expect(texts.map(selectionIn)).toContain('where y == 4');
    expect(texts.map(selectionIn)).toContain('where sqrt((x - 2)^2 + (y - 2)^2) == 0.5');
    const lengths = texts.map((text) => measureTaken(analyse(text))).sort((a, b) => a - b);
    expect(lengths).toEqual(
      [1, 1, 2, 3, 3, Math.PI, 4, Math.sqrt(17), 2 * Math.PI, 7].map((length) => expect.closeTo(length, 4)),
    );
  });
});

describe('an outline that has no layout', () => {
  test.for([
    ['outline-crossing', '[(0, 0), (4, 2), (4, 0), (0, 2)]', 4],
    ['outline-item', '[(0, 0), (4, 0), fillet((4, 2), 5), (0, 2)]', 4],
    ['outline-item', '[(0, 0), (4, 0), arc(0.1), (4, 2), (0, 2)]', 4],
    ['hole-outside', '[(0, 0), (4, 0), (4, 2), (0, 2)], holes: [circle((9, 9), 1)]', 8],
  ])('is drawn with its fault, and can be dragged: %s %s', ([code, outline, curves]) => {
    const { scene, faults, isStale } = previewOf(region(outline), sceneOf(region('circle((0, 0), 1)')));
    expect(isStale).toBe(false);
    expect(faults.find((fault) => fault.code === code)?.point).toHaveLength(2);
    expect(scene!.sketches[0].lines).toHaveLength(curves);
    expect(scene!.written.length).toBeGreaterThanOrEqual(4);
  });

  test('offers each region of a drawing', () => {
    const analyse = besideDrawing('<rect width="2" height="3"/><rect x="5" width="1" height="1"/>');
    const text = 'patch p = drawing { file: "part.svg" }';
    const { choices } = buildPreview(analyse(text)).scene!.sketches[0];
    const areas = choices.map(
      ({ fix }) => buildPreview(analyse(edited(text, fix.edits))).scene!.regions[0].area,
    );
    expect(areas).toEqual([expect.closeTo(6), expect.closeTo(1)]);
  });
});
