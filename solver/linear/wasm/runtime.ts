import { fusedSimd, plainSimd } from '../generated/binaries.ts';

/** The exports of kernels/index.as.ts. Numbers are addresses or counts. */
export interface Kernels {
  clearPanels(address: number, bytes: number, threads: number): void;
  factorSubtrees(factors: number, ranges: number, count: number, threads: number): void;
  factorSharedFront(factors: number, front: number, threads: number): void;
  multiplyBlocks(matrix: number, x: number, y: number): void;
  factorIncompletely(matrix: number, shift: number): 0 | 1;
  applyIncomplete(matrix: number, r: number, z: number): void;
  integrateLine(target: number, integrand: number, points: number, ...functions: FunctionTables): void;
  integrateAcross(target: number, values: number, size: number, ...functions: FunctionTables): void;
  substituteForward(factors: number, first: number, end: number): void;
  substituteBackward(factors: number, first: number, end: number): void;
}

type FunctionTables = [starts: number, tests: number, testWidth: number, trials: number, trialWidth: number];

export interface Runtime {
  module: WebAssembly.Module;
  /** Being shared, it never moves: a view stays valid when the memory grows. */
  memory: WebAssembly.Memory;
  kernels: Kernels;
}

export const PAGE_BYTES = 65536;
export const MAX_PAGES = 65536;
export const MAX_THREADS = 64;
/** The job record and each thread's scratch strip, as kernels/jobs.as.ts lays them out. */
export const RESERVED_BYTES = 1024 + MAX_THREADS * 8192;

let loaded: Runtime | undefined;

/** The process's one instance of the kernels, compiled on first use. */
export function runtime(): Runtime {
  if (!loaded) {
    const fused = Buffer.from(fusedSimd, 'base64');
    const module = new WebAssembly.Module(
      WebAssembly.validate(fused) ? fused : Buffer.from(plainSimd, 'base64'),
    );
    const initial = Math.ceil(RESERVED_BYTES / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial, maximum: MAX_PAGES, shared: true });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    loaded = { module, memory, kernels: exports as unknown as Kernels };
  }
  return loaded;
}
