import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dot } from '../../../solver/linear/vectors.ts';
import { combine, Constraints } from '../../../solver/spaces/constraints.ts';
import { expectClose, seededNumbers } from '../../support/numerics.ts';

const SIZE = 8;

it('satisfies any consistent equations, for any values of the unknowns', () => {
  const equation = fc.uniqueArray(fc.tuple(fc.nat(SIZE - 1), fc.constantFrom(-2, -1, 1, 3)), {
    minLength: 1,
    maxLength: 3,
    selector: ([dof]) => dof,
  });
  const solution = seededNumbers(1, SIZE);
  const property = fc.property(fc.array(equation, { maxLength: 9 }), (list) => {
    const equations = list.map((terms) => ({
      dofs: terms.map(([dof]) => dof),
      factors: terms.map(([, f]) => f),
    }));
    const leftSides = (c) =>
      equations.map(({ dofs, factors }) => dofs.reduce((s, dof, k) => s + factors[k] * c[dof], 0));
    const values = leftSides(solution);
    const constraints = new Constraints(SIZE, equations);
    expect(constraints.freeDofs.length).toBe(SIZE - equations.length + constraints.redundancies.size);

    const unknowns = seededNumbers(2, SIZE).subarray(0, constraints.freeDofs.length);
    const coefficients = constraints.offset(values);
    constraints.addExpanded(unknowns, 1, coefficients);
    leftSides(coefficients).forEach((value, index) => expectClose(value, values[index], 1e-11, 1));
    for (const each of constraints.redundancies.values()) expectClose(combine(each, values), 0, 1e-11, 1);

    const expanded = new Float64Array(SIZE);
    constraints.addExpanded(unknowns, 1, expanded);
    expectClose(dot(constraints.reduce(solution), unknowns), dot(solution, expanded), 1e-11, 1);
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});

it('lets the earlier of two contradicting equations win', () => {
  const held = { dofs: [0], factors: [1] };
  const constraints = new Constraints(2, [held, held]);
  expect([...constraints.offset([5, 7])]).toEqual([5, 0]);
  expect(Math.abs(combine(constraints.redundancies.get(1), [5, 7]))).toBe(2);
});
