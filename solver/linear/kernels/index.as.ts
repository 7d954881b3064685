// The module's exports; wasm/runtime.ts has their TypeScript types.
// The kernels own no memory and no static data: every address comes from TypeScript.
export { awaitJob, clearPanels, factorSharedFront, factorSubtrees, help } from './jobs.as';
export { substituteBackward, substituteForward } from './substitute.as';
export { applyIncomplete, factorIncompletely, multiplyBlocks } from './blocks.as';
export { integrateAcross, integrateLine } from './integrate.as';
