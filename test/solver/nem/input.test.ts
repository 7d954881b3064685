import { expect, test } from 'vitest';
import { checkModel } from '../../../solver/check.ts';
import { checkText, modelOf, outputsOf } from '../../support/models.ts';
import { codesOf, expectClose } from '../../support/numerics.ts';
import { cloud, CRACKED, discretised, listText, SQUARE } from './support.ts';

const ELASTIC = 'material elastic { E: 1, nu: 0.3 }';
const HELD = 'boundary left on a.u0 { u: (0, 0) }';
const QUARTER = 'patch a = annulus { radii: [1, 2], angles: [0, 90 * deg] }';

function withNodes(points, geometry = SQUARE, elements = 4) {
  return `${geometry} ${ELASTIC} ${HELD} mesh { elements: ${elements} } formulation nem { nodes: ${listText(points)} }`;
}

function onlyRemark(text) {
  const { diagnostics } = checkText(text);
  expect(diagnostics).toHaveLength(1);
  return diagnostics[0];
}

test.each([
  ['3D', `patch a = box { from: (0, 0, 0), to: (1, 1, 1) } ${ELASTIC} formulation nem`, 'formulation mixed'],
  ['rubber', `${SQUARE} material neo_hooke { E: 1, nu: 0.3 } formulation nem`, 'formulation mixed'],
  [
    'plasticity',
    `${SQUARE} material plastic { E: 1, nu: 0.3, yield: 1 } formulation nem`,
    'formulation mixed',
  ],
  ['a fluid', `${SQUARE} material fluid { mu: 1 } formulation nem`, 'formulation stokes'],
  [
    'nu = 0.5 without a pressure',
    `${SQUARE} material elastic { E: 1, nu: 0.5 } formulation nem { pressure: none }`,
    'pressure: average',
  ],
  [
    'a second derivative',
    `${SQUARE} ${ELASTIC} formulation nem output d = norm(diff(sxy, x))`,
    'formulation mixed',
  ],
  [
    'a slope of the pressure',
    `${SQUARE} ${ELASTIC} formulation nem output d = diff(szz, x) at (0, 0)`,
    'formulation mixed',
  ],
])('%s is refused with a remedy', (_name, text, remedy) => {
  expect(onlyRemark(`${text} boundary left on a.u0 { ux: 0, uy: 0 }`)).toMatchObject({
    severity: 'error',
    message: expect.stringContaining(remedy),
  });
});

test('`pressure: none` warns of locking in plane strain alone', () => {
  const text = `let plane = strain ${SQUARE} ${HELD}
    material elastic { E: 1, nu: 0.499 } formulation nem { pressure: none, plane: plane }`;
  expect(onlyRemark(text)).toMatchObject({ code: 'will-lock', fixes: [{ edits: [{ text: 'average' }] }] });
  expect(checkText(text, { plane: 'stress' }).diagnostics).toEqual([]);
});

test('a node in a hole is an error at that node', () => {
  const text = withNodes(
    [
      [1.1, 1.1],
      [0.7, 0.7],
      [3, 3],
    ],
    QUARTER,
  );
  expect(onlyRemark(text)).toMatchObject({
    severity: 'error',
    code: 'node-outside',
    point: [0.7, 0.7],
    column: text.indexOf('(0.7') + 1,
    message: expect.stringContaining('2 nodes in all'),
  });
});

test.each([
  ['another', [0.1, 0.2 + 1e-9], 'duplicates node 1'],
  ['one of the mesh', [0.5, 1], 'a node of the mesh'],
])('a node that repeats %s is reported and counted once', (_name, repeat, words) => {
  const text = withNodes([[0.1, 0.2], repeat]);
  expect(onlyRemark(text)).toMatchObject({
    severity: 'warning',
    code: 'duplicate-node',
    message: expect.stringContaining(words),
  });
  expect(checkText(text).unknowns).toBe(checkText(withNodes([[0.1, 0.2]])).unknowns);
});

test.each([
  ['inside', [0.3, 0.4], 3],
  ['on a free side', [1, 0.4], 3],
  ['on a support', [-1, 0.4], 1],
  ['on an interface', [0, 0.4], 3],
  ['on a reversed interface', [0.3, 0], 3],
  ['on a slit', [-0.3, 0], 6],
])('a node %s adds its unknowns', (_name, point, added) => {
  const [without, withIt] = [[[0.7, 0.7]], [[0.7, 0.7], point]].map((points) =>
    checkText(withNodes(points, CRACKED)),
  );
  expect(withIt.diagnostics).toEqual([]);
  expect(withIt.unknowns - without.unknowns).toBe(added);
});

test('listing the nodes of a grid, in any order, gives what the mesh gives', async () => {
  const steps = [-1, -0.5, 0, 0.5, 1];
  const grid = steps.flatMap((y) => steps.map((x) => [-x, y]));
  const load = 'boundary end on a.u1 { traction: (y^2, 1) } output tip = uy at (1, 0.2)';
  const meshed = await outputsOf(`${SQUARE} ${ELASTIC} ${HELD} ${load} mesh { elements: 4 } formulation nem`);
  expectClose((await outputsOf(`${withNodes(grid, SQUARE, 1)} ${load}`)).tip, meshed.tip, 1e-9);
});

test('a node between a chord and its arc is taken in, and one typed on the arc joins it', () => {
  const onArc = [2 * Math.cos(0.1), 2 * Math.sin(0.1)].map((value) => Number(value.toFixed(6)));
  const { nodes, space } = discretised(`${QUARTER} mesh { elements: 1 }`, [[1, 1], [1.2, 1.598], onArc]);
  expect(new Set(space.triangulation.corners).size).toBe(nodes.count);
  expect(nodes.inner[0]).toHaveLength(2);
});

test('sides with too few nodes are reported', () => {
  expect(codesOf(checkText(withNodes([[1.2, 0.5]], QUARTER, 2)), 'warning')).toEqual(['coarse-side']);
  expect(codesOf(checkText(withNodes(cloud(5, 300), SQUARE, 2)), 'warning')).toEqual(['coarse-side']);
  expect(checkText(withNodes(cloud(5, 300), SQUARE, 12)).diagnostics).toEqual([]);
});

test('an outline that encloses nothing asks for more elements', () => {
  const lens = `patch a { degree: [1, 2], points: [[(0, 0), (0, 0)], [(1, -1), (1, 1)], [(2, 0), (2, 0)]] }`;
  const text = `let N = 1 ${lens} ${ELASTIC} ${HELD} formulation nem mesh { elements: N }`;
  expect(onlyRemark(text)).toMatchObject({ severity: 'error', code: 'tangled-outline' });
  expect(checkText(text, { N: 6 }).diagnostics).toEqual([]);
});

test('a quick check does not blame a fine mesh for the faults of its coarse stand-in', () => {
  const plate = (elements) =>
    modelOf(withNodes([[0.25, 0.25]], 'patch a = rectangle { from: (0, 0), to: (1, 1) }', elements));
  expect(codesOf(checkModel(plate(4)), 'warning')).toEqual(['duplicate-node']);
  expect(checkModel(plate(201), { quick: true }).diagnostics).toEqual([]);
});
