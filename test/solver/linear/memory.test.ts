import { expect, test } from 'vitest';
import { Factorisation } from '../../../solver/linear/direct/factorisation.ts';
import { OutOfMemoryError } from '../../../solver/linear/linear-solver.ts';
import { createLinearSolver } from '../../../solver/linear/solvers.ts';
import { FreeList } from '../../../solver/linear/wasm/free-list.ts';
import { heapRoom } from '../../../solver/linear/wasm/heap.ts';
import { runtime } from '../../../solver/linear/wasm/runtime.ts';
import {
  convection,
  elasticity,
  random,
  relativeDifference,
  solveManufactured,
  taylorHood,
} from './systems.ts';

test('solvers live side by side, and leave their memory to the next', () => {
  const systems = [elasticity(2, 2, 16), taylorHood(8), convection(16)];
  const round = () => {
    const solvers = systems.map(({ matrix, layout }) => createLinearSolver(matrix.pattern, layout));
    const results = solvers.map((solver, index) => solveManufactured(solver, systems[index].matrix));
    solvers.forEach((solver, index) => {
      const { b, x, exact } = results[index];
      solver.solve(b, x);
      expect(relativeDifference(x, exact)).toBeLessThan(1e-11);
      solver.dispose();
      solver.dispose();
    });
    return [heapRoom(), runtime().memory.buffer.byteLength];
  };
  const first = round();
  for (let repeat = 0; repeat < 5; repeat++) expect(round()).toEqual(first);
});

test('factors that cannot fit are refused before anything is allocated', () => {
  const pivotCount = 4_000_000;
  const front = { firstSlot: 0, pivotCount, border: new Int32Array(0), children: [], panelStart: 0 };
  const structure = {
    fronts: [front],
    slotOf: new Int32Array(0),
    slotCount: pivotCount,
    factorSize: pivotCount ** 2 / 2,
    flops: 0,
  };
  const { pattern } = convection(2).matrix;
  const before = runtime().memory.buffer.byteLength;
  expect(() => new Factorisation(pattern, structure, { isSymmetric: true, threads: 1 })).toThrow(
    OutOfMemoryError,
  );
  expect(runtime().memory.buffer.byteLength).toBe(before);
});

test('a free list never overlaps ranges, and joins what comes back', () => {
  const next = random(11);
  const list = new FreeList();
  const held: [number, number][] = [];
  for (let step = 0; step < 2000; step++) {
    if (next() < 0 && held.length > 0) {
      list.release(...held.splice(Math.floor(Math.abs(next()) * held.length), 1)[0]);
    } else {
      const bytes = 1 + Math.floor(20 * Math.abs(next()));
      const start = list.take(bytes);
      expect(held.some(([other, length]) => other < start + bytes && start < other + length)).toBe(false);
      held.push([start, bytes]);
    }
  }
  for (const range of held) list.release(...range);
  expect(list.end).toBe(0);
});
