import { expect, test } from 'vitest';
import { loadModel } from '../../../grammar/lowering/load.ts';
import { memoised, sharingByNumbers } from '../../../solver/cache.ts';
import { checkModel } from '../../../solver/check.ts';
import { constant, field, multiply, subtract, variable } from '../../../solver/expression/build.ts';
import { signatureOf } from '../../../solver/expression/tape.ts';

test('expressions have one signature only if they are written alike', () => {
  const [x, y] = [variable('x'), variable('y')];
  const written = () => [
    [subtract(x, y)],
    [subtract(y, x)],
    [x, y],
    [x, y, x],
    [multiply(Infinity, x)],
    [multiply(NaN, x)],
    [field('x')],
    [field('x', 'y')],
    [field('x', '', true)],
    [constant(1)],
    [constant(1 + Number.EPSILON)],
  ];
  const signatures = written().map(signatureOf);
  expect(new Set(signatures).size).toBe(signatures.length);
  expect(written().map(signatureOf)).toEqual(signatures);
});

test('lists that differ in the last digit are not shared', () => {
  const shared = sharingByNumbers((list: number[]) => [list]);
  const [list, nearly] = [
    [0, 0.5],
    [0, 0.5 + Number.EPSILON],
  ];
  expect(shared(list)).toBe(list);
  expect(shared([...list])).toBe(list);
  expect(shared(nearly)).toBe(nearly);
});

test('a memoised function tells objects apart by identity', () => {
  let runs = 0;
  const count = memoised<(object | number)[], number>(() => ++runs);
  const item = {};
  expect([count(item, 1), count(item, 1), count(item, 2), count({}, 1), count(item)]).toEqual([
    1, 1, 2, 3, 4,
  ]);
});

const squares = (name: string, right = 2) => `patch ${name} = rectangle { from: (0, 0), to: (1, 1) }
patch other = rectangle { from: (1, 0), to: (${right}, 1) }
`;
const geometryOf = (text: string) => checkModel(loadModel(text, {}).model).geometry!;

test('a geometry is kept while its patches are, under their new names and places', () => {
  const before = geometryOf(squares('a'));
  const after = geometryOf(`\n\n${squares('b')}`);
  expect(after.interfaces).toBe(before.interfaces);
  expect(after.patches[0].name).toBe('b');
  expect(after.patches[0].source.line).toBe(before.patches[0].source.line + 2);
  expect(before.patches[0].name).toBe('a');
  expect(geometryOf(`${squares('b')}slit b.u1, other.u0`).interfaces).toEqual([]);
  expect(geometryOf(squares('b', 3)).measure).toBeCloseTo(3, 12);
});
