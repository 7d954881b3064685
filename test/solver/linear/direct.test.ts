import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DirectInverse } from '../../../solver/linear/direct/direct-inverse.ts';
import { analyse } from '../../../solver/linear/direct/symbolic.ts';
import { compressGraph } from '../../../solver/linear/ordering/graph.ts';
import { ScaledSolver } from '../../../solver/linear/scaled-solver.ts';
import { createLinearSolver } from '../../../solver/linear/solvers.ts';
import { createLayout } from '../../../solver/spaces/layout.ts';
import {
  assemble,
  Builder,
  convection,
  elasticity,
  random,
  relativeDifference,
  sameVelocity,
  solveManufactured,
  stokes,
  taylorHood,
  timesVector,
  type Line,
  type System,
  type Term,
} from './systems.ts';

function solve({ matrix, layout }: System) {
  const solver = createLinearSolver(matrix.pattern, layout);
  const result = solveManufactured(solver, matrix);
  solver.dispose();
  return result;
}

function solveFor({ matrix, layout }: System, b: Float64Array) {
  const solver = createLinearSolver(matrix.pattern, layout);
  const x = new Float64Array(b.length);
  solver.prepare(matrix);
  const quality = solver.solve(b, x);
  solver.dispose();
  return { ...quality, x };
}

function dense(rows: number[][], symmetric = true): System {
  const builder = new Builder(rows.length);
  rows.forEach((row, i) => row.forEach((value, j) => builder.add(i, j, value)));
  return { matrix: builder.build(symmetric), layout: createLayout(rows.length) };
}

const laplacian: Term[] = [
  [1, 0, [0], 0, [0]],
  [1, 0, [1], 0, [1]],
];
const fixed = (degree: number, elements: number): Line => ({ degree, elements, dropped: [1, 1] });
const clamped: Line = { degree: 3, elements: 32, dropped: [2, 2] };
const biharmonic: Term[] = [
  [1, 0, [0, 0], 0, [0, 0]],
  [2, 0, [0, 1], 0, [0, 1]],
  [1, 0, [1, 1], 0, [1, 1]],
];
// Third derivatives are skew, so only the last term feeds the diagonal.
const petrov: Term[] = [
  [1, 0, [0], 0, [1, 1]],
  [1, 0, [1], 0, [0, 0]],
  [1e-3, 0, [0, 1], 0, [0, 1]],
];
const raviartThomas = [
  [
    { degree: 2, elements: 16, dropped: [1, 0] },
    { degree: 1, elements: 16 },
  ],
  [
    { degree: 1, elements: 16, dropped: [1, 0] },
    { degree: 2, elements: 16, dropped: [1, 1] },
  ],
] satisfies Line[][];

describe('a system with one solution', () => {
  test.each<[string, () => System, number]>([
    ['plane elasticity', () => elasticity(2, 3, 20), 1e-12],
    ['3D elasticity', () => elasticity(3, 2, 4), 1e-12],
    ['displacements at nu = 0.49999', () => elasticity(2, 2, 16, 0.49999), 1e-8],
    ['a fourth-order operator', () => assemble([[clamped, clamped]], biharmonic), 1e-10],
    ['Taylor-Hood', () => taylorHood(12), 1e-11],
    ['a pressure with a small mass', () => taylorHood(8, { mass: -1e-5 }), 1e-11],
    ['Raviart-Thomas', () => stokes(raviartThomas, { degree: 1, elements: 16 }), 1e-10],
    [
      'a discontinuous pressure',
      () =>
        stokes(sameVelocity({ degree: 2, elements: 12, repeats: 2, dropped: [1, 0] }), {
          degree: 0,
          elements: 12,
        }),
      1e-11,
    ],
    [
      'an indefinite tangent',
      () => assemble([[fixed(2, 30), fixed(2, 30)]], [...laplacian, [-4000, 0, [], 0, []]]),
      1e-10,
    ],
    ['convection', () => convection(24), 1e-12],
    ['a weak diagonal', () => assemble([[clamped, clamped]], petrov, Infinity, false), 1e-9],
    [
      'a zero diagonal',
      () =>
        dense([
          [0, 2],
          [2, 0],
        ]),
      1e-15,
    ],
    [
      'a cyclic permutation',
      () =>
        dense(
          [
            [0, 1, 0],
            [0, 0, 1],
            [1, 0, 0],
          ],
          false,
        ),
      1e-14,
    ],
    ['one unknown', () => dense([[-3e20]]), 1e-15],
  ])('%s', (_name, system, tolerance) => {
    const { residual, actualError } = solve(system());
    expect(residual).toBeLessThan(1e-13);
    expect(actualError).toBeLessThan(tolerance);
  });

  test('any sparse matrix, whatever its diagonal and its layout', () => {
    const property = (size: number, seed: number, symmetric: boolean, diagonal: number) => {
      const next = random(seed);
      const pick = () => Math.floor(((next() + 1) / 2) * size);
      const builder = new Builder(2 * size);
      const layout = createLayout(2 * size);
      for (let row = 0; row < size; row++) {
        // Strong pairs keep the matrix regular.
        builder
          .add(row, row + size, 9)
          .add(row + size, row, 8)
          .add(row, row, diagonal * next());
        for (let link = 0; link < 3; link++) builder.add(2 * pick(), 2 * pick() + 1, next());
        layout.patch[row] = seed % 2 ? pick() % 3 : 0;
        layout.position[3 * row] = next();
      }
      expect(solve({ matrix: builder.build(symmetric), layout }).actualError).toBeLessThan(1e-11);
    };
    const cases = [
      fc.integer({ min: 1, max: 150 }),
      fc.nat(),
      fc.boolean(),
      fc.constantFrom(0, 1e-12, 1e-6, 1),
    ] as const;
    fc.assert(fc.property(...cases, property), { seed: 1, numRuns: 150 });
  });

  test('units do not matter', () => {
    const [modulus, length] = [1e11, 1e-6];
    const unit = taylorHood(8);
    const { b, exact } = solve(unit);
    const isPressure = unit.layout.isMultiplier;
    const scaled = taylorHood(8, { viscosity: modulus, divergence: length });
    const load = b.map((value, row) => value * length * (isPressure[row] ? length : modulus));
    const x = solveFor(scaled, load).x.map((value, row) => value / (isPressure[row] ? modulus : length));
    expect(relativeDifference(x, exact)).toBeLessThan(1e-11);
  });

  test('the error estimate sees soft modes that hold little of the energy', () => {
    const { error, actualError } = solve(elasticity(2, 2, 16, 0.4999999));
    expect(actualError).toBeGreaterThan(1e-10);
    expect(error).toBeGreaterThan(actualError / 30);
  });

  test('the error estimate follows the error of a slender beam', () => {
    const line: Line = { degree: 3, elements: 2000, dropped: [2, 0] };
    const beam = assemble([[line]], [[1, 0, [0, 0], 0, [0, 0]]]);
    const tipLoad = new Float64Array(beam.matrix.pattern.size).fill(1, -1);
    const { x, error } = solveFor(beam, tipLoad);
    const actual = Math.abs(3 * x[x.length - 1] - 1);
    expect(actual).toBeGreaterThan(1e-7);
    expect(error).toBeGreaterThan(actual / 100);
    expect(error).toBeLessThan(actual * 100);
  });
});

describe('a singular system', () => {
  test('spurious pressure modes leave the velocity exact and the pressure bounded', () => {
    const system = stokes(sameVelocity(fixed(1, 16)), { degree: 0, elements: 16 });
    const { x, exact, residual, error } = solve(system);
    const first = system.layout.isMultiplier.indexOf(1);
    expect(residual).toBeLessThan(1e-13);
    expect(error).toBeLessThan(1e-7);
    expect(relativeDifference(x.subarray(0, first), exact.subarray(0, first))).toBeLessThan(1e-11);
    expect(Math.max(...x.map(Math.abs))).toBeLessThan(10);
  });

  test('the free constant of an enclosed pressure comes out near zero', () => {
    const system = stokes(sameVelocity({ ...fixed(2, 12), repeats: 2 }), { degree: 1, elements: 12 });
    const first = system.layout.isMultiplier.indexOf(1);
    // A pressure that is odd about the centre has no constant part, however the pressures are weighted.
    const size = system.matrix.pattern.size;
    const exact = Float64Array.from({ length: size }, (_, row) =>
      row < first ? Math.sin(row) : (2 * row - first - size + 1) / size,
    );
    const { x, residual } = solveFor(system, timesVector(system.matrix, exact));
    expect(residual).toBeLessThan(1e-13);
    expect(relativeDifference(x, exact)).toBeLessThan(1e-4);
  });

  test('a trace of net inflow shows in the residual, and spoils nothing else', () => {
    const system = stokes(sameVelocity({ ...fixed(2, 12), repeats: 2 }), { degree: 1, elements: 12 });
    const first = system.layout.isMultiplier.indexOf(1);
    const { b, exact } = solve(system);
    const { x, residual, error } = solveFor(system, b.with(-1, b[b.length - 1] + 1e-10));
    expect(residual).toBeGreaterThan(1e-12);
    expect(residual).toBeLessThan(1e-9);
    expect(error).toBeLessThan(1e-7);
    expect(relativeDifference(x.subarray(0, first), exact.subarray(0, first))).toBeLessThan(1e-8);
    expect(Math.max(...x.map(Math.abs))).toBeLessThan(100);
  });

  test('curl curl, with every gradient in its null space', () => {
    const axes = [0, 1, 2];
    const fields = axes.map((i) => axes.map((axis): Line => ({ degree: axis === i ? 1 : 2, elements: 5 })));
    const terms = axes.flatMap((i) =>
      axes
        .filter((j) => j !== i)
        .flatMap((j): Term[] => [
          [1, i, [j], i, [j]],
          [-1, i, [j], j, [i]],
        ]),
    );
    const system = assemble(fields, terms);
    const { x, b, residual, error } = solve(system);
    expect(residual).toBeLessThan(1e-11);
    expect(error).toBeLessThan(1e-8);
    expect(relativeDifference(timesVector(system.matrix, x), b)).toBeLessThan(1e-11);
  });

  test('a load that it cannot bear shows in the residual', () => {
    const free: Line = { degree: 2, elements: 20 };
    const system = assemble([[free, free]], laplacian);
    expect(solveFor(system, new Float64Array(22 * 22).fill(1)).residual).toBeGreaterThan(0.1);
    expect(
      solveFor(
        dense([
          [1, 0],
          [0, 0],
        ]),
        Float64Array.of(1, 1),
      ).residual,
    ).toBeGreaterThan(0.1);
  });
});

describe('unusual input', () => {
  test('no unknowns, and no load', () => {
    expect(solveFor(dense([]), new Float64Array(0))).toMatchObject({ residual: 0, error: 0 });
    expect(solveFor(dense([[2]]), Float64Array.of(0))).toEqual({
      residual: 0,
      error: 0,
      x: Float64Array.of(0),
    });
  });

  test.each([1e-200, 1e200])('a load of %d', (size) => {
    expect(
      solveFor(
        dense([
          [2, 1],
          [1, 2],
        ]),
        Float64Array.of(3 * size, 3 * size),
      ).x[0] / size,
    ).toBeCloseTo(1, 14);
  });

  test.each([NaN, Infinity])('%d is reported, and spoils no later solve', (bad) => {
    const { matrix, layout } = taylorHood(4);
    const solver = createLinearSolver(matrix.pattern, layout);
    const { b, x } = solveManufactured(solver, matrix);
    expect(solver.solve(b.with(3, bad), x).residual).toBe(Infinity);
    for (const entry of [0, 1, matrix.upper.length - 2, matrix.upper.length - 1]) {
      solver.prepare({ ...matrix, upper: matrix.upper.with(entry, bad) });
      expect(solver.solve(b, x)).toEqual({ residual: Infinity, error: Infinity });
    }
    expect(solveManufactured(solver, matrix).actualError).toBeLessThan(1e-11);
    solver.dispose();
  });

  test('one solver takes matrices with and without symmetry', () => {
    const { matrix, layout } = convection(10);
    const solver = createLinearSolver(matrix.pattern, layout, { repeated: true });
    for (const next of [matrix, convection(10, 0, true).matrix, matrix]) {
      expect(solveManufactured(solver, next).actualError).toBeLessThan(1e-12);
    }
    solver.dispose();
  });
});

describe.each([
  ['L D L^T', () => elasticity(3, 2, 7)],
  ['L D U', () => convection(48)],
])('%s gives the same digits', (_name, build) => {
  test('on any number of threads, and with its factors outside the kernels’ memory', () => {
    const { matrix, layout } = build();
    const structure = analyse(compressGraph(matrix.pattern, layout.isMultiplier), layout);
    // Claiming much work starts the workers.
    const heavy = { ...structure, flops: 1e12 };
    const [alone, ...others] = [
      new DirectInverse(structure, 1, false),
      new DirectInverse(heavy, 3, false),
      new DirectInverse(heavy, 2, false, structure.factorSize / 5),
    ].map((inverse) => new ScaledSolver(inverse, layout.isMultiplier));
    const expected = solveManufactured(alone, matrix);
    expect(expected.actualError).toBeLessThan(1e-12);
    for (let round = 0; round < 4; round++) {
      for (const solver of others)
        expect(relativeDifference(solveManufactured(solver, matrix).x, expected.x)).toBe(0);
    }
    for (const solver of [alone, ...others]) solver.dispose();
  });
});
