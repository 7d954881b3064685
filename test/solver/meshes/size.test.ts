import { describe, expect, it } from 'vitest';
import { evaluateNurbs } from '../../../solver/splines/evaluate.ts';
import { combinations, range } from '../../../solver/splines/tensor.ts';
import { checkText, outputsOf, solveText } from '../../support/models.ts';
import { codesOf, expectClose } from '../../support/numerics.ts';

const SQUARE = 'patch a = rectangle { from: (0, 0), to: (1, 1) }\n';
const countsOf = (text) =>
  checkText(text).mesh!.divisions.map((each) => each.map(({ breaks }) => breaks.length - 1));

/** The largest ratio of an element's edge to the harmonic mean of the size along it. */
function worstRatio({ geometry, divisions }, sizeAt) {
  let worst = 0;
  divisions.forEach((own, patch) => {
    const at = (indices) =>
      evaluateNurbs(
        geometry.patches[patch].nurbs,
        indices.map((index, k) => own[k].breaks[index].value),
      ).position;
    for (const corner of combinations(own.map(({ breaks }) => range(breaks.length)))) {
      corner.forEach((index, k) => {
        if (index === 0) return;
        const [a, b] = [at(corner), at(corner.with(k, index - 1))];
        const length = Math.hypot(...a.map((value, axis) => value - b[axis]));
        const sizes = [0.1, 0.3, 0.5, 0.7, 0.9].map((s) =>
          sizeAt(...a.map((value, axis) => value + s * (b[axis] - value))),
        );
        worst = Math.max(
          worst,
          sizes.reduce((mean, size) => mean + length / size / 5, 0),
        );
      });
    }
  });
  return worst;
}

describe('a constant size', () => {
  const bar = 'patch a = rectangle { from: (0, 0), to: (3, 0.7) }\n';
  it.each([
    ['mesh { size: 0.1 }', [30, 7]],
    ['mesh { size: [1, 0.2] }', [3, 4]],
    ['mesh { size: 1, elements: 2 }', [3, 2]],
    ['mesh { size: 1 } material elastic { E: 1, nu: 0.5 }', [4, 2]],
  ])('%s gives %j', (mesh, counts) => expect(countsOf(bar + mesh)).toEqual([counts]));

  it('cuts each span evenly where the map has a kink', () => {
    const { mesh } = checkText(`mesh { size: 0.5 } patch a {
      degree: [1, 1], knots: [[0, 0, 1, 2, 2], [0, 0, 1, 1]],
      points: [[(0, 0), (1, 0), (21, 0)], [(0, 1), (1, 1), (21, 1)]] }`);
    const { breaks } = mesh!.divisions[0][0];
    expect(breaks).toHaveLength(43);
    expectClose(breaks[1].value, 0.25, 1e-9);
  });

  it('carries over to a matching neighbour', () => {
    const text = `${SQUARE} patch b = rectangle { from: (1, 0), to: (2, 1) } mesh { size: 0.5 } mesh in b { size: 0.2 }`;
    expect(countsOf(text)).toEqual([
      [2, 5],
      [5, 5],
    ]);
  });
});

describe('a varying size', () => {
  const r = (x, y, z = 0) => Math.hypot(x, y, z);
  it.each([
    ['a corner', SQUARE, '0.001 + 0.3 * sqrt(x^2 + y^2)', (x, y) => 0.001 + 0.3 * r(x, y)],
    [
      'a wide ring',
      'patch a = annulus { radii: [1, 1000] }',
      '0.3 * sqrt(x^2 + y^2)',
      (x, y) => 0.3 * r(x, y),
    ],
    [
      'a point inside',
      SQUARE,
      'min(0.1, 0.0002 + 0.2 * sqrt((x - 0.37)^2 + (y - 0.41)^2))',
      (x, y) => Math.min(0.1, 0.0002 + 0.2 * r(x - 0.37, y - 0.41)),
    ],
    ['a slanted line', SQUARE, '0.005 + 0.5 * abs(x - y)', (x, y) => 0.005 + 0.5 * Math.abs(x - y)],
    [
      'a region',
      'patch a = region { outline: [(0, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3)], holes: [circle((3, 0.5), 0.2)] }',
      '0.002 + 0.3 * sqrt((x - 1)^2 + (y - 1)^2)',
      (x, y) => 0.002 + 0.3 * r(x - 1, y - 1),
    ],
    [
      'a cube',
      'patch a = box { from: (0, 0, 0), to: (1, 1, 1) }',
      '0.01 + 0.5 * sqrt(x^2 + y^2 + z^2)',
      (x, y, z) => 0.01 + 0.5 * r(x, y, z),
    ],
  ])('is met towards %s, and not by far', (_name, shape, size, sizeAt) => {
    const worst = worstRatio(checkText(`${shape} mesh { degree: 2, size: ${size} }`).mesh!, sizeAt);
    expect(worst).toBeLessThan(1.1);
    expect(worst).toBeGreaterThan(0.8);
  });

  it('may vanish at a point, but not fall below zero', () => {
    expect(codesOf(checkText(`${SQUARE} mesh { size: 0.5 * sqrt(x^2 + y^2) }`), 'error')).toEqual([]);
    expect(codesOf(checkText(`${SQUARE} mesh { size: x - 0.5 }`), 'error')).toEqual(['mesh-size']);
    expect(codesOf(checkText(`${SQUARE} mesh { size: sqrt(x - 0.5) }`), 'error')).toEqual(['mesh-size']);
    expect(codesOf(checkText(`${SQUARE} mesh { size: 1e-9 }`), 'error')).toEqual(['mesh-too-large']);
  });

  it('is refused where the geometry moves', () => {
    const text =
      'patch a = rectangle { from: (0, 0), to: (1 + t, 1) } mesh { size: 0.1 } material elastic { E: 1, nu: 0 }';
    expect(codesOf(checkText(text), 'error')).toEqual(['mesh-setting']);
  });
});

describe('local refinement', () => {
  const SEAM = '0.018 + 0.8 * abs(x - y)';
  const model = (physics, exact, shape = SQUARE) => `${shape} ${physics} mesh { degree: 2, size: ${SEAM} }
    exact { ${exact} } loads { body: exact }
    boundary held where y == 0 { u: exact } boundary rest where y > 0 { traction: exact }`;

  it.each([
    ['displacement', 'material elastic { E: 1, nu: 0.3 }', ''],
    ['mixed', 'material elastic { E: 1, nu: 0.5 }', ', p: x - y'],
    ['Taylor-Hood', 'material fluid { mu: 1 }', ', p: x - y'],
  ])('keeps a quadratic solution with %s, and its reactions', async (_name, physics, pressure) => {
    const text = model(physics, `u: (x^2 + y^2, -2 * x * y)${pressure}`);
    const { geometry } = checkText(text).mesh!;
    expect(geometry.ties.length).toBeGreaterThan(3);
    const result = await solveText(text);
    const { errors, balance } = result.steps[0];
    expect(errors!.stress.error).toBeLessThan(1e-8 * errors!.stress.exact);
    expect(balance!.mismatch).toBeLessThan(1e-9);
    expect(result.geometry!.patches).toBe(1);
  });

  it('takes far fewer unknowns than grading alone, which is what the other formulations get', () => {
    const elements = (physics) =>
      countsOf(`${SQUARE} ${physics} mesh { degree: 2, size: ${SEAM} }`).reduce(
        (all, [u, v]) => all + u * v,
        0,
      );
    const graded = elements('material fluid { mu: 1 } formulation stream');
    expect(elements('material fluid { mu: 1 }')).toBeLessThan(graded / 2);
  });

  it('keeps one mesh along an interface with a support', async () => {
    const two =
      'patch a = rectangle { from: (0, 0), to: (0.32, 1) } patch b = rectangle { from: (0.32, 0), to: (1, 1) }';
    const { R, moved } =
      await outputsOf(`${two} material elastic { E: 1, nu: 0.3 } mesh { degree: 2, size: ${SEAM} }
      boundary wall on a.u1 { u: (0, 0) } boundary end on b.u1 { force: (0.01, 0) }
      output R = reaction(wall).x output moved = ux at (0.1, 0.4)`);
    expectClose(R, -0.01, 1e-9);
    expect(Math.abs(moved)).toBeLessThan(1e-14);
  });
});

it('makes a region take smaller patches where the size falls steeply', () => {
  const shape =
    'patch a = region { outline: [(0, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3)], holes: [circle((3, 0.5), 0.2)] }';
  const [even, steep] = ['0.3', '0.002 + 0.3 * sqrt((x - 1)^2 + (y - 1)^2)'].map(
    (size) => checkText(`${shape} mesh { size: ${size} }`).summary!,
  );
  expect(steep.patches).toBeGreaterThan(even.patches);
  expectClose(steep.measure, even.measure, 1e-10);
});

it('refuses a size that falls to zero along a whole side', () => {
  expect(codesOf(checkText(`${SQUARE} mesh { size: 0.1 * y }`), 'error')).toEqual(['mesh-too-large']);
});

it('warns of elements so thin that round-off spoils the pressure of a stream function', () => {
  const codesWith = (least) =>
    codesOf(
      checkText(`${SQUARE} material fluid { mu: 1 } formulation stream boundary walls on all { u: (y * (1 - y), 0) }
        mesh { degree: 3, size: ${least} + 0.9 * sqrt((x - 0.7)^2 + (y - 0.4)^2) }`),
      'warning',
    );
  expect(codesWith(1e-3)).not.toContain('round-off');
  expect(codesWith(1e-6)).toContain('round-off');
});
