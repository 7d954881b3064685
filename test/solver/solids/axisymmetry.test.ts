import { describe, expect, it } from 'vitest';
import { checkText, outputsOf, solveText } from '../../support/models.ts';
import { codesOf, expectClose, rate } from '../../support/numerics.ts';

const ROD = 'patch a = rectangle { from: (0, 0), to: (1, 2) }';
const round = (kind) => `formulation ${kind} { plane: axisymmetric }`;

describe('agrees with the same body revolved in 3D', () => {
  it.each([
    ['elastic { E: 10, nu: 0.3 }', 'displacement'],
    ['neo_hooke { mu: 2, kappa: inf }', 'mixed'],
    ['finite_plastic { E: 100, nu: 0.3, yield: 0.5 + 10 * ep }', 'mixed'],
    ['fluid { mu: 2 }', 'stokes'],
  ])('%s', async (material, kind) => {
    const solve = (isSolid) => {
      const z = isSolid ? ', 0' : '';
      return outputsOf(`patch a = quad { corners: [(0.5, 0), (1.5, 0), (1.2, 1), (0.6, 0.8)]${isSolid ? ', revolve: 5 * deg' : ''} }
        material ${material} ${isSolid ? `formulation ${kind}` : round(kind)} solve { steps: 2 }
        mesh { degree: 2, elements: ${isSolid ? '[2, 2, 2]' : 2} }
        ${isSolid ? 'boundary cuts on a.w0, a.w1 { un: 0 }' : ''}
        boundary floor on a.v0 { u: (0, 0${z}) } boundary bore on a.u0 { pressure: 0.4 } boundary top on a.v1 { traction: (0, 0.2${z}) }
        output bulge = ux at (0.6, 0.8${z}) output hoop = szz at (1, 0.5${z}) output R = ${isSolid ? 72 : 1} * reaction(floor).y`);
    };
    const [section, solid] = [await solve(false), await solve(true)];
    for (const name of ['bulge', 'hoop', 'R']) expectClose(section[name], solid[name], 1e-4);
  });
});

describe('a smooth solution that reaches the axis', () => {
  const FLOW = 'u: (x * sin(y) * (1 + x^2), cos(y) * (2 + 4 * x^2)), p: cos(x) * y';
  it.each([
    ['elastic { E: 1, nu: 0.3 }', round('displacement'), 'u: (sin(x) * exp(y), cos(x * y))', 2],
    ['elastic { E: 1, nu: 0.5 }', round('mixed'), FLOW, 2],
    ['fluid { mu: 1 }', round('stokes'), FLOW, 3],
    ['fluid { mu: 1 }', 'formulation stokes { plane: axisymmetric, viscous: laplace }', FLOW, 3],
  ])('converges at its rate: %s, %s', async (material, formulation, exact, order) => {
    const errorAt = async (N) => {
      const { steps } =
        await solveText(`${ROD} material ${material} ${formulation} mesh { degree: 2, elements: ${N} }
        exact { ${exact} } loads { body: exact } boundary floor on a.v0 { u: exact } boundary rest on a.u1, a.v1 { traction: exact }`);
      return steps[0].errors!.stress.error;
    };
    expect(rate(await errorAt(8), await errorAt(16))).toBeGreaterThan(order - 0.2);
  });

  it('has equal radial and hoop stresses on the axis, and a divergence with its hoop term', async () => {
    const { hoop, radial, swelling, peak } =
      await outputsOf(`patch a = annulus { radii: [0, 1], angles: [-90 * deg, 90 * deg] }
      material elastic { E: 1, nu: 0.25 } ${round('displacement')} mesh { degree: 4, elements: 4 } boundary skin on all { pressure: 0.01 }
      output hoop = szz at (0, 0.3) output radial = sxx at (0, 0) output swelling = div(u) at (0, -0.7) output peak = maximum(szz)`);
    for (const value of [hoop, radial, peak]) expectClose(value, -0.01, 1e-5);
    expectClose(swelling, -0.015, 1e-5);
  });
});

describe('forces are those of the whole ring', () => {
  const rod = (
    conditions,
  ) => `${ROD} material elastic { E: 1000, nu: 0 } ${round('displacement')} mesh { degree: 2, elements: 4 }
    boundary floor on a.v0 { uy: 0 } ${conditions} output R = reaction(floor).y`;

  it.each([
    ['a force on a face', 'boundary b on a.v1 { force: (0, 2) }', -2],
    ['a force on a rim', 'boundary b on a.u1.v1 { force: (0, 2) }', -2],
    ['a force on a point of the axis', 'boundary b on a.u0.v1 { force: (0, 2) }', -2],
    ['a force on the mantle and a face', 'boundary b on a.u1, a.v1 { force: (0, 2) }', -2],
    ['a pressure', 'boundary b on a.v1 { pressure: 2 }', 2 * Math.PI],
    ['a weight', 'loads { body: (0, -1) }', 2 * Math.PI],
    ['a radial load', 'boundary b on a.u1 { pressure: 1 } boundary c on a.v1 { force: (0, 1) }', -1],
  ])('%s', async (_name, conditions, reaction) => {
    const result = await solveText(rod(conditions));
    expectClose(result.outputs.R, reaction, 1e-10);
    expect(result.steps[0].balance!.mismatch).toBeLessThan(1e-10);
  });

  it('and so are integrals, of which the axis is no part', async () => {
    const { V, A } = await outputsOf(
      rod('boundary skin on all output V = integral(1) output A = integral(1, skin)'),
    );
    expectClose(V, 2 * Math.PI, 1e-12);
    expectClose(A, 6 * Math.PI, 1e-12);
  });
});

it('passes the patch test across a join of unlike sides that meets the axis', async () => {
  const { steps } =
    await solveText(`patch a = rectangle { from: (0, 0), to: (2, 1) } patch b = rectangle { from: (0, 1), to: (0.7, 2) }
    patch c = rectangle { from: (0.7, 1), to: (2, 2) } material elastic { E: 1, nu: 0.3 } ${round('displacement')}
    mesh { degree: 2, elements: 3 } exact { u: (0.01 * x, -0.03 * y) }
    boundary floor on a.v0 { uy: 0 } boundary rest on a.u1, b.v1, c.u1, c.v1 { traction: exact }`);
  expect(steps[0].errors!.stress.error).toBeLessThan(1e-11);
});

it('finds the peak at a spherical cavity to a stated accuracy', async () => {
  const { estimates } =
    await solveText(`patch a = annulus { radii: [1, 100], angles: [0, 90 * deg] } material elastic { E: 1000, nu: 0.3 }
    ${round('displacement')} mesh { accuracy: 1e-2 } boundary middle on a.v0 { uy: 0 } boundary far on a.u1 { traction: (0, ny) }
    output peak = maximum(syy)`);
  const [{ value, error }] = estimates!;
  expect(Math.abs(value! - (27 - 15 * 0.3) / (2 * (7 - 5 * 0.3)))).toBeLessThan(error!);
});

describe('says so', () => {
  const solid = `material elastic { E: 1, nu: 0.3 } ${round('displacement')} mesh { degree: 2 }`;
  it.each([
    ['negative-radius', `patch a = rectangle { from: (-1, 0), to: (1, 2) } ${solid}`],
    ['misplaced-condition', `${ROD} ${solid} boundary b on a.u0 { force: (0, 1) }`],
    ['conflicting-values', `${ROD} ${solid} boundary b on a.u0 { ux: 1 }`],
    ['held-axis', `${ROD} ${solid} boundary b where x == 0 { u: (0, 0) }`],
    ['missing-field', `${ROD} ${solid} boundary b on a.v0 { uy: 0 } output M = moment(b)`],
    ['missing-field', `${ROD} ${solid} boundary b on a.v0 { uy: 0 } output s = stt at (1, 1)`],
    ['unbalanced-loads', `${ROD} ${solid} boundary b on a.v1 { pressure: 1 }`],
    ['wrong-formulation', `${ROD} material elastic { E: 1, nu: 0.3 } ${round('airy')}`],
    ['wrong-formulation', `${ROD} material elastic { E: 1, nu: 0.3 } ${round('nem')}`],
    ['wrong-formulation', `${ROD} material fluid { mu: 1 } ${round('stream')}`],
    [
      'wrong-formulation',
      `${ROD} material fluid { mu: 1 } formulation stokes { plane: axisymmetric, pair: nedelec }`,
    ],
  ])('%s (%#)', (code, text) => {
    const check = checkText(text);
    expect([...codesOf(check, 'error'), ...codesOf(check, 'warning')]).toEqual([code]);
  });
});
