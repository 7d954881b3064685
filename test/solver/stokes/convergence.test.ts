import { describe, expect, test } from 'vitest';
import { outputsOf, type Replacements } from '../../support/models.ts';
import { flow, PAIRS } from './support.ts';

const SOLUTION = `
  let pressure = cos(x + y / 2)
  exact { u: curl(sin(x) * cos(0.7 * y) + x * y), p: pressure }
  loads { body: exact }
  output u_error = error(u)
  output grad_error = error(grad(u))
  output p_error = norm(p - pressure - integral(p - pressure) / integral(1))
  output divergence = norm(div(u))`;

/** A ring sector with a C0 line, joined crosswise to a skew, left-handed quadrilateral. */
const CURVED = `
  patch a = annulus { radii: [1, 2], angles: [0, 120 * deg] }
  patch b = quad { corners: [(2, 0), (2.2, -1), (0.6, -1.2), (1, 0)] }`;
const ENCLOSED = flow(`${CURVED} ${SOLUTION} boundary walls on all { u: exact }`);
const OPEN = flow(`${CURVED} ${SOLUTION}
  boundary walls on a.u0, a.u1, b.v0, b.v1, b.u1 { u: exact }
  boundary outlet on a.v1 { traction: exact }`);

async function rates(text: string, set: Replacements, [coarse, fine] = [6, 12]) {
  const [a, b] = [await outputsOf(text, { ...set, N: coarse }), await outputsOf(text, { ...set, N: fine })];
  const rate = (name: string) => Math.log(a[name] / b[name]) / Math.log(fine / coarse);
  return { u: rate('u_error'), grad: rate('grad_error'), p: rate('p_error'), divergence: b.divergence };
}

describe.each(PAIRS)('%s on curved patches', (pair) => {
  test.each([
    ['enclosed, at degree 2', ENCLOSED, { degree: 2, mu: 2 }],
    ['with a traction, at degree 1', OPEN, { degree: 1 }],
    ['in the Laplace form, at continuity 0', OPEN, { degree: 2, continuity: 0, viscous: 'laplace' }],
  ])('has its rate: %s', async (_, text, set) => {
    // The arc raises the degree along itself to 2.
    const order = set.degree + (pair === 'raviart_thomas' ? 0 : 1);
    const found = await rates(text, { ...set, pair });
    expect(found.grad).toBeGreaterThan(order - 0.2);
    expect(found.u).toBeGreaterThan(order + 0.7);
    expect(found.p).toBeGreaterThan(order - 0.2);
    expect(found.divergence < 1e-12).toBe(pair === 'raviart_thomas');
  });

  test('has its rate on a ring that is joined to itself', async () => {
    const text = flow(`patch a = annulus { radii: [1, 2] } ${SOLUTION} boundary walls on all { u: exact }`);
    expect((await rates(text, { pair }, [4, 8])).grad).toBeGreaterThan(pair === 'raviart_thomas' ? 1.9 : 2.7);
  });
});

test.each(['nedelec', 'raviart_thomas'])('%s has its rate across a C1 knot of the map', async (pair) => {
  const text = flow(`${SOLUTION}
    patch a {
      degree: [2, 1]
      points: [[(0, 0), (0.5, 0.2), (1.4, -0.2), (2, 0)], [(0, 1), (0.4, 1.3), (1.6, 1), (2, 1.2)]]
    }
    boundary walls on all { u: exact }`);
  expect((await rates(text, { pair }, [4, 8])).grad).toBeGreaterThan(pair === 'nedelec' ? 2.8 : 1.9);
});

test('the momentum corners keep the rate of the pressure', async () => {
  expect((await rates(ENCLOSED, { pair: 'raviart_thomas', corners: 'momentum' })).p).toBeGreaterThan(2.8);
});

test('the momentum corners satisfy the momentum equation there', async () => {
  const text = flow(`
    patch a = rectangle { from: (0, 0), to: (2, 1) }
    boundary walls on all { u: (0, 0) }
    loads { body: (exp(y), x * y) }
    let misfit = diff(p, x) - div(grad(ux)) - exp(y)
    output near = misfit at (0, 0)
    output far = misfit at (2, 1)
    output mean = integral(p)`);
  const set = { pair: 'raviart_thomas', viscous: 'laplace' };
  for (const value of Object.values(await outputsOf(text, { ...set, corners: 'momentum' })))
    expect(value).toBeCloseTo(0, 9);
  expect(Math.abs((await outputsOf(text, set)).far)).toBeGreaterThan(1e-3);
});

test('Taylor-Hood has its rate on a curved 3D patch', async () => {
  const text = flow(`
    patch a = annulus { radii: [1, 2], angles: [0, 60 * deg], extrude: 1 }
    exact { u: curl((sin(y) * z, cos(z) * x, sin(x + y))), p: x * y * z }
    loads { body: exact }
    boundary walls on a.u0, a.u1, a.v0, a.w0, a.w1 { u: exact }
    boundary outlet on a.v1 { traction: exact }
    output u_error = error(u)
    output grad_error = error(grad(u))
    output p_error = error(p)`);
  const found = await rates(text, { degree: 1 }, [2, 4]);
  expect(found.grad).toBeGreaterThan(1.9);
  expect(found.p).toBeGreaterThan(1.9);
});

test.each([
  [2, 1, 1],
  [1, 0, 2],
  [2, 1, 2],
  [3, 0, 2],
  [4, 3, 3],
])('Raviart-Thomas is stable at degree %i, continuity %i, on %i elements', async (degree, continuity, N) => {
  const text = flow(`patch a = quad { corners: [(0, 0), (1, 0), (1.3, 1), (0, 0.8)] } ${SOLUTION}
    boundary walls on all { u: exact }
    output beta = infsup(seminorm)`);
  const outputs = await outputsOf(text, { pair: 'raviart_thomas', degree, continuity, N });
  expect(outputs.divergence).toBeLessThan(1e-12);
  expect(outputs.beta).toBeGreaterThan(0.2);
  expect(outputs.p_error).toBeLessThan(0.25);
});
