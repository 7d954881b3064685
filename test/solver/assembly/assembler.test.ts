import { describe, expect, it } from 'vitest';
import { prepare } from '../../../solver/analysis/prepare.ts';
import { assemble, assembleVector } from '../../../solver/assembly/assembler.ts';
import { testedField } from '../../../solver/assembly/form.ts';
import type { GridPoints } from '../../../solver/assembly/grid-points.ts';
import { ListedPoints, listPoints } from '../../../solver/assembly/listed-points.ts';
import { patternOf } from '../../../solver/assembly/pattern.ts';
import { SystemMatrix } from '../../../solver/assembly/system-matrix.ts';
import { fieldsOf } from '../../../solver/expression/expression.ts';
import { multiply } from '../../../solver/linear/matrix.ts';
import { largestMagnitude } from '../../../solver/linear/vectors.ts';
import { modelOf } from '../../support/models.ts';
import { seededNumbers } from '../../support/numerics.ts';

const VARIABLES = { t: 1 };

function problemOf(material, formulation, dimension) {
  const model = modelOf(`
    patch ring = annulus { radii: [1, 2], angles: [0.3, 1.5] ${dimension === 3 ? 'extrude: 1' : ''} }
    material ${material}
    formulation ${formulation}
    mesh { degree: 2, elements: 2 }
    boundary cut on ring.v0 { un: 0 }
    boundary rim on ring.u1 { un: 0 }
    boundary bore on ring.u0 { pressure: 3 * x }`);
  return prepare(model, VARIABLES, () => {}).plan.discretise();
}

function tangentOf(terms, { constraints, isSymmetric }, coefficients, shift?) {
  const matrix = new SystemMatrix(
    patternOf(
      terms.map(({ points }) => points),
      constraints,
    ),
    constraints,
    isSymmetric,
  );
  matrix.clear(shift);
  assemble(terms, coefficients, VARIABLES, new Float64Array(constraints.size), matrix);
  return matrix.matrix;
}

function expectSame(actual, expected, tolerance) {
  const difference = actual.map((value, index) => value - expected[index]);
  expect(largestMagnitude(difference)).toBeLessThan(tolerance * largestMagnitude(expected));
}

const MATERIALS = [
  'elastic { E: 10, nu: 0.3 }',
  'neo_hooke { E: 10, nu: 0.3 }',
  'hyperelastic { energy: 2 * (I1 - 3) + (I2bar - 3)^2 + (I2bar - 3) - 4 * ln(J), volumetric: 9 * ln(J)^2 }',
  'plastic { E: 10, nu: 0.3, yield: 0.01 + sqrt(0.001 + ep) }',
  'finite_plastic { E: 10, nu: 0.3, yield: 0.01 + sqrt(0.001 + ep) }',
];
const INCOMPRESSIBLE = [
  'neo_hooke { E: 10, nu: 0.5 }',
  'finite_plastic { E: 10, nu: 0.5, yield: 0.03 + ep }',
];

describe('the tangent is the derivative of the residual', () => {
  const cases = [
    ...MATERIALS.flatMap((material) => [
      [material, 'displacement', 2],
      [material, 'mixed', 2],
      [material, 'mixed', 3],
    ]),
    ...[...MATERIALS, ...INCOMPRESSIBLE].map((material) => [material, 'displacement { plane: stress }', 2]),
  ];

  it.each(cases)('for %s, %s, in %iD', (material, formulation, dimension) => {
    const problem = problemOf(material, formulation, dimension);
    const { constraints } = problem;
    const terms = [...problem.terms, ...problem.loads];
    const state = seededNumbers(1, constraints.size).map((value) => 0.02 * value);
    const direction = seededNumbers(2, constraints.freeDofs.length);
    const change = constraints.offset(seededNumbers(3, 1000));

    // The direction moves the unknowns, and the change moves what is prescribed.
    const forces = new Float64Array(constraints.size);
    const predicted = new Float64Array(direction.length);
    multiply(tangentOf(terms, problem, state, { change, forces }), direction, predicted);
    constraints.reduce(forces).forEach((value, row) => (predicted[row] += value));

    const step = 1e-8;
    const [ahead, behind] = [step, -step].map((length) => {
      const moved = state.map((value, dof) => value + length * change[dof]);
      constraints.addExpanded(direction, length, moved);
      return constraints.reduce(assembleVector(terms, constraints.size, VARIABLES, moved));
    });
    expectSame(
      predicted,
      ahead.map((value, row) => (value - behind[row]) / (2 * step)),
      1e-6,
    );
  });
});

it.each([2, 3])('sum factorisation equals point-by-point assembly in %iD', (dimension) => {
  const problem = problemOf(MATERIALS[0], 'mixed', dimension);
  const [{ points, form }] = problem.terms;
  const fields = fieldsOf([form.integrand]).filter((each) => !testedField(each));
  const plain = [{ points: new ListedPoints(listPoints(points as GridPoints, fields)), form }];
  const fast = [{ points, form }];
  const { size } = problem.constraints;
  const state = seededNumbers(4, size);
  expectSame(
    assembleVector(fast, size, VARIABLES, state),
    assembleVector(plain, size, VARIABLES, state),
    1e-13,
  );
  expectSame(tangentOf(fast, problem, state).upper, tangentOf(plain, problem, state).upper, 1e-13);
});
