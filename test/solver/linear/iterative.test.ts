import { expect, test } from 'vitest';
import { Equilibration } from '../../../solver/linear/equilibration.ts';
import { BlockMatrix, findBlocks } from '../../../solver/linear/iterative/block-matrix.ts';
import { buildCoarseGrid } from '../../../solver/linear/iterative/coarse-grid.ts';
import { ConjugateGradients } from '../../../solver/linear/iterative/conjugate-gradients.ts';
import { compressGraph } from '../../../solver/linear/ordering/graph.ts';
import { createLinearSolver } from '../../../solver/linear/solvers.ts';
import { createLayout } from '../../../solver/spaces/layout.ts';
import {
  assemble,
  elasticity,
  random,
  relativeDifference,
  solveManufactured,
  timesVector,
  type Term,
} from './systems.ts';

const solid = elasticity(3, 2, 10);

test('a compressible solid is solved by CG, to the digits of the factorisation', () => {
  const { matrix, layout } = solid;
  const weight = Float64Array.from(layout.component, (component) => (component === 2 ? -1 : 0));
  const scalar = { ...layout, component: new Uint8Array(weight.length) };
  const [iterated, factorised] = [layout, scalar].map((hints) => {
    const solver = createLinearSolver(matrix.pattern, hints);
    const x = new Float64Array(weight.length);
    solver.prepare(matrix);
    const quality = solver.solve(weight, x);
    const { method } = solver;
    solver.dispose();
    return { x, method, ...quality };
  });
  expect([iterated.method, factorised.method]).toEqual(['conjugate gradients', 'multifrontal']);
  expect(relativeDifference(iterated.x, factorised.x)).toBeLessThan(1e-11);
  expect(iterated.error).toBeLessThan(1e-9);
});

test.each([
  ['nearly incompressible', () => elasticity(3, 2, 10, 0.49999).matrix],
  ['negative definite', () => ({ ...solid.matrix, upper: solid.matrix.upper.map((value) => -value) })],
  ['unsymmetric', () => ({ ...solid.matrix, lower: solid.matrix.upper.map((value) => 0.99 * value) })],
])('the factorisation takes over where the solid is %s', (_name, build) => {
  const solver = createLinearSolver(solid.matrix.pattern, solid.layout);
  expect(solver.method).toBe('conjugate gradients');
  expect(solveManufactured(solver, build()).actualError).toBeLessThan(1e-8);
  expect(solver.method).toBe('multifrontal');
  solver.dispose();
});

test('the coarse grid keeps the iterations few, on one patch or two', () => {
  const { matrix, layout } = solid;
  const pattern = findBlocks(compressGraph(matrix.pattern, layout.isMultiplier));
  const equilibration = new Equilibration(layout.isMultiplier);
  equilibration.update(matrix);
  const split = { ...layout, patch: layout.patch.map((_, row) => (layout.position[3 * row] > 0.5 ? 7 : 0)) };
  const [without, ...withGrid] = [undefined, buildCoarseGrid(layout), buildCoarseGrid(split)].map((grid) => {
    const iteration = new ConjugateGradients(pattern, grid, 1000);
    const b = new Float64Array(matrix.pattern.size).fill(1);
    expect(iteration.prepare(matrix, equilibration) && iteration.solve(b, b.slice(), 1e-10)).toBe(true);
    iteration.dispose();
    return iteration.iterations;
  });
  for (const iterations of withGrid) expect(iterations).toBeLessThan(0.7 * without);
});

function loadBlocks(elements: number, degree: number) {
  // Each component is held on another side, and C0 elements have inner nodes with the same neighbours.
  const axes = [0, 1, 2];
  const fields = axes.map((i) =>
    axes.map((axis) => ({
      degree,
      elements,
      repeats: degree,
      dropped: [axis === i ? 1 : 0, 0] as [number, number],
    })),
  );
  const terms = axes.flatMap((i) =>
    axes.flatMap((j): Term[] => [
      [1, i, [j], i, [j]],
      [1, i, [i], j, [j]],
    ]),
  );
  const { matrix } = assemble(fields, terms);
  const { isMultiplier } = createLayout(matrix.pattern.size);
  const pattern = findBlocks(compressGraph(matrix.pattern, isMultiplier));
  const equilibration = new Equilibration(isMultiplier);
  equilibration.update(matrix);
  const blocks = new BlockMatrix(pattern);
  blocks.load(matrix, equilibration.scale);
  const { scale } = equilibration;
  const x = Float64Array.from(scale, random(3));
  const product = timesVector(
    matrix,
    x.map((value, row) => value * scale[row]),
  ).map((value, row) => value * scale[row]);
  const put = (vector: Float64Array, values: Float64Array) => {
    vector.fill(0);
    pattern.slotOf.forEach((slot, row) => (vector[slot] = values[row]));
  };
  const get = (vector: Float64Array) => Float64Array.from(pattern.slotOf, (slot) => vector[slot]);
  return { blocks, x, product, put, get };
}

test('the SIMD product equals the plain one', () => {
  const { blocks, x, product, put, get } = loadBlocks(2, 2);
  put(blocks.vectors.direction, x);
  blocks.multiply();
  expect(relativeDifference(get(blocks.vectors.image), product)).toBeLessThan(1e-14);
  blocks.dispose();
});

test('the incomplete factors of a full matrix are complete', () => {
  const { blocks, x, product, put, get } = loadBlocks(1, 2);
  expect(blocks.factorise(0)).toBe(true);
  put(blocks.vectors.residual, product);
  blocks.precondition();
  expect(relativeDifference(get(blocks.vectors.preconditioned), x)).toBeLessThan(1e-4);
  blocks.dispose();
});
