import { expect, test } from 'vitest';
import { analyse } from '../../../solver/linear/direct/symbolic.ts';
import type { Pattern, UnknownLayout } from '../../../solver/linear/matrix.ts';
import { compressGraph } from '../../../solver/linear/ordering/graph.ts';
import { createLayout } from '../../../solver/spaces/layout.ts';
import { elasticity, random } from './systems.ts';

const SIDE = 96;

/** Points of a square grid, each joined to those that `reach` allows along both axes. */
function grid(reach: (a: number, b: number, axis: number) => boolean, withDenseRow = false): Pattern {
  const size = SIDE * SIDE + (withDenseRow ? 1 : 0);
  const line = Array.from({ length: SIDE }, (_, index) => index);
  const near = [0, 1].map((axis) => line.map((a) => line.filter((b) => reach(a, b, axis))));
  const rowStarts = new Int32Array(size + 1);
  const columns: number[] = [];
  for (let row = 0; row < size; row++) {
    for (const i of near[0][Math.floor(row / SIDE)] ?? []) {
      for (const j of near[1][row % SIDE]) if (i * SIDE + j >= row) columns.push(i * SIDE + j);
    }
    if (withDenseRow) columns.push(size - 1);
    rowStarts[row + 1] = columns.length;
  }
  return { size, rowStarts, columns: Int32Array.from(columns) };
}

type Placement = (i: number, j: number) => [patch: number, u: number, v: number];

function flops(pattern: Pattern, place: Placement) {
  const layout: UnknownLayout = createLayout(pattern.size);
  for (let row = 0; row < pattern.size; row++) {
    const [patch, ...position] = place(Math.floor(row / SIDE), row % SIDE);
    layout.patch[row] = patch;
    layout.position.set(position, 3 * row);
  }
  return analyse(compressGraph(pattern, layout.isMultiplier), layout).flops;
}

const quadratic = (a: number, b: number) => Math.abs(a - b) <= 2;
const square = grid(quadratic);
const onePatch: Placement = (i, j) => [0, i, j];
// George, "Nested dissection of a regular finite element mesh": 829/84 n^3 multiplications, for separators n long.
const ideal = 2 * (829 / 84) * (2 * SIDE) ** 3;

test('the components of a control point become one vertex', () => {
  const { matrix, layout } = elasticity(2, 2, 8);
  expect(compressGraph(matrix.pattern, layout.isMultiplier).size).toBe(matrix.pattern.size / 2);
});

test('one patch costs no more than theory says', () => {
  expect(flops(square, onePatch)).toBeLessThan(ideal);
});

const noise = random(2);
test.each<[string, Placement]>([
  ['no positions', () => [0, 0, 0]],
  ['positions that say nothing', () => [0, noise(), noise()]],
  ['positions that are not numbers', () => [0, NaN, NaN]],
  ['scattered nodes on a slant', (i, j) => [0, i + 0.4 * j + noise(), j - 0.4 * i + noise()]],
  ['nine patches', (i, j) => [3 * Math.floor(i / 32) + Math.floor(j / 32), i % 32, j % 32]],
  ['a patch for every few elements', (i, j) => [SIDE * (i >> 2) + (j >> 2), i & 3, j & 3]],
])('%s cost little more', (_name, place) => {
  expect(flops(square, place)).toBeLessThan(1.5 * ideal);
});

test('a closed patch is cut at its seam too', () => {
  const ring = grid((a, b, axis) => quadratic(a, b) || (axis === 0 && Math.abs(a - b) >= SIDE - 2));
  expect(flops(ring, onePatch)).toBeLessThan(2 * ideal);
});

test('cuts follow the interfaces of patches, where they are thinnest', () => {
  const joined = grid((a, b) => quadratic(a, b) && !(Math.min(a, b) < 44 && Math.max(a, b) > 44));
  const fourPatches: Placement = (i, j) => [
    (i > 44 ? 2 : 0) + (j > 44 ? 1 : 0),
    i > 44 ? i - 44 : i,
    j > 44 ? j - 44 : j,
  ];
  expect(flops(joined, fourPatches)).toBeLessThan(0.8 * flops(joined, onePatch));
});

test('thousands of loose unknowns stay apart', () => {
  expect(
    flops(
      grid((a, b) => a === b),
      () => [0, 0, 0],
    ),
  ).toBeLessThan(400 * SIDE ** 2);
});

test('a constraint on every unknown goes last', () => {
  expect(flops(grid(quadratic, true), () => [0, 0, 0])).toBeLessThan(1.1 * flops(square, () => [0, 0, 0]));
});
