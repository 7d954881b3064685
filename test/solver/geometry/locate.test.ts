import { describe, expect, it } from 'vitest';
import { createLocator } from '../../../solver/geometry/search/locate.ts';
import { combinations } from '../../../solver/splines/tensor.ts';
import { annulus, box, FRAMES, largestGap, mapped, positionAt, quad, sound, written } from './support.ts';

const half = Math.SQRT1_2;
const PATCHES = {
  'a disc': annulus([0, 1]),
  'a thin ring': annulus([1, 1.0001]),
  'a solid sector': annulus([0, 1], [0, 200], { extrude: 2 }),
  'a sheared sliver': quad([0, 0], [1, 0], [2, 0.01], [1.2, 0.01]),
  'a disc with four singular corners': written(
    2,
    [
      [
        [-half, -half],
        [0, -2 * half],
        [half, -half],
      ],
      [
        [-2 * half, 0],
        [0, 0],
        [2 * half, 0],
      ],
      [
        [-half, half],
        [0, 2 * half],
        [half, half],
      ],
    ],
    {
      weights: [
        [1, half, 1],
        [half, 1, half],
        [1, half, 1],
      ],
    },
  ),
  'a corner of repeated points': written(2, [
    [
      [1, 0],
      [1, 0.4],
      [0.4, 1],
      [0, 1],
    ],
    [
      [2.5, 0],
      [2.5, 0.75],
      [0.75, 2.5],
      [0, 2.5],
    ],
    [
      [4, 0],
      [4, 4],
      [4, 4],
      [0, 4],
    ],
  ]),
  'a half ring in one cell': written(
    [1, 3],
    [
      [
        [0, -1],
        [0, -10],
      ],
      [
        [2, -1],
        [20, -10],
      ],
      [
        [2, 1],
        [20, 10],
      ],
      [
        [0, 1],
        [0, 10],
      ],
    ],
    {
      weights: [1, 1 / 3, 1 / 3, 1].map((weight) => [weight, weight]),
    },
  ),
};

describe.each(FRAMES)('in $name', ({ scale, offset }) => {
  it.each(Object.entries(PATCHES))('finds the points of %s', (_, patch) => {
    const geometry = sound([mapped(patch, (at) => at.map((each) => offset + scale * each))]);
    const { nurbs } = geometry.patches[0];
    const locate = createLocator(geometry);
    for (const at of combinations(nurbs.bases.map(() => [0, 1e-5, 0.01, 0.31, 0.5, 0.502, 0.999, 1]))) {
      const target = positionAt(nurbs, at);
      const found = locate(target);
      expect(found).toHaveLength(1);
      expect(largestGap(positionAt(nurbs, found[0].parameters), target)).toBeLessThan(
        1e-11 * scale + 1e-15 * offset,
      );
    }
  });
});

it('takes a boundary point with six decimals, and none that is outside', () => {
  const locate = createLocator(sound([annulus([1, 2])]));
  expect(locate([1.414214, 1.414214])).toEqual([{ patch: 0, parameters: [1, expect.closeTo(0.125, 9)] }]);
  expect(
    [
      [0, 0],
      [1.4144, 1.4144],
      [0.7, 0.7],
      [NaN, 1],
      [Infinity, 0],
    ].flatMap(locate),
  ).toEqual([]);
});

it('gives every patch that holds the point', () => {
  const locate = createLocator(
    sound(
      combinations([
        [0, 1],
        [0, 1],
      ]).map(([x, y]) => box([x, y], [x + 1, y + 1])),
    ),
  );
  expect(
    [
      [1, 1],
      [1, 0.5],
      [1.00002, 0.5],
    ].map((at) => locate(at).map(({ patch }) => patch)),
  ).toEqual([[0, 1, 2, 3], [0, 1], [1]]);
});
