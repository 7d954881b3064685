import { describe, expect, test } from 'vitest';
import { partDimension, partMeasure } from '../../../solver/geometry/parts.ts';
import { checkText } from '../../support/models.ts';

/** The dimension and the measure of what a selection takes, and what is said of it. */
function taken(settings: string, selection: string, lets = '') {
  const { geometry, boundaries, diagnostics } = checkText(
    `${lets}\npatch r = region { ${settings} }\nboundary b ${selection}`,
  );
  const parts = boundaries?.[0] ?? [];
  return {
    dimension: parts.map(partDimension).at(0),
    measure: parts.reduce((sum, part) => sum + partMeasure(geometry!, part), 0),
    faults: diagnostics.filter(({ severity }) => severity !== 'info'),
  };
}

const PLATE = 'outline: [(0, 0), (10, 0), (10, 4), (0, 4)]';
const SLAB = `${PLATE}, extrude: 2`;
const DRILLED = `${SLAB}, holes: circle((5, 2), 1)`;
const STEP = 'outline: [(0, 0), (10, 0), (10, 3), (3, 3), (3, 9), (-2, 9)]';

describe('`where` takes exactly', () => {
  test.each([
    ['x >= 3.3 and y == 4 and z == 2', SLAB, 1, 6.7],
    ['x <= 3 and y == 0 and z == 0', DRILLED, 1, 3],
    ['y == 2 and z == 0 and x >= 2', 'outline: [(1, 0), (3, 0), (3, 2), (1, 2)], revolve: pi / 2', 1, 1],
    ['x == 3.3 and y == 4 and z == 2', SLAB, 0, 1],
    ['y == 5', 'outline: [(0, 0), (10, 0), (10, 4), arc(13), (0, 4)]', 0, 1],
    ['y == 2', 'outline: circle((0, 0), 2), turn: 0.2, extrude: 3', 1, 3],
    ['y >= 2', 'outline: ellipse((0, 0), 3, 2), holes: circle((0.3, 0), 1)', 0, 1],
    ['y == 3', STEP, 1, 7],
    ['y == 3', `${STEP}, extrude: 2`, 2, 14],
    ['y == 0', 'outline: [(0, 0), fillet((10, 0), 0.05), (10, 4), (0, 4)]', 1, 9.95],
  ])('%s of %s', (condition, settings, dimension, measure) => {
    expect(taken(settings, `where ${condition}`)).toEqual({
      dimension,
      measure: expect.closeTo(measure, 8),
      faults: [],
    });
  });
});

test.each([
  ['z == 2 and y == 2', DRILLED, 'split the region'],
  ['z == 2 and x == 7', SLAB, 'split the region'],
  ['z == 2 and x <= 7', SLAB, 'split the region'],
  ['x == 3.3 and y == 4 and z <= 1', SLAB, 'end the sweep'],
  ['y == 4 and x >= 9.999', PLATE, 'put a corner'],
])('`where %s` is refused, whatever the layout', (condition, settings, advice) => {
  expect(taken(settings, `where ${condition}`).faults).toMatchObject([
    { code: 'selection-empty', message: expect.stringContaining(advice) },
  ]);
});

test('the edge between two regions is a true one', () => {
  const other = 'patch q = region { outline: [(10, 0), (12, 0), (12, 4), (10, 4)], extrude: 2 }';
  expect(taken(DRILLED, 'where x == 10 and z == 2', other)).toEqual({
    dimension: 1,
    measure: expect.closeTo(4, 9),
    faults: [],
  });
});

test.each([
  ['x == 0 or x == 10 and y == 0', PLATE],
  ['y == 0 and (x == 0 or x >= 8)', PLATE],
  ['x == 0 or x == 10 and y == 0', SLAB],
  ['x <= 7', SLAB],
])('`where %s` warns of what it leaves out of %s', (condition, settings) => {
  expect(taken(settings, `where ${condition}`).faults).toMatchObject([
    { severity: 'warning', code: 'partly-selected' },
  ]);
});

test('a let called `holes` is `holes_`, and a warning tells where that differs', () => {
  const lets = 'let holes = circle((2, 2), 0.5)';
  const both = `${PLATE}, holes: [holes, circle((6, 2), 1)]`;
  expect(taken(both, 'on r.holes', lets)).toMatchObject({
    measure: expect.closeTo(3 * Math.PI, 6),
    faults: [{ code: 'name-clash' }],
  });
  expect(taken(both, 'on r.holes_', lets)).toMatchObject({ measure: expect.closeTo(Math.PI, 6), faults: [] });
  expect(taken(`${PLATE}, holes: holes`, 'on r.holes', lets).faults).toEqual([]);
});
