import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { variable } from '../../../solver/expression/build.ts';
import { Program } from '../../../solver/expression/compile.ts';
import { tensor } from '../../../solver/expression/tensor.ts';
import { createResponse, hasHistory, type PointLaw } from '../../../solver/materials/material.ts';
import { MATERIALS } from '../../../solver/materials/materials.ts';
import { checkText, modelOf } from '../../support/models.ts';
import { codesOf, expectClose, seededNumbers } from '../../support/numerics.ts';

const withMaterial = (text) =>
  `patch p = rectangle { from: (0, 0), to: (1, 1) } material ${text} formulation mixed mesh { elements: 2 }`;

function materialOf(text) {
  const [block] = modelOf(withMaterial(text)).materials;
  return MATERIALS[block.kind].create(block, () => {});
}

function respond(law: PointLaw, gradient, state = law.initialState) {
  const response = createResponse(law);
  law.respond(Float64Array.from(gradient), Float64Array.from(state), response);
  return response;
}

/** The law's stress as a function of F, after a first deformation that leaves it some history. */
function stressFunction(text) {
  const { law } = materialOf(text);
  const gradientOf = (F) => Matrix.sub(F, Matrix.eye(3)).to1DArray();
  if (hasHistory(law)) {
    const { state } = respond(
      law,
      seededNumbers(9, 9).map((value) => 0.2 * value),
    );
    return (F) => Matrix.from1DArray(3, 3, [...respond(law, gradientOf(F), [...state]).stress]);
  }
  const program = new Program(law.stress(tensor(3, (i, j) => variable(`${3 * i + j}`))).flat());
  return (F) => Matrix.from1DArray(3, 3, [...program.set(Object.fromEntries(gradientOf(F).entries())).run()]);
}

describe('elastic constants', () => {
  const all = { E: 260, nu: 0.3, mu: 100, lambda: 150, kappa: 650 / 3 };
  const names = Object.keys(all);

  it.each(names.flatMap((a, index) => names.slice(index + 1).map((b) => [a, b])))(
    'follow from %s and %s',
    (a, b) => {
      const { constants } = materialOf(`elastic { ${a}: ${all[a]}, ${b}: ${all[b]} }`);
      for (const name of names) expectClose(constants[name], all[name], 1e-14);
    },
  );

  it.each(['E: 3, nu: 0.5', 'mu: 1, kappa: inf', 'E: 3, lambda: inf', 'E: 3, mu: 1'])(
    '%s is incompressible',
    (pair) => {
      const { constants, volumetric } = materialOf(`elastic { ${pair} }`);
      expect([constants.mu, constants.nu, volumetric]).toEqual([1, 0.5, undefined]);
    },
  );

  it.each([
    'E: 1',
    'E: 1, nu: 0.3, mu: 1',
    'E: 4, mu: 1',
    'nu: 0.5, kappa: inf',
    'nu: 0, lambda: 0',
    'E: 1, nu: -1',
  ])('%s is refused', (pair) =>
    expect(codesOf(checkText(withMaterial(`elastic { ${pair} }`)), 'error')).toEqual(['elastic-constants']),
  );
});

describe('finite-strain laws', () => {
  const [c, s] = [Math.cos(1.1), Math.sin(1.1)];
  const Q = new Matrix([
    [c, -s, 0],
    [s, c, 0],
    [0, 0, 1],
  ]).mmul(
    new Matrix([
      [1, 0, 0],
      [0, s, c],
      [0, -c, s],
    ]),
  );
  const F = Matrix.from1DArray(3, 3, [...seededNumbers(5, 9)])
    .mul(0.25)
    .add(Matrix.eye(3));

  it.each([
    'neo_hooke { mu: 1, kappa: 5 }',
    'hyperelastic { energy: -10 * ln(1 - (I1bar - 3) / 20) + 0.2 * (I2bar - 3) }',
    'finite_plastic { mu: 1, kappa: 5, yield: 0.05 + 0.1 * ep }',
  ])('%s is objective, with a symmetric Kirchhoff stress', (text) => {
    const stress = stressFunction(text);
    const P = stress(F);
    expect(Matrix.sub(stress(Q.mmul(F)), Q.mmul(P)).norm()).toBeLessThan(1e-12 * P.norm());
    const kirchhoff = P.mmul(F.transpose());
    expect(Matrix.sub(kirchhoff, kirchhoff.transpose()).norm()).toBeLessThan(1e-12 * P.norm());
  });

  it('finite_plastic is neo_hooke below yield', () => {
    const plastic = stressFunction('finite_plastic { mu: 2, kappa: 5, yield: 1000 }')(F);
    expect(Matrix.sub(plastic, stressFunction('neo_hooke { mu: 2, kappa: 5 }')(F)).norm()).toBeLessThan(
      1e-13,
    );
  });

  it('a user energy has the constants of its linearisation', () => {
    const { constants } = materialOf(
      'hyperelastic { energy: 3 / 2 * (I1 - 3) - 3 * ln(J), volumetric: 7 / 2 * ln(J)^2 }',
    );
    expectClose(constants.mu, 3, 1e-14);
    expectClose(constants.lambda, 7, 1e-14);
  });

  it.each([
    ['energy: (I1 - 3) / 2, volumetric: 10 * (J - 1)^2', 'warning', 'stressed-at-rest'],
    ['energy: (I1bar - 3) / 2 + 10 * (J - 1)^2', 'warning', 'implicitly-incompressible'],
    ['energy: 3 - I1bar', 'error', 'unstable-energy'],
    ['energy: I1bar - 3, volumetric: -(J - 1)^2', 'error', 'unstable-energy'],
  ])('%s gives the %s %s', (settings, severity, code) => {
    expect(codesOf(checkText(withMaterial(`hyperelastic { ${settings} }`)), severity)).toEqual([code]);
  });
});

describe.each(['plastic', 'finite_plastic'])('%s', (kind) => {
  const gradients = {
    general: seededNumbers(6, 9).map((value) => 0.1 * value),
    'two equal stretches': [0.1, 0, 0, 0, -0.04, 0, 0, 0, -0.04],
    'no strain': [0, 0, 0, 0, 0, 0, 0, 0, 0],
  };
  const yields = ['1', '1 + 3 * (1 - exp(-20 * ep))', '1 + 4 * ep^0.2', '1 - 2 * ep'];

  it.each(yields.flatMap((law) => Object.keys(gradients).map((name) => [law, name])))(
    'has a consistent tangent with the yield stress %s, at %s',
    (hardening, name) => {
      const law = materialOf(`${kind} { mu: 50, kappa: 100, yield: ${hardening} }`).law as PointLaw;
      const { tangent } = respond(law, gradients[name]);
      for (let b = 0; b < 9; b++) {
        const [ahead, behind] = [1e-6, -1e-6].map((step) => {
          return respond(
            law,
            gradients[name].map((value, index) => value + (index === b ? step : 0)),
          ).stress;
        });
        for (let a = 0; a < 9; a++) expectClose(tangent[9 * a + b], (ahead[a] - behind[a]) / 2e-6, 1e-8, 50);
      }
    },
  );

  it('stays put when a converged strain is applied again', () => {
    const law = materialOf(`${kind} { mu: 50, kappa: 100, yield: 1 + ep }`).law as PointLaw;
    const first = respond(law, gradients.general);
    const second = respond(law, gradients.general, [...first.state]);
    expect(first.state[0]).toBeGreaterThan(0.01);
    expect(second.state[0]).toBe(first.state[0]);
    first.stress.forEach((value, index) => expectClose(second.stress[index], value, 1e-12, 1));
  });
});
