import { describe, expect, test } from 'vitest';
import { outputsOf, solveText } from '../../support/models.ts';
import { codesOf, expectClose, rate } from '../../support/numerics.ts';
import { cloud, CRACKED, listText, NOTCHED, SQUARE } from './support.ts';

describe('a closed ring under pressure', () => {
  const ring = `
    let N = 8 let nu = 0.3 let plane = strain let pressure = average
    patch ring = annulus { radii: [1, 2] }
    material elastic { E: 1, nu: nu }
    formulation nem { plane: plane, pressure: pressure }
    mesh { elements: N }
    boundary bore on ring.u0 { pressure: 1 }
    output bore = integral(ux * x + uy * y, bore) / (2 * pi)
    output area = integral(1)
    output thinning = integral(ezz) / area`;
  const lame = (nu, plane) => (plane === 'strain' ? ((1 + nu) * (5 - 2 * nu)) / 3 : (5 + 3 * nu) / 3);

  test.each([
    [0.3, 'strain', 'average'],
    [0.5, 'strain', 'average'],
    [0, 'strain', 'average'],
    [-0.4, 'strain', 'sibson'],
    [0.5, 'stress', 'none'],
    [0.3, 'stress', 'nearest'],
  ])('converges to Lamé at nu = %f in plane %s with `%s`', async (nu, plane, pressure) => {
    const coarse = await outputsOf(ring, { nu, plane, pressure, N: 4 });
    const { bore, area, thinning } = await outputsOf(ring, { nu, plane, pressure });
    expect(rate(coarse.bore - lame(nu, plane), bore - lame(nu, plane))).toBeGreaterThan(1.7);
    expectClose(area, 3 * Math.PI, 1e-8);
    expectClose(thinning, plane === 'stress' ? (-2 * nu) / 3 : 0, 0.003, 1);
  });

  test('slides in a sleeve, which leaves it free to turn', async () => {
    const text = `${ring} boundary sleeve on ring.u1 { un: 0 } solve { small_strain: true }`;
    const [coarse, result] = [await outputsOf(text, { N: 4 }), await solveText(text)];
    expect(result.diagnostics.map(({ message }) => message)).toEqual([
      expect.stringContaining('rotating about (0, 0)'),
    ]);
    expect(rate(coarse.bore - 0.6, result.outputs.bore - 0.6)).toBeGreaterThan(1.7);
  });
});

test('a disc with a collapsed centre converges under its own spin', async () => {
  const disc = `
    let N = 4
    patch disc = annulus { radii: [0, 1] }
    material elastic { E: 1, nu: 0.3 } formulation nem { plane: stress } mesh { elements: N }
    loads { body: (x, y) }
    exact { u: 0.7 / 8 * (3.3 - 1.3 * (x^2 + y^2)) * (x, y) }
    output miss = error(u)
    output centre = sxx at (0, 0)`;
  const [coarse, fine] = [await outputsOf(disc), await outputsOf(disc, { N: 8 })];
  // The fan of thin triangles at the centre keeps the rate below 2 on meshes as coarse as these.
  expect(rate(coarse.miss, fine.miss)).toBeGreaterThan(1.5);
  expectClose(fine.centre, 3.3 / 8, 0.02);
});

test('the weight of a curved body is its true weight, and a force on an arc its true total', async () => {
  const { carried } = await outputsOf(`
    patch arch = annulus { radii: [1, 2], angles: [0, pi] }
    material elastic { E: 1, nu: 0.3 } formulation nem mesh { elements: 4 }
    loads { body: (0, -1) }
    boundary foot on arch.v0 { u: (0, 0) }
    boundary top on arch.u1 { force: (0, 1) }
    output carried = reaction(foot).y`);
  expectClose(carried, 1.5 * Math.PI - 1, 1e-7);
});

describe('a linear field', () => {
  const field = `
    material elastic { E: 1, nu: 0.3 }
    exact { u: (x + 2 * y, 3 * x - 0.5 * y) }
    boundary rim on all { u: exact }
    output miss = error(u) / norm(u)`;

  test.each([
    ['a grid', SQUARE, []],
    ['a random cloud', SQUARE, cloud(1, 150)],
    ['a cloud around a crack', CRACKED, cloud(2, 150)],
  ])('is held on %s, to the error of the quadrature', async (_name, geometry, points) => {
    const text = `${geometry} ${field} mesh { elements: 6 } formulation nem { nodes: ${listText([[0.1, 0.1], ...points])} }`;
    expect((await outputsOf(text)).miss).toBeLessThan(5e-3);
  });

  test('is exact wherever it is read, if every node is prescribed', async () => {
    const { miss, rim, corner } = await outputsOf(`
      patch a = annulus { radii: [1, 1.2], angles: [0, 2] } ${field}
      mesh { elements: [1, 3] } formulation nem { pressure: none }
      output rim = uy at (1.2 * cos(0.1), 1.2 * sin(0.1))
      output corner = exy at (1, 0)`);
    expect(miss).toBeLessThan(1e-10);
    expectClose(rim, 3.6 * Math.cos(0.1) - 0.6 * Math.sin(0.1), 1e-9);
    expectClose(corner, 2.5, 1e-8);
  });
});

describe('an opening', () => {
  const pulled = `
    let method = nem let N = 12
    material elastic { E: 1, nu: 0.3 } formulation method mesh { degree: 2, elements: N }`;
  const square = `
    boundary top where y == 1 { traction: (0, 1) }
    boundary bottom where y == -1 { traction: (0, -1) }
    output gap = uy at (-1, 0.01) - uy at (-1, -0.01)`;
  const notch = `
    boundary held on a.v1 { u: (0, 0) }
    boundary end on a.v0 { force: (0, 1) }
    output gap = integral(uy, end)`;
  const ring = `
    patch a = annulus { radii: [1, 2] } slit a.v0, a.v1
    boundary held on a.v0 { u: (0, 0) }
    boundary end on a.v1 { force: (0, -1) }
    output gap = integral(uy, end) - integral(uy, held)`;
  const curved = `
    patch a = annulus { radii: [1, 2], angles: [0, 1] } patch b = annulus { radii: [2, 3], angles: [0, 1] }
    patch c = annulus { radii: [1, 2], angles: [1, 2] } patch d = annulus { radii: [2, 3], angles: [1, 2] }
    slit a.u1, b.u0
    boundary held on c.v1, d.v1 { u: (0, 0) }
    boundary inner on a.u1 { pressure: 1 }
    boundary outer on b.u0 { pressure: 1 }
    output gap = integral(ux * nx + uy * ny, inner) + integral(ux * nx + uy * ny, outer)`;

  test.each([
    ['a slit between patches', CRACKED + square],
    ['a narrow notch', NOTCHED + notch],
    ['a ring slit from itself', ring],
    ['a curved slit', curved],
  ])('in %s is as wide as with splines', async (_name, body) => {
    const [nem, splines] = [
      await outputsOf(pulled + body),
      await outputsOf(pulled + body, { method: 'displacement' }),
    ];
    expectClose(nem.gap, splines.gap, 0.07);
  });
});

test.each([
  ['bar', 'rectangle { from: (0, 0), to: (1, 30) }', 'ux: 0', 'traction: (0, 1)', 30],
  [
    'arc',
    'annulus { radii: [1, 1.05], angles: [0, 90 * deg] }',
    'pressure: 1',
    'ux: 0',
    2.1025 / 0.1025 + 0.3,
  ],
])(
  'a slender %s on nodes that are far apart lengthwise is not too soft',
  async (_name, shape, u0, v1, exact) => {
    const { reach } = await outputsOf(`
    patch a = ${shape}
    material elastic { E: 1, nu: 0.3 } formulation nem { plane: stress } mesh { elements: [4, 12] }
    boundary foot on a.v0 { uy: 0 }
    boundary side on a.u0 { ${u0} }
    boundary end on a.v1 { ${v1} }
    output reach = integral(uy, end) / integral(1, end)`);
    expectClose(reach, exact, 0.03);
  },
);

test('two materials have a strain and a pressure each, up to their interface', async () => {
  const { stretch, soft, stiff } = await outputsOf(`
    patch a = rectangle { from: (0, 0), to: (1, 1) }
    patch b = quad { corners: [(3, 1), (1, 1), (1, 0), (3, 0)] }
    material elastic in a { mu: 1, lambda: 2 }
    material elastic in b { mu: 4, lambda: 2 }
    formulation nem mesh { elements: 6 }
    boundary left on a.u0 { ux: 0 }
    boundary sides where y == 0 or y == 1 { uy: 0 }
    boundary right where x == 3 { traction: (1, 0) }
    output stretch = ux at (3, 0.4)
    output soft = syy at (0.999, 0.45)
    output stiff = syy at (1.001, 0.45)`);
  expectClose(stretch, 1 / 4 + 2 / 10, 0.003);
  expectClose(soft, 2 / 4, 0.03);
  expectClose(stiff, 2 / 10, 0.03);
});

test('an enclosed incompressible body gets a pressure of zero mean, which converges once stabilised', async () => {
  const text = `
    let N = 8 ${SQUARE}
    material elastic { mu: 1, nu: 0.5 } formulation nem { stabilisation: 0.01 } mesh { elements: N }
    exact { u: curl((1 - x^2)^2 * (1 - y^2)^2), p: 10 * x * y }
    loads { body: exact }
    boundary walls on all { u: (0, 0) }
    output miss = error(p)
    output mean = integral(p)`;
  const [coarse, fine] = [await outputsOf(text), await outputsOf(text, { N: 16 })];
  expect(rate(coarse.miss, fine.miss)).toBeGreaterThan(1);
  expectClose(fine.mean, 0, 1e-3, 1);
});

test('a rigid motion of rubber raises no alarm about its pressure', async () => {
  const result = await solveText(`${SQUARE}
    material elastic { E: 1, nu: 0.5 } formulation nem mesh { elements: 5 }
    boundary left on a.u0 { u: (1 - y, 2 + x) }
    solve { small_strain: true }
    output far = uy at (1, 0.3)`);
  expect(codesOf(result, 'warning')).toEqual([]);
  expectClose(result.outputs.far, 3, 1e-9);
});

describe('the result does not change', () => {
  const beam = (patches) => `
    let size = 1 let E = 1 let turn = 0 let mirror = 1 let shift = 0 let N = 12
    let ex = (cos(turn), sin(turn)) let ey = mirror * (-sin(turn), cos(turn))
    let O = (shift, -2 * shift) let X = size * ex let Y = size * ey
    ${patches}
    material elastic { E: E, nu: 0.4999 } formulation nem mesh { elements: [N, 4] }
    boundary root on a.u0 { u: (0, 0) }
    let tip = O + 3 * X + Y
    loads { body: E / size * (ex - ey) }
    output drop = (ux * ey.x + uy * ey.y) at tip / size
    output strain = norm(mises) / (E * size)`;
  const whole = beam('patch a = quad { corners: [O, O + 3 * X, O + 3 * X + Y, O + Y] }');
  const halves = beam(`
    patch a = quad { corners: [O, O + 1.5 * X, O + 1.5 * X + Y, O + Y] }
    patch b = quad { corners: [O + 3 * X, O + 1.5 * X, O + 1.5 * X + Y, O + 3 * X + Y] }`);

  test.each([
    ['in other units', whole, { size: 1e-6, E: 2e11 }],
    ['turned and mirrored', whole, { turn: 0.7, mirror: -1 }],
    ['far from the origin', whole, { shift: 1e6, turn: 2 }],
    ['cut into patches', halves, { N: 6 }],
  ])('%s', async (_name, text, set) => {
    const [reference, changed] = [await outputsOf(whole), await outputsOf(text, set)];
    expectClose(changed.drop, reference.drop, 1e-7);
    expectClose(changed.strain, reference.strain, 1e-7);
  });
});

test('the inf-sup constant of `average` falls with the spacing', async () => {
  const text = `let N = 4 ${SQUARE}
    material elastic { E: 1, nu: 0.3 } formulation nem mesh { elements: N }
    boundary left on a.u0 { u: (0, 0) }
    output beta = infsup(seminorm)`;
  const [coarse, fine] = [await outputsOf(text), await outputsOf(text, { N: 8 })];
  expectClose(rate(coarse.beta, fine.beta), 1, 0.1);
});
