import { expect } from 'vitest';
import { checkText, outputsOf } from '../../support/models.ts';
import { rate } from '../../support/numerics.ts';

/** A model of one formulation, with lets for the discretisation. */
export function modelIn(method, text) {
  return `
    let N = 4
    let degree = 3
    let method = ${method}
    let form = symmetric
    let plane = strain
    formulation method { form: form, plane: plane }
    mesh { degree: degree, elements: N }
    ${text}`;
}

/** A quarter ring and a skew, left-handed quadrilateral, joined along y = 0. */
export const CURVED_PAIR = `
  patch a = annulus { radii: [1, 2], angles: [0, 90 * deg] }
  patch b = quad { corners: [(2, -1.2), (2, 0), (1, 0), (0.7, -1)] }`;

/** Each output's order of convergence from N to 2 N elements, and the outputs on the finer mesh. */
export async function convergence(text, N, set = {}) {
  const coarse = await outputsOf(text, { ...set, N });
  const fine = await outputsOf(text, { ...set, N: 2 * N });
  const rates = Object.fromEntries(Object.keys(fine).map((name) => [name, rate(coarse[name], fine[name])]));
  return { rates, fine };
}

/** The one error of a model, which must have this code and match the pattern. */
export function expectRefusal(text, code, pattern, set = {}) {
  const errors = checkText(text, set).diagnostics.filter(({ severity }) => severity === 'error');
  expect(errors.map((each) => each.code)).toEqual([code]);
  expect(errors[0].message).toMatch(pattern);
  return errors[0];
}

/**
 * A placement of the plane: turned, scaled, moved and perhaps mirrored. `point` and `vector` give the text of
 * an image; `Y` is the text of the original y.
 */
export function placement({ angle = 0, scale = 1, shift = 0, mirror = 1 }) {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  const turn = (x, y) => [c * x - s * mirror * y, s * x + c * mirror * y];
  return {
    scale,
    point: (x, y) =>
      `(${turn(x, y)
        .map((value) => shift + scale * value)
        .join()})`,
    vector: (x, y) => `((${x}) * (${turn(1, 0).join()}) + (${y}) * (${turn(0, 1).join()}))`,
    Y: `(${mirror} * (${c} * (y - ${shift}) - ${s} * (x - ${shift})) / ${scale})`,
  };
}

export const PLACEMENTS = {
  turned: { angle: 0.7 },
  mirrored: { mirror: -1 },
  'in microns': { scale: 1e-6 },
  'far from the origin': { shift: 1e5, angle: 2 },
};

/** A curved patch and a straight one, as placed. They meet along a.u1 and b.u0. */
export function placedPair({ point }) {
  const rows = [
    [
      [0, 0],
      [1, -0.3],
      [2, 0],
    ],
    [
      [0, 1],
      [1, 1.4],
      [2, 1.2],
    ],
  ];
  return `
    patch a {
      degree: [2, 1]
      points: [${rows.map((row) => `[${row.map(([x, y]) => point(x, y)).join()}]`).join()}]
      weights: [[1, 0.8, 1], [1, 0.8, 1]]
    }
    patch b = quad { corners: [${point(2, 0)}, ${point(3, 0.2)}, ${point(3, 1)}, ${point(2, 1.2)}] }`;
}
