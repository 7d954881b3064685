import os from 'node:os';
import type { Plan } from '../problem/problem.ts';

/** A solver process that has solved a small model. */
const IDLE_BYTES = 150e6;
/** For quadrature points, and for the further systems that recover a field. */
const BYTES_PER_COEFFICIENT = 4000;

/** Roughly the most memory that a solve holds, erring high. Nested dissection fills in as log n in 2D, and n^(1/3) in 3D. */
export function memoryOf({ coefficients, matrixEntries }: Plan, dimension: number): number {
  const fill = dimension === 2 ? Math.log2(coefficients + 2) / 2 : Math.cbrt(coefficients) / 4;
  return IDLE_BYTES + BYTES_PER_COEFFICIENT * coefficients + matrixEntries * (40 + 10 * fill);
}

/** The memory that new processes can have without pressing on other programs. */
export function spareMemory(): number {
  const total = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  // macOS counts its file cache as used, so the free memory alone may be far too little.
  return Math.min(0.75 * total, Math.max(0.8 * os.freemem(), 0.25 * total));
}
