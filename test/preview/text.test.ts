import { describe, expect, test } from 'vitest';
import { editsFor, freeAxes, snapped, stepFor } from '../../extension/webview/preview/moves.ts';
import { coincidentPoints } from '../../extension/webview/preview/targets.ts';
import { newBoundary } from '../../language-server/preview/new-boundary.ts';
import {
  PREVIEW_REQUEST,
  unpackPreview,
  type PreviewResponse,
} from '../../language-server/preview/protocol.ts';
import { connect } from '../language/client.ts';
import { analyse, applyFix, textAt } from '../language/support.ts';
import { highlighted, PAIR, sceneOf, SQUARE } from './support.ts';

const WRITTEN = `let A = (2, 1)
patch p { degree: 1, points: [[(0, 0), (2, 0)], [(0, 1), A]], weights: [[1, 3], [1, 1]] }
`;

describe('the cursor highlights', () => {
  test.each([
    [PAIR.replace('patch b', 'pat‸ch b'), ['b']],
    [PAIR.replace('(3, 1)', '(3‸, 1)'), ['3,1']],
    [WRITTEN.replace('(2, 0)', '(2, ‸0)'), ['2,0']],
    [WRITTEN.replace('(2, 1)', '(2‸, 1)'), ['2,1']],
    [WRITTEN.replace('[1, 3]', '[1, ‸3]'), ['2,0']],
    [WRITTEN.replace('[(0, 1)', '‸[(0, 1)'), ['0,1', '2,1']],
    ['patch q = quad { corners: [(0, 0), (2, 0), (3‸, 3), (0, 1)] }', ['3,3']],
    [`${PAIR}boundary w on a.v0, b.v‸0 { ux: 0 }`, ['b.v0']],
    [`${PAIR}boundary w on a.v0, b.u1.v1 { ux: ‸0 }`, ['a.v0', 'b.u1.v1']],
    [`${PAIR}boundary w‸ where y == 1`, ['a.v1', 'b.v1']],
    [`${PAIR}boundary w on b.u1 { tract‸`, ['b.u1']],
    [`${PAIR}boundary w on b.‸`, ['b']],
    [`${PAIR}slit a.u1‸, b.u0`, ['a.u1']],
    [`${PAIR}let a = 2\nmesh in b { elements: ‸a }`, ['b']],
    [`${PAIR}boundary w on a.u0\noutput r = integral(1, ‸w)`, ['a.u0']],
    [`${PAIR}output d = ux at (1, 1) - ux at (‸3, 0)`, ['at 3,0']],
    [`${PAIR}material elastic { E: ‸1, nu: 0 }`, []],
  ])('%s', (marked, expected) => {
    expect(highlighted(marked)).toEqual(expected);
  });
});

test('a side leads to its mention, else to the boundary that selects it, else to its patch', () => {
  const text = `${SQUARE}boundary left where x == 0\nboundary right on a.u1`;
  expect(sceneOf(text).sides.map(({ source }) => textAt(text, source))).toEqual(['left', 'a.u1', 'a', 'a']);
});

describe('a drag', () => {
  /** With a pixel of 0.01, so that numbers go in steps of 0.05. */
  function dragged(text: string, from: number[], to: number[]) {
    const scene = sceneOf(text);
    const first = scene.written.findIndex(({ position }) => position.join() === from.join());
    const points = coincidentPoints(scene, first, 1).map((index) => scene.written[index]);
    return applyFix(text, { title: '', edits: editsFor(points, snapped(scene, points, to, 0.01)) });
  }

  test('writes round numbers, and leaves a coordinate that has hardly moved as it was written', () => {
    expect(dragged(WRITTEN, [2, 0], [2.3123, -0.7411])).toBe(WRITTEN.replace('(2, 0)', '(2.3, -0.75)'));
    const text = 'patch q = quad { corners: [(-1.000, /* y */ -0.123), (2, 0), (2, 2), (0, 1)] }';
    expect(dragged(text, [-1, -0.123], [0.31, -0.1])).toBe(text.replace('-1.000', '0.3'));
    expect([1e-9, 0.003, 0.01, 700].map(stepFor)).toEqual([5e-9, 0.01, 0.05, 5000]);
  });

  test('edits a point where its `let` writes it out', () => {
    expect(dragged(WRITTEN, [2, 1], [3, 2])).toBe(WRITTEN.replace('(2, 1)', '(3, 2)'));
  });

  test('moves any corner of a rectangle, and takes a joined patch along', () => {
    expect(dragged(SQUARE, [1, 0], [2, -1])).toContain('from: (0, -1), to: (2, 1)');
    const moved = dragged(PAIR, [1, 1], [1.5, 2]);
    expect(moved).toMatch(/to: \(1\.5, 2\)[^]*from: \(1\.5, 0\), to: \(3, 2\)/);
    expect(sceneOf(moved).sides.filter(({ partner }) => partner)).toHaveLength(2);
  });

  test('never touches a formula', () => {
    const text = 'let h = 1\npatch a = rectangle { from: (0 * h, -h), to: (1, h) }';
    expect(dragged(text, [1, 1], [2, 2])).toBe(text.replace('(1, h)', '(2, h)'));
    expect(freeAxes([sceneOf(text).written[0]])).toEqual([false, false]);
    const solid = sceneOf(SQUARE.replace('}', ', extrude: 1 }'));
    expect(solid.written.flatMap(({ numbers }) => numbers).some(Boolean)).toBe(false);
  });

  test('snaps onto the point of another patch, to all its digits', () => {
    const text = `${SQUARE}patch q = quad { corners: [(2, 0), (3, 0), (3, 1), (sqrt(2), 1 / 3)] }`;
    expect(dragged(text, [1, 1], [1.43, 0.31])).toContain('to: (1.41421356237, 0.333333333333)');
  });
});

test('a new boundary follows the last one, or else comes before the outputs', () => {
  const added = (text: string) => {
    const { place, lead, name } = newBoundary(analyse(text).analysis);
    return applyFix(text, { title: '', edits: [{ source: place, text: `${lead}<${name}>` }] });
  };
  expect(added(`${SQUARE}boundary side1 on a.u0 // held\nmesh { }`)).toContain('// held\n<side2>\nmesh');
  expect(added(`${SQUARE}output o = 1`)).toContain('}\n\n<side1>\noutput');
});

test('the server answers for the current text, sends nothing twice, and tries edits without making them', async () => {
  const { client, type } = await connect();
  const uri = 'untitled:model';
  const ask = (params = {}) => client.sendRequest<PreviewResponse>(PREVIEW_REQUEST, { uri, ...params });
  const centreOf = (response: PreviewResponse) => unpackPreview(response!.packed!).scene!.patches[0].centre;
  expect(await ask()).toBeNull();

  await type(uri, SQUARE);
  const first = await ask();
  const source = unpackPreview(first!.packed!).scene!.written[3].numbers[0];
  expect(centreOf(await ask({ trial: [{ source, text: '4' }] }))).toEqual([2, 0.5]);
  expect(await ask({ known: first!.revision })).toEqual({ version: 1, revision: first!.revision });

  await type(uri, SQUARE.replace('(1, 1)', '(1,'));
  const broken = await ask({ known: first!.revision });
  expect([broken!.version, unpackPreview(broken!.packed!).isStale, centreOf(broken)]).toEqual([
    2,
    true,
    [0.5, 0.5],
  ]);
});
