import { describe, expect, it } from 'vitest';
import { add, apply, power, subtract, variable } from '../../../solver/expression/build.ts';
import { partName } from '../../../solver/geometry/parts.ts';
import { selectParts } from '../../../solver/geometry/search/selection.ts';
import { annulus, box, faultOf, FRAMES, mapped, nextSource, part, sound, written } from './support.ts';

const [nx, ny, nz] = ['nx', 'ny', 'nz'].map(variable);

function where(geometry, condition) {
  const parts = selectParts(geometry, { by: 'condition', condition, source: nextSource() }, { t: 5 });
  return parts.map((each) => partName(geometry, each).slice(2)).join(' ');
}

describe.each(FRAMES)('in $name', ({ scale, offset }) => {
  // Six decimals, as in a file.
  const placed = (nurbs) =>
    sound([mapped(nurbs, (at, index) => at.map((each) => offset + scale * (each + 4e-7 * Math.sin(index))))]);
  const [x, y, z] = ['x', 'y', 'z'].map((name) => apply('/', subtract(variable(name), offset), scale));

  it.each([
    ['x == 0', apply('==', x, 0), 'u0'],
    ['x == t', apply('==', x, variable('t')), 'u1'],
    ['x <= 5', apply('<=', x, 5), 'u0 u1 v0 v1'],
    ['x < 5', apply('<', x, 5), 'u0 v0 v1'],
    ['x <= 4.999', apply('<=', x, 4.999), 'u0'],
    ['x > 0', apply('>', x, 0), 'u1 v0 v1'],
    ['x != 0', apply('!=', x, 0), 'u1 v0 v1'],
    ['x != 2.5', apply('!=', x, 2.5), 'u0 u1 v0 v1'],
    ['not x == 0', apply('not', apply('==', x, 0)), 'u1 v0 v1'],
    ['x == 0 or y == 1', apply('or', apply('==', x, 0), apply('==', y, 1)), 'u0 v1'],
    ['x > 0 and y > 0', apply('and', apply('>', x, 0), apply('>', y, 0)), 'u1 v1'],
    ['abs(y) == 0', apply('==', apply('abs', y), 0), 'v0'],
    ['nx == 1', apply('==', nx, 1), 'u1'],
    ['nx == 0', apply('==', nx, 0), 'v0 v1'],
    ['ny < 0', apply('<', ny, 0), 'v0'],
  ])('%s on a rectangle', (_, condition, sides) => {
    expect(where(placed(box([0, 0], [5, 1])), condition)).toBe(sides);
  });

  it.each([
    ['x^2 + y^2 == 4', apply('==', add(power(x, 2), power(y, 2)), 4), 'u1'],
    ['z == 0', apply('==', z, 0), 'w0'],
    ['nz == 1', apply('==', nz, 1), 'w1'],
    ['nx < 0', apply('<', nx, 0), 'v1'],
  ])('%s on a solid sector', (_, condition, sides) => {
    expect(where(placed(annulus([0, 2], [0, 90], { extrude: 1 })), condition)).toBe(sides);
  });
});

it('tells the two faces of a foil apart', () => {
  expect(where(sound([box([0, 0], [1, 1e-7])]), apply('==', variable('y'), 0))).toBe('v0');
});

it('takes a side with a kink only if all of it fits', () => {
  const bent = sound([
    written(1, [
      [
        [0, 2],
        [2, 2],
        [2, 0],
      ],
      [
        [0, 1],
        [1, 1],
        [1, 0],
      ],
    ]),
  ]);
  const [right, top] = [apply('==', variable('x'), 2), apply('==', variable('y'), 2)];
  expect(where(bent, apply('or', right, top))).toBe('v0');
  expect(faultOf(() => where(bent, right)).code).toBe('selection-empty');
});

it('says so if only an interface fits, which may be named instead', () => {
  const geometry = sound([box([0, 0], [1, 1]), box([1, 0], [2, 1])]);
  expect(faultOf(() => where(geometry, apply('==', variable('x'), 1))).message).toMatch(/interface at a.u1/);
  expect(faultOf(() => where(geometry, apply('==', variable('x'), 2.001))).message).toMatch(/x from 0 to 2/);
  expect(selectParts(geometry, { by: 'parts', parts: [part('a.u1'), part('a.u1')] }, {})).toEqual([
    { patch: 0, ends: [1, null] },
  ]);
  expect(selectParts(geometry, { by: 'all', source: nextSource() }, {})).toHaveLength(6);
});
