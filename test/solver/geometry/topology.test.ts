import { describe, expect, it } from 'vitest';
import { isOuterSide, outwardNormal, partMeasure, partName } from '../../../solver/geometry/parts.ts';
import { splitAtJoinEnds } from '../../../solver/geometry/pieces/join-ends.ts';
import { uniformBasis, uniteBases } from '../../../solver/splines/knots.ts';
import { refineNurbs } from '../../../solver/splines/refine.ts';
import { combinations, range } from '../../../solver/splines/tensor.ts';
import {
  allTurns,
  annulus,
  box,
  check,
  FRAMES,
  largestGap,
  mapped,
  part,
  positionAt,
  quad,
  sound,
  written,
} from './support.ts';

const refined = (nurbs, ...bases) =>
  refineNurbs(
    nurbs,
    nurbs.bases.map((basis, k) => uniteBases([basis, bases[k] ?? basis])),
  );
const cutAt = (degree, knot) => ({
  degree,
  knots: [0, knot, 1].flatMap((each) => range(each === knot ? 1 : degree + 1).map(() => each)),
});
const LEFT = box([0, 0], [1, 1]);

/** How far apart the two sides of the interfaces are, paired as the interfaces say. */
function widestCrack({ patches, interfaces }) {
  const gaps = interfaces.flatMap(({ first, second, directions, reversed }) =>
    combinations(first.ends.map((end) => (end === null ? [0, 0.21, 0.83] : [end]))).map((at: number[]) => {
      const other = [...second.ends];
      first.ends.forEach((end, k) => {
        if (end === null) other[directions[k]] = reversed[k] ? 1 - at[k] : at[k];
      });
      return largestGap(
        positionAt(patches[first.patch].nurbs, at),
        positionAt(patches[second.patch].nurbs, other),
      );
    }),
  );
  return Math.max(...gaps);
}

describe('interfaces', () => {
  it.each([{}, { extrude: 1 }])('are found in every orientation, between unlike bases: %o', (more) => {
    const inner = refined(annulus([1, 2], [0, 120], more), cutAt(2, 0.5), cutAt(2, 0.3));
    const outer = refined(annulus([2, 3], [0, 120], more), undefined, cutAt(3, 0.1), cutAt(1, 0.7));
    outer.weights = outer.weights.map((weight) => 7 * weight);
    for (const turned of allTurns(outer)) {
      const geometry = sound([inner, turned]);
      expect(geometry.interfaces).toHaveLength(1);
      expect(geometry.measure).toBeCloseTo((8 * Math.PI) / 3, 11);
      expect(widestCrack(geometry)).toBeLessThan(1e-14);
    }
  });

  it('join a ring to itself, and to the ring around it', () => {
    const geometry = sound([annulus([0, 1]), annulus([1, 2])]);
    const names = geometry.interfaces.map(
      ({ first, second }) => `${partName(geometry, first)} ${partName(geometry, second)}`,
    );
    expect(names).toEqual(['a.u1 b.u0', 'a.v0 a.v1', 'b.v0 b.v1']);
    expect(geometry.outerSides.map((side) => partName(geometry, side))).toEqual(['b.u1']);
    expect(geometry.collapses).toEqual([{ part: { patch: 0, ends: [0, null] }, directions: [1] }]);
  });

  it('are closed exactly where six decimals leave them ajar', () => {
    const rounded = (nurbs) => {
      const round = (value) => Number(value.toFixed(6));
      const bases = nurbs.bases.map(({ degree, knots }) => ({ degree, knots: knots.map(round) }));
      return { ...mapped(nurbs, (at) => at.map(round)), bases, weights: nurbs.weights.map(round) };
    };
    const inner = annulus([1, 2], [10, 250]);
    for (const outer of [
      annulus([2, 3], [10, 250]),
      refined(annulus([2, 3], [10, 250]), undefined, cutAt(3, 0.1)),
    ]) {
      for (const turned of allTurns(outer)) {
        const geometry = sound([inner, rounded(turned)]);
        expect(geometry.interfaces).toHaveLength(1);
        expect(widestCrack(geometry)).toBeLessThan(1e-14);
      }
    }
  });

  it('are all found in a grid of boxes', () => {
    const boxes = combinations([range(4), range(3), range(2)]).map(
      (from, at) =>
        allTurns(
          box(
            from,
            from.map((x) => x + 1),
          ),
        )[(at * 7) % 48],
    );
    const { interfaces, outerSides, measure } = sound(boxes);
    expect([interfaces.length, outerSides.length]).toEqual([18 + 16 + 12, 52]);
    expect(measure).toBeCloseTo(24, 12);
  });
});

describe.each(FRAMES)('in $name', ({ scale, offset }) => {
  const [cos, sin] = [Math.cos(0.4), Math.sin(0.4)];
  const placed = (patches, isTurned) =>
    patches.map((nurbs) =>
      mapped(nurbs, ([x, y, ...z]) =>
        (isTurned ? [cos * x - sin * y, sin * x + cos * y, ...z] : [x, y, ...z]).map(
          (each) => offset + scale * each,
        ),
      ),
    );
  const slanted = written(
    [1, 2],
    [
      [
        [1, 0],
        [2, 0],
      ],
      [
        [1, 0.2],
        [2, 0.5],
      ],
      [
        [1, 1],
        [2, 1],
      ],
    ],
  );
  const spiral = written(
    1,
    range(15).map((at) =>
      [1, 2].map((r) => [r + at / 50, 0]).map(([r]) => [r * Math.cos(at / 2), r * Math.sin(at / 2)]),
    ),
  );
  const cusp = written(
    [2, 1],
    [
      [
        [0, 1],
        [0.5, 1],
        [1, 1.3],
      ],
      [
        [0, 2],
        [0.5, 2],
        [1, 2],
      ],
    ],
  );

  it.each([
    ['a T-junction', [box([0, 0], [1, 2]), box([1, 0], [2, 1]), box([1, 1], [2, 2])], 3],
    ['a short overlap of sides', [LEFT, box([1, 0.995], [2, 2])], 4],
    ['a tiny neighbour', [box([0, 0], [1, 100]), box([1, 31], [1.1, 31.1])], 4],
    ['a foil that ends on a wall', [LEFT, box([1, 0.3], [2, 0.30001])], 4],
    ['another parametrisation', [LEFT, slanted], 2],
    ['a pair of rings with different seams', [annulus([1, 2]), annulus([2, 3], [45, 405])], 2],
    ['a pair of crossed beams', [box([0, 2, 0], [9, 2.1, 1]), box([7, 0, 1], [7.1, 9, 2])], 6],
  ])('%s is tied, with patches split where the tie ends', (_, patches, pieces) => {
    for (const isTurned of [false, true]) {
      const split = splitAtJoinEnds(sound(placed(patches, isTurned)));
      expect([split.ties.length, split.patches.length]).toEqual([1, pieces]);
      expect(split.ties[0].banks.flat().filter((side) => isOuterSide(split, side))).toEqual([]);
    }
  });

  it.each([
    ['a near miss', [LEFT, box([1.0001, 0], [2, 1])], 'sides-mismatch', /miss each other/],
    ['a near miss that overlaps', [LEFT, box([0.9999, 0], [2, 1])], 'sides-mismatch', /miss each other/],
    [
      'a corner that is off',
      [LEFT, quad([1, 0], [2, 0], [2, 1], [1.001, 1])],
      'sides-mismatch',
      /miss each other/,
    ],
    [
      'a ring that is not quite closed',
      [annulus([1, 2], [0, 359.98])],
      'sides-mismatch',
      /a.v0 and a.v1 miss/,
    ],
    ['a duplicate', [LEFT, allTurns(LEFT)[5]], 'patches-overlap', /a and b/],
    ['a shifted copy', [LEFT, box([0.9, 0], [2, 1])], 'patches-overlap', /a and b/],
    ['an inclusion without a hole', [LEFT, box([0.1, 0.1], [0.2, 0.2])], 'patches-overlap', /a and b/],
    ['crossed strips', [box([0, 2], [9, 2.1]), box([7, 0], [7.1, 9])], 'patches-overlap', /a and b/],
    ['a spiral', [spiral], 'patches-overlap', /itself/],
  ])('%s is an error', (_, patches, code, message) => {
    for (const isTurned of [false, true]) {
      const { geometry, diagnostics } = check(placed(patches, isTurned));
      expect(geometry).toBeUndefined();
      expect(diagnostics[0]).toMatchObject({
        code,
        message: expect.stringMatching(message),
        point: expect.any(Array),
      });
    }
  });

  it.each([
    ['a foil', [box([0, 0], [1, 1e-6])], 0],
    ['a laminate', [box([0, 0], [1, 1e-6]), box([0, 1e-6], [1, 2e-6]), box([0, 2e-6], [1, 1])], 2],
    ['a thin tube', [annulus([1, 1.00001], undefined, { extrude: 3 })], 1],
    ['a slender wedge', [quad([0, 0], [1, 0], [1, 1e-4], [0, 0])], 0],
    ['a narrow notch', [annulus([0, 1], [0, 358])], 0],
    ['a clear gap', [LEFT, box([1.02, 0], [2, 1])], 0],
  ])('%s is sound', (_, patches, count) => {
    for (const isTurned of [false, true])
      expect(sound(placed(patches, isTurned)).interfaces).toHaveLength(count);
  });

  it.each([
    ['squares that share a corner', [LEFT, box([1, 1], [2, 2])]],
    ['cubes that share an edge', [box([0, 0, 0], [1, 1, 1]), box([1, 1, 0], [2, 2, 1])]],
    ['the sides of a cusp', [LEFT, cusp]],
  ])('%s stay apart, with a warning', (_, patches) => {
    for (const isTurned of [false, true]) {
      const { geometry, diagnostics } = check(placed(patches, isTurned));
      expect(geometry?.interfaces).toEqual([]);
      expect(diagnostics).toMatchObject([{ code: 'corners-unjoined', severity: 'warning' }]);
    }
  });
});

it('warns of an arc that lost its weights', () => {
  const outer = annulus([2, 3], [0, 90]);
  const inner = annulus([1, 2], [0, 90]);
  const { geometry, diagnostics } = check([inner, { ...outer, weights: outer.weights.map(() => 1) }]);
  expect(geometry?.interfaces).toEqual([]);
  expect(diagnostics).toMatchObject([{ code: 'sides-gap', severity: 'warning' }]);
});

describe('slits', () => {
  it('leave sides unjoined and outer', () => {
    expect(sound([LEFT, box([1, 0], [2, 1])], [['b.u0', 'a.u1']]).outerSides).toHaveLength(8);
    expect(sound([annulus([1, 2])], [['a.v0', 'a.v1']]).interfaces).toEqual([]);
    const tee = [box([0, 0], [1, 2]), box([1, 0], [2, 1]), box([1, 1], [2, 2])];
    expect(sound(tee, [['a.u1', 'b.u0', 'c.u0']]).interfaces).toHaveLength(1);
  });

  it('may name one side that doubles back on itself', () => {
    const zipped = mapped(annulus([1, 2]), ([x, y], index) => [x, index % 2 === 0 ? 0 : y]);
    const around = mapped(zipped, ([x, y], index) => [index % 4 === 2 ? x / 2 : x, y]);
    expect(check([around]).diagnostics).toMatchObject([
      { message: expect.stringMatching(/a.u0 doubles back/) },
    ]);
    expect(sound([around], [['a.u0', 'a.u0']]).measure).toBeCloseTo(4 * Math.PI, 10);
  });

  it('are offered as a fix', () => {
    const { diagnostics } = check([LEFT, box([1.0001, 0.5], [2, 2])]);
    expect(diagnostics[0].fixes![0].edits[0].text).toBe('slit a.u1, b.u0\n');
  });

  it.each([[['a.u0', 'b.u1']], [['a.u1', 'a.u1']], [['a.u1.v0', 'b.u0']], [['a.u1', 'b.u0', 'b.v0']]])(
    'must name sides that touch: %j',
    (names) => {
      expect(check([LEFT, box([1, 0], [2, 1])], [names]).codes).toEqual(['slit-apart']);
    },
  );
});

describe('parts', () => {
  it('finds the one collapsed edge of a solid', () => {
    const pinched = mapped(box([0, 0, 0], [1, 1, 1]), (at, index) => (index === 7 ? [1, 1, 0] : at));
    expect(sound([pinched]).collapses).toEqual([{ part: { patch: 0, ends: [1, 1, null] }, directions: [2] }]);
  });

  it('have their length or area', () => {
    const geometry = sound([annulus([0, 2], [0, 90], { extrude: 3 })]);
    const measures = ['a', 'a.u1', 'a.u1.w0', 'a.u1.v0.w1', 'a.u0', 'a.u0.v0'].map((name) =>
      partMeasure(geometry, part(name, 3)),
    );
    expect(largestGap(measures, [3 * Math.PI, 3 * Math.PI, Math.PI, 1, 0, 3])).toBeLessThan(1e-12);
  });

  it('have outward normals in either handedness, and at a singular point', () => {
    for (const turned of [...allTurns(box([-1, -1], [1, 1])), ...allTurns(box([-1, -1, -1], [1, 1, 1]))]) {
      const geometry = sound([turned]);
      for (const side of geometry.outerSides) {
        const at = side.ends.map((end) => end ?? 0.5);
        expect(largestGap(outwardNormal(geometry, side, at), positionAt(turned, at))).toBe(0);
      }
    }
    const sector = sound([annulus([0, 2], [0, 90], { extrude: 3 })]);
    expect(largestGap(outwardNormal(sector, part('a.w1', 3), [0, 0.3, 1]), [0, 0, 1])).toBeLessThan(1e-12);
  });
});

it('joins a ring with a quarter twist, whose two cross directions are one chain', () => {
  const layers = range(13).map((at) => {
    const [around, twist] = [(at * Math.PI) / 6, (at * Math.PI) / 24];
    return [-1, 1].map((b) =>
      [-1, 1].map((a) => {
        const r = 5 + a * Math.cos(twist) - b * Math.sin(twist);
        return [r * Math.cos(around), r * Math.sin(around), a * Math.sin(twist) + b * Math.cos(twist)];
      }),
    );
  });
  const geometry = sound([refined(written(1, layers), cutAt(2, 0.3), uniformBasis(1, 2))]);
  expect(geometry.interfaces).toMatchObject([{ directions: [1, 0, 2] }]);
  expect(widestCrack(geometry)).toBeLessThan(1e-14);
});
