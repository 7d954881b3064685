import { expect, test } from 'vitest';
import { checkText, outputsOf } from '../../support/models.ts';
import { flow } from './support.ts';

const SKEW = `
  patch a = quad { corners: [(0, 0), (1, 0), (1.2, 1.5), (0, 1)] }
  boundary floor on a.v0 { u: (0, 0) }`;
const DISC = `
  let c = sqrt(0.5)
  patch a {
    degree: [2, 2]
    points: [[(-c, -c), (0, -2 * c), (c, -c)], [(-2 * c, 0), (0, 0), (2 * c, 0)], [(-c, c), (0, 2 * c), (c, c)]]
    weights: [[1, c, 1], [c, 1, c], [1, c, 1]]
  }`;

function faults(text: string, set = {}) {
  return checkText(text, set).diagnostics.filter(({ severity }) => severity !== 'info');
}

test.each([
  ['a 3D model', 'patch a = box { from: (0, 0, 0), to: (1, 1, 1) }', 'wrong-pair'],
  ['a collapsed side', 'patch a = annulus { radii: [0, 1] }', 'wrong-pair'],
  ['an oblique component', `${SKEW} boundary lid on a.v1 { ux: 1 }`, 'wrong-pair'],
  ['a held point', `${SKEW} boundary pin on a.u1.v1 { uy: 0 }`, 'wrong-pair'],
  ['a singular corner', DISC, 'singular-map'],
])('a Piola pair sends %s to Taylor-Hood, which takes it', (_, text, code) => {
  const found = faults(flow(text), { pair: 'raviart_thomas' });
  expect(found).toMatchObject([{ code, message: expect.stringContaining('taylor_hood') }]);
  expect(found[0].fixes).toHaveLength(1);
  expect(faults(flow(text))).toEqual([]);
});

test.each([
  ['boundary twice on a.v0 { ux: 1 }', 'conflicting-values'],
  ['boundary side on a.u0 { u: (1 / y, 0) }', 'not-finite'],
])('a Piola pair refuses %s', (boundary, code) => {
  expect(faults(flow(`${SKEW} ${boundary}`), { pair: 'nedelec' })).toMatchObject([{ code }]);
});

test.each([
  ['elastic { E: 1, nu: 0.3 }', '', 'mixed'],
  ['neo_hooke { mu: 1, kappa: inf }', '', 'mixed'],
  ['elastic { E: 1, nu: 0.5 }', '{ plane: stress }', 'displacement'],
])('stokes %s %s names the formulation to use', (material, settings, other) => {
  const found = faults(`${SKEW} material ${material} formulation stokes ${settings}`);
  expect(found).toMatchObject([{ code: 'wrong-formulation', message: expect.stringContaining(other) }]);
});

test('the Laplace form warns of two viscosities', () => {
  const text = flow(
    `${SKEW} patch b = rectangle { from: (-1, 0), to: (0, 1) } material fluid in b { mu: 2 }`,
  );
  expect(faults(text, { viscous: 'laplace' })).toMatchObject([{ code: 'laplace-interface' }]);
  expect(faults(text)).toEqual([]);
});

test('psi is refused round a source, and given round a wall', () => {
  const text = (inner: string) =>
    flow(
      `patch a = annulus { radii: [1, 2] } boundary inner on a.u0 { ${inner} } output stream = psi at (2, 0)`,
    );
  expect(faults(text('un: -1'))).toMatchObject([{ code: 'missing-field' }]);
  expect(faults(text('u: (1, 0)'))).toEqual([]);
});

test('a jet that jumps inside an element keeps its flow, or gets a warning', async () => {
  const jet = (pair) => `patch a = rectangle { from: (0, 0), to: (2, 1) } material fluid { mu: 1 }
    formulation stokes { pair: ${pair} } mesh { degree: 2, elements: 4 }
    boundary walls on a.v0, a.v1 { u: (0, 0) } boundary outlet on a.u1
    boundary inlet on a.u0 { u: (if(y > 0.3 and y < 0.62, 1, 0), 0) } output flow = integral(ux, outlet)`;
  expect(faults(jet('taylor_hood')).map(({ code }) => code)).toEqual(['flux-missed']);
  expect((await outputsOf(jet('nedelec'))).flow).toBeCloseTo(0.32, 9);
});

test('a doubled control point in the middle of a side gets a warning', () => {
  const text = `patch a {
      degree: [2, 1]
      points: [[(0, 1), (1, 1), (1, 1), (1, 0)], [(0, 2), (2, 2), (2, 2), (2, 0)]]
    }
    material fluid { mu: 1 } formulation stokes { pair: raviart_thomas } mesh { degree: 2, elements: 2 }`;
  expect(faults(text).map(({ code }) => code)).toEqual(['singular-map']);
});
