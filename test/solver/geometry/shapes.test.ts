import { describe, expect, it } from 'vitest';
import { variable } from '../../../solver/expression/build.ts';
import { buildPatch } from '../../../solver/geometry/build.ts';
import { dimensionOf } from '../../../solver/geometry/shapes/shapes.ts';
import { uniformBasis } from '../../../solver/splines/knots.ts';
import { refineNurbs } from '../../../solver/splines/refine.ts';
import {
  annulus,
  mapped,
  block,
  box,
  check,
  faultOf,
  nextSource,
  point,
  positionAt,
  quad,
  rows,
  shape,
  sound,
  valueOf,
  written,
} from './support.ts';

const STRIP = [
  [
    [0, 0],
    [1, 0],
    [2, 0],
  ],
  [
    [0, 1],
    [1, 1],
    [2, 1],
  ],
];

describe('shapes', () => {
  it.each([
    ['a rectangle', () => box([1, 1], [3, -2]), 6],
    ['a box', () => box([0, 0, 0], [1, 2, 3]), 6],
    ["Cook's membrane", () => quad([0, 0], [48, 44], [48, 60], [0, 44]), 1440],
    ['a ring', () => annulus([1, 2]), 3 * Math.PI],
    ['a disc', () => annulus([0, 2]), 4 * Math.PI],
    ['a clockwise sector', () => annulus([1, 2], [30, -170]), (3 * Math.PI * 200) / 360],
    ['a tube', () => annulus([1, 2], undefined, { extrude: -2, center: point(5, 5) }), 6 * Math.PI],
  ])('%s has its closed-form measure', (_, make, measure) => {
    expect(sound([make()]).measure / measure).toBeCloseTo(1, 12);
  });

  it('measures a square whose weights are extreme', () => {
    const square = written(
      1,
      [
        [
          [0, 0],
          [1, 0],
        ],
        [
          [0, 1],
          [1, 1],
        ],
      ],
      {
        weights: [
          [1, 1000],
          [0.05, 30],
        ],
      },
    );
    expect(sound([square]).measure).toBeCloseTo(1, 10);
  });

  it('uses the fewest arcs, and ends exactly on the axes', () => {
    expect([90, 91, 180, 360].map((to) => annulus([1, 2], [0, to]).weights.length)).toEqual([6, 10, 10, 18]);
    expect(positionAt(annulus([1, 2], [0, 90]), [1, 1])).toEqual([0, 2]);
  });

  it('follows variables', () => {
    const height = { type: 'number', expr: variable('t'), source: nextSource() };
    const definition = {
      name: 'p',
      source: nextSource(),
      shape: block('annulus', { radii: [1, 2], extrude: height }),
    };
    expect(positionAt(buildPatch(definition, { t: 3 }), [0, 0, 1])).toEqual([1, 0, 3]);
  });

  it('knows its dimension before it is built', () => {
    const of = (kind, settings) =>
      dimensionOf({ name: 'p', source: nextSource(), shape: block(kind, settings) });
    expect([of('quad', {}), of('quad', { extrude: 1 }), of('box', {}), of('nurbs', {})]).toEqual([
      2,
      3,
      3,
      undefined,
    ]);
    expect([of('nurbs', { points: rows(STRIP) }), of('nurbs', { points: rows([STRIP]) })]).toEqual([2, 3]);
  });

  it('normalises knots', () => {
    expect(
      written(1, STRIP, {
        knots: [
          [2, 2, 3, 6, 6],
          [0, 1, 2, 3],
        ],
      }).bases.map(({ knots }) => knots),
    ).toEqual([
      [0, 0, 0.25, 1, 1],
      [0, 0, 1, 1],
    ]);
  });
});

describe('faults are marked at their token', () => {
  const unit = [0, 0, 1, 1];
  it.each([
    ['knot-order', 0.5, (bad) => written(1, STRIP, { knots: [[0, 0, 1, bad, 1], unit] })],
    ['knot-order', 0, (bad) => written(1, STRIP, { knots: [[0, 0, bad, 1, 1], unit] })],
    ['knot-count', unit, (bad) => written(1, STRIP, { knots: [bad, unit] })],
    ['patch-dimension', [unit], (bad) => written(1, STRIP, { knots: bad })],
    ['patch-dimension', [1, 1, 1], (bad) => written(bad, STRIP)],
    ['patch-rows', 2, (bad) => written([1, bad], STRIP)],
    [
      'patch-weight',
      0,
      (bad) =>
        written(1, STRIP, {
          weights: [
            [1, 1, 1],
            [1, bad, 1],
          ],
        }),
    ],
    ['patch-rows', [1, 1], (bad) => written(1, STRIP, { weights: [[1, 1, 1], bad] })],
    ['patch-rows', rows([[0, 1]]), (bad) => shape('nurbs', { degree: 1, points: [rows(STRIP[0]), bad] })],
    ['patch-rows', [[]], (bad) => shape('nurbs', { degree: 1, points: bad })],
    ['patch-dimension', point(1, 1, 1), (bad) => shape('rectangle', { from: point(0, 0), to: bad })],
    ['patch-not-finite', point(1, NaN), (bad) => shape('rectangle', { from: point(0, 0), to: bad })],
    ['shape-size', point(1, 0), (bad) => shape('rectangle', { from: point(0, 0), to: bad })],
    ['shape-size', 1, (bad) => shape('annulus', { radii: [2, bad] })],
    ['shape-size', [0, 90], (bad) => shape('annulus', { radii: [1, 2], angles: bad })],
    ['shape-size', 0, (bad) => shape('annulus', { radii: [1, 2], extrude: bad })],
  ])('%s, case %#', (code, culprit, make) => {
    const bad = valueOf(culprit);
    expect(faultOf(() => make(bad))).toMatchObject({ code, line: bad.source.line });
  });

  it('mends a knot vector', () => {
    const fixOf = (knots) =>
      faultOf(() => written(1, STRIP, { knots: [knots, unit] })).fixes![0].edits[0].text;
    expect(fixOf([0, 0.3, 2])).toBe('[0, 0, 0.3, 2, 2]');
    expect(fixOf([0, 0, 1, 0.4, 1])).toBe('[0, 0, 0.4, 1, 1]');
    expect(fixOf(unit)).toBe('[0, 0, 0.5, 1, 1]');
  });
});

describe('an inner knot of full multiplicity', () => {
  const knots = [
    [0, 0, 0.5, 0.5, 1, 1],
    [0, 0, 1, 1],
  ];
  const points = (gap) => [0, 1].map((y) => [0, 1, 1 + gap, 3].map((x) => [x, y]));

  it('is closed where its rows coincide, whatever their scale of weights', () => {
    const closed = written(1, points(0), {
      knots,
      weights: [
        [1, 1, 2, 6],
        [1, 1, 2, 6],
      ],
    });
    expect(closed.bases[0].knots).toEqual([0, 0, 0.5, 1, 1]);
    expect(positionAt(closed, [0.75, 0.5])).toEqual([2.5, 0.5]);
  });

  it('is a fault where they do not', () => {
    expect(faultOf(() => written(1, points(0.01), { knots })).code).toBe('patch-torn');
  });
});

describe('folds', () => {
  it('finds a corner that Gauss points miss, and marks it', () => {
    const { diagnostics } = check([quad([0, 0], [1, 0], [0.48, 0.48], [0, 1])]);
    expect(diagnostics).toMatchObject([{ code: 'patch-folded', point: [0.48, 0.48] }]);
  });

  it('finds a narrow fold between its samples', () => {
    // x' = 3 ((u - 0.37)^2 - depth), which is negative only within 0.01 of u = 0.37.
    const strip = (depth) => {
      const slopes = [0.37 ** 2, -0.37 * 0.63, 0.63 ** 2].map((each) => each - depth);
      const xs = [0, slopes[0], slopes[0] + slopes[1], slopes[0] + slopes[1] + slopes[2]];
      return written(
        [3, 1],
        [0, 1].map((y) => xs.map((x) => [x, y])),
      );
    };
    expect(check([strip(1e-4)]).codes).toEqual(['patch-folded']);
    expect(check([strip(-1e-4)]).codes).toEqual([]);
  });

  it('lets det J touch zero on the boundary', () => {
    expect(sound([quad([0, 0], [1, 0], [0.5, 0.5], [0, 1])]).measure).toBeCloseTo(0.5, 14);
    expect(sound([quad([0, 0], [1, 0], [0.333333, 0.666666], [0, 1])]).collapses).toEqual([]);
  });

  it('takes a straight corner of a fine patch with six decimals for no fold', () => {
    const triangle = quad([0, 0], [1.1, 0], [1.1 / 3, 0.6], [0, 0.9]);
    for (const count of [23, 31, 40]) {
      const fine = refineNurbs(triangle, [uniformBasis(2, count), uniformBasis(2, count)]);
      expect(sound([mapped(fine, (at) => at.map((x) => Number(x.toFixed(6))))]).measure).toBeCloseTo(
        0.495,
        5,
      );
    }
  });

  it('reports every patch, flat ones and those of another dimension too', () => {
    const twisted = quad([0, 0], [2, 0], [0, 1], [2, 1]);
    const { geometry, codes } = check([
      twisted,
      quad([5, 5], [6, 6], [8, 8], [7, 7]),
      box([0, 0, 0], [1, 1, 1]),
    ]);
    expect(geometry).toBeUndefined();
    expect(codes.sort()).toEqual(['patch-dimension', 'patch-flat', 'patch-folded']);
    expect(check([quad([1, 1], [1, 1], [1, 1], [1, 1])]).codes).toEqual(['patch-flat']);
    expect(check([]).codes).toEqual(['no-patches']);
  });
});
