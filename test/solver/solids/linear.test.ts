import { describe, expect, it } from 'vitest';
import { exampleText, outputsOf, solveText } from '../../support/models.ts';
import { codesOf, expectClose, rate } from '../../support/numerics.ts';

describe("Cook's membrane", () => {
  it.each([
    [{}, 8.0354738035],
    [{ method: 'displacement' }, 6.5492735911],
    [{ degree: 1, pressure_degree: 0 }, 8.3683390814],
    [{ degree: 3, pressure_degree: 2 }, 8.1859692722],
    [{ pressure_degree: 1, subdivision: false }, 7.9520970853],
  ])('with %o matches an independent code', async (set, tip) => {
    const outputs = await outputsOf(exampleText('cook'), set);
    expectClose(outputs.tip, tip, 1e-8);
    expectClose(outputs.support, -100, 1e-9);
  });

  /** The membrane under x -> offset + scale (a x + b y), with a and b orthonormal. */
  const moved = (corners, wall, end) => `
    let a = (1, 0) let b = (0, 1) let offset = (0, 0) let scale = 1 let stiffness = 1
    let A = offset let B = offset + scale * (48 * a + 44 * b)
    let C = offset + scale * (48 * a + 60 * b) let D = offset + scale * 44 * b
    patch panel = quad { corners: ${corners} }
    material elastic { E: 240.565 * stiffness, nu: 0.4999 }
    formulation mixed mesh { degree: 2, elements: 8 }
    boundary wall on panel.${wall} { u: (0, 0) }
    boundary end on panel.${end} { force: 100 * stiffness * scale * b }
    output tip = (ux * b.x + uy * b.y) at C / scale`;

  it.each([
    ['turned', { a: '(cos(2), sin(2))', b: '(-sin(2), cos(2))' }],
    ['mirrored', { a: '(-1, 0)' }],
    ['in microns and pascals', { scale: 1e-8, stiffness: 1e9 }],
    ['in survey coordinates', { offset: '(4500000, 5600000)' }],
  ])('is the same %s', async (_, set) => {
    expectClose((await outputsOf(moved('[A, B, C, D]', 'u0', 'u1'), set)).tip, 8.0354738035, 1e-9);
  });

  it('is the same with its parameters swapped', async () => {
    expectClose((await outputsOf(moved('[D, A, B, C]', 'v0', 'v1'))).tip, 8.0354738035, 1e-9);
  });
});

describe('convergence', () => {
  it.each([
    ['mixed', 0.49999, 2],
    ['mixed', 0.49999, 3],
    ['displacement', 0.3, 3],
  ])('%s at nu = %f has the rates of degree %i on the thick cylinder', async (method, nu, degree) => {
    const [coarse, fine] = await Promise.all(
      [16, 32].map((N) => outputsOf(exampleText('thick-cylinder'), { method, nu, degree, N })),
    );
    expect(rate(coarse.error_u, fine.error_u)).toBeGreaterThan(degree + 0.85);
    expect(rate(coarse.error_stress, fine.error_stress)).toBeGreaterThan(degree - 0.15);
  });

  it('keeps its rate with sliding on a circle, in an enclosed incompressible ring', async () => {
    const model = `
      let N = 4
      patch ring = annulus { radii: [1, 2] }
      material elastic { mu: 1, nu: 0.5 } formulation mixed mesh { degree: 3, elements: N }
      let r2 = x^2 + y^2
      exact { u: curl((r2 - 1)^2 * (r2 - 4) * x * y), p: x * y }
      boundary bore on ring.u0 { u: exact }
      boundary rim on ring.u1 { un: 0, traction: exact }
      loads { body: exact }
      output error_u = error(u) output error_p = error(p)
      output leak = integral(ux * nx + uy * ny, rim)`;
    const [coarse, fine] = await Promise.all([8, 16].map((N) => outputsOf(model, { N })));
    expect(rate(coarse.error_u, fine.error_u)).toBeGreaterThan(3.8);
    expect(rate(coarse.error_p, fine.error_p)).toBeGreaterThan(2.8);
    expectClose(fine.leak, 0, 1e-10, 1);
  });

  it("tends to Kirsch's stress concentration on two patches", async () => {
    const outputs = await outputsOf(exampleText('plate-with-hole'));
    expectClose(outputs.peak, 3, 0.005);
    expectClose(outputs.stretch, 4.194530346, 1e-4);
  });

  it('tends to the solution around a rigid inclusion', async () => {
    expectClose((await outputsOf(exampleText('rigid-inclusion'))).stretch, 3.4565471251, 1e-4);
  });
});

describe('uniform strain is exact', () => {
  const patchTest = (geometry, u, probe) => `
    let method = mixed
    ${geometry}
    material elastic { E: 5, nu: 0.25 } formulation method mesh { degree: 2, elements: 2 }
    exact { u: ${u} }
    boundary outside on all { u: exact }
    output error_u = error(u) output stress = sxy at ${probe}`;
  const plane = '(1 + x + 2 * y, 3 * x - 2 * y)';
  const space = '(x + 2 * y - z, 3 * x - 2 * y, 1 + y + 3 * z)';

  it.each(['displacement', 'mixed'])('on a triangle, at its collapsed side, by %s', async (method) => {
    const geometry = 'patch p = quad { corners: [(0, 0), (2, 0), (1, 1), (1, 1)] }';
    const outputs = await outputsOf(patchTest(geometry, plane, '(1, 1)'), { method });
    expectClose(outputs.error_u, 0, 1e-13, 1);
    expectClose(outputs.stress, 10, 1e-9);
  });

  it('between neighbours of different degrees and knots', async () => {
    const geometry = `
      patch a = rectangle { from: (0, 0), to: (1, 1) }
      patch b { degree: [1, 2], knots: [[0, 0, 1, 1], [0, 0, 0, 0.4, 1, 1, 1]]
        points: [[(2, 1), (1, 1)], [(2.2, 0.7), (1, 0.8)], [(2.1, 0.4), (1, 0.3)], [(2, 0), (1, 0)]] }`;
    const outputs = await outputsOf(patchTest(geometry, plane, '(1, 0.5)'));
    expectClose(outputs.error_u, 0, 1e-13, 1);
    expectClose(outputs.stress, 10, 1e-11);
  });

  const orientations = [0, 1].flatMap((swap) =>
    [0, 1].flatMap((flipY) => [0, 1].map((flipZ) => [swap, flipY, flipZ])),
  );
  it.each(orientations)('across two boxes, with swap %i and flips %i, %i', async (swap, flipY, flipZ) => {
    // The second box runs along x in its v direction.
    const point = (i, j, k) => `(${1 + j}, ${(swap ? k : i) ^ flipY}, ${(swap ? i : k) ^ flipZ})`;
    const list = (item) => `[${item(0)}, ${item(1)}]`;
    const points = list((k) => list((j) => list((i) => point(i, j, k))));
    const geometry = `patch a = box { from: (0, 0, 0), to: (1, 1, 1) } patch b { degree: [1, 1, 1], points: ${points} }`;
    const outputs = await outputsOf(patchTest(geometry, space, '(1, 0.3, 0.6)'));
    expectClose(outputs.error_u, 0, 1e-13, 1);
    expectClose(outputs.stress, 10, 1e-11);
  });

  it('in two materials, with a pressure that jumps', async () => {
    const result = await solveText(`
      patch a = rectangle { from: (0, 0), to: (1, 1) } patch b = rectangle { from: (0, 1), to: (1, 2) }
      material elastic in a { mu: 1, nu: 0.5 } material elastic in b { mu: 3, nu: 0.5 }
      formulation mixed mesh { degree: 2, elements: 2 }
      boundary rollers where x == 0 or y == 0 { un: 0 }
      boundary grip where x == 1 { ux: 0.1 }
      output below = p at (0.5, 0.999) output above = p at (0.5, 1.001) output between = p at (0.5, 1)
      output drop = uy at (0.5, 1) output force = reaction(grip).x`);
    const expected = { below: -0.2, above: -0.6, between: -0.4, drop: -0.1, force: 1.6 };
    for (const [name, value] of Object.entries(expected)) expectClose(result.outputs[name], value, 1e-11);
    expect(result.diagnostics.map(({ code }) => code)).toEqual(['two-valued']);
  });

  it.each([
    ['displacement', 0.3],
    ['displacement', 0.5],
    ['mixed', 0.5],
  ])('in plane stress, by %s at nu = %f', async (method, nu) => {
    const outputs = await outputsOf(`
      patch p = rectangle { from: (0, 0), to: (2, 1) }
      material elastic { E: 10, nu: ${nu} } formulation ${method} { plane: stress }
      boundary rollers on p.u0, p.v0 { un: 0 } boundary end on p.u1 { pressure: -3 }
      output along = exx at (1, 1) output through = ezz at (1, 1) output across = szz at (1, 1)
      output equivalent = mises at (1, 1) output pressure = p at (1, 1)`);
    const expected = { along: 0.3, through: -0.3 * nu, across: 0, equivalent: 3, pressure: -1 };
    for (const [name, value] of Object.entries(expected)) expectClose(outputs[name], value, 1e-12, 1);
  });
});

describe('outputs', () => {
  it('take derivatives of stresses, and integrals inside integrals', async () => {
    const outputs = await outputsOf(`
      patch p = rectangle { from: (0, 0), to: (2, 1) }
      material elastic { E: 1, nu: 0 } formulation displacement mesh { degree: 2, elements: 3 }
      boundary wall on p.u0 { u: (0, 0) } loads { body: (3, 0) }
      output slope = diff(sxx, x) at (0.7, 0.2)
      output spread = norm(sxx - integral(sxx) / integral(1))
      output flux = integral(sxx * nx, wall)
      output turning = moment(wall)`);
    const expected = { slope: -3, spread: Math.sqrt(6), flux: -6, turning: 3 };
    for (const [name, value] of Object.entries(expected)) expectClose(outputs[name], value, 1e-11);
  });

  it('keep the others when one is not finite', async () => {
    const result = await solveText(`${exampleText('cook')}\noutput bad = integral(sqrt(10 - x))`);
    expect([result.status, codesOf(result, 'error')]).toEqual(['invalid', ['not-finite']]);
    expect(result.diagnostics.at(-1).point[0]).toBeGreaterThan(10);
    expect(Object.keys(result.outputs)).toEqual(['tip', 'support']);
  });

  it('show the two materials of a bar', async () => {
    const outputs = await outputsOf(exampleText('two-layers'));
    expectClose(outputs.stretch, 0.3, 1e-12);
    expectClose(outputs.stress, 2, 1e-12);
  });

  it("balance the cube's weight", async () => {
    const { outputs, steps } = await solveText(exampleText('cube'), { N: 4 });
    expectClose(outputs.support, 1, 1e-10);
    expect(steps[0].balance.mismatch).toBeLessThan(1e-10);
  });

  it('come with a warning when round-off has eaten them', async () => {
    const result = await solveText(exampleText('cook'), {
      method: 'displacement',
      nu: '0.5 - 1e-14',
      degree: 4,
    });
    expect(result.diagnostics.some(({ code }) => ['round-off', 'singular-system'].includes(code))).toBe(true);
  });
});

describe('pictures', () => {
  it('sample one element finely, and both sides of a kink', async () => {
    const { picture, steps } = await solveText(
      `patch p = rectangle { from: (10, 0), to: (12, 1) }
       material elastic { E: 1, nu: 0 } formulation displacement mesh { degree: 1, elements: [2, 1] }
       boundary wall on p.u0 { u: (0, 0) } loads { body: (1, 0) }`,
      {},
      { pictures: 'double' },
    );
    const [{ counts, elementLines }] = picture.grids;
    const border = elementLines[0][1];
    expect(counts[1]).toBeGreaterThan(30);
    expect([border - 1, border].map((point) => picture.origin[0] + picture.positions[3 * point])).toEqual([
      11, 11,
    ]);
    expectClose(steps[0].frame.values.sxx[border - 1], 1.5, 1e-12);
    expectClose(steps[0].frame.values.sxx[border], 0.5, 1e-12);
  });

  it('are finite at the centre of a disc', async () => {
    const { steps } = await solveText(
      `patch p = annulus { radii: [0, 1] } material elastic { E: 1, nu: 0.3 } formulation displacement
       mesh { degree: 3, elements: 4 } boundary rim on p.u1 { pressure: 2 }`,
      {},
      { pictures: true },
    );
    expect(steps[0].frame.values.sxx.every((value) => Math.abs(value + 2) < 1e-3)).toBe(true);
  });
});

it('wins back the digits that a slender beam loses to round-off', async () => {
  const { outputs, diagnostics } = await solveText(`
    patch beam = rectangle { from: (0, 0), to: (1000, 1) } material elastic { E: 12, nu: 0 }
    formulation displacement mesh { degree: 3, elements: [8, 1] }
    boundary root on beam.u0 { u: (0, 0) } boundary end on beam.u1 { force: (0, 3e-9) } output tip = uy at (1000, 0)`);
  expect(diagnostics).toEqual([]);
  expectClose(outputs.tip, 1, 2e-6);
});
