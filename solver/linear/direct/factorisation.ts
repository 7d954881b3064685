import { OutOfMemoryError } from '../linear-solver.ts';
import type { Pattern, SparseMatrix } from '../matrix.ts';
import { Block, heapRoom, requireMemory } from '../wasm/heap.ts';
import { runtime } from '../wasm/runtime.ts';
import { type FactorBlock, measureParts, writeRecords } from './records.ts';
import { planSchedule, type Schedule, type Segment } from './schedule.ts';
import { locateEntries, type Structure } from './symbolic.ts';

export interface FactorisationOptions {
  isSymmetric: boolean;
  threads: number;
  /** The most numbers of a triangle's panels to keep in the kernels' memory. By default, all that fit. */
  windowSize?: number;
}

/** The window through which factors pass that are too large for the kernels' memory: 256 MiB. */
const SPILLING_WINDOW_SIZE = 2 ** 25;
/** What a factorisation leaves of the kernels' memory to other solvers. */
const SPARE_BYTES = 2 ** 29;
/** Places in the factors are 32-bit numbers. */
const MAX_FACTOR_SIZE = 2 ** 32;

/**
 * The multifrontal L D L^T, or L D U, of a scaled matrix. Factors that outgrow the 4 GiB of the kernels'
 * memory are kept in ordinary arrays, and pass through it a segment at a time.
 */
export class Factorisation {
  readonly isSymmetric: boolean;
  private readonly structure: Structure;
  private readonly threads: number;
  private readonly schedule: Schedule;
  private readonly block: FactorBlock;
  private readonly places: Uint32Array;
  private readonly vector: Float64Array;
  private readonly subtrees: Uint32Array;
  /** The panels of L and, without symmetry, of U^T. */
  private readonly windows: Float64Array[];
  /** A copy of the windows for each segment, where there are several. */
  private readonly spilled: Float64Array[][];

  constructor(
    pattern: Pattern,
    structure: Structure,
    { isSymmetric, threads, windowSize }: FactorisationOptions,
  ) {
    const bytesOf = (schedule: Schedule): number =>
      Object.values(measureParts(structure, schedule, threads, isSymmetric)).reduce((a, b) => a + b);
    let schedule = planSchedule(structure, threads, windowSize ?? Infinity);
    if (bytesOf(schedule) > heapRoom() - SPARE_BYTES)
      schedule = planSchedule(structure, threads, SPILLING_WINDOW_SIZE);
    const spilledSegments = schedule.segments.length > 1 ? schedule.segments : [];
    const triangles = isSymmetric ? (['lower'] as const) : (['lower', 'upper'] as const);
    const spilledBytes = spilledSegments.length > 0 ? 8 * triangles.length * structure.factorSize : 0;
    const bytes = bytesOf(schedule) + spilledBytes + 4 * pattern.columns.length;
    requireMemory(bytes);
    if (structure.factorSize >= MAX_FACTOR_SIZE) throw new OutOfMemoryError(bytes, 8 * MAX_FACTOR_SIZE);

    this.isSymmetric = isSymmetric;
    this.structure = structure;
    this.threads = threads;
    this.schedule = schedule;
    this.block = new Block(measureParts(structure, schedule, threads, isSymmetric));
    writeRecords(this.block, structure, schedule, isSymmetric);
    this.places = locateEntries(pattern, structure);
    this.vector = this.block.doubles('vector');
    this.subtrees = this.block.words('subtrees');
    this.windows = triangles.map((part) => this.block.doubles(part));
    this.spilled = spilledSegments.map(({ panelSize }) => triangles.map(() => new Float64Array(panelSize)));
  }

  /** Factorises S A S for the diagonal S of `scale`, with `diagonal` in place of its own. */
  factorise(matrix: SparseMatrix, scale: Float64Array, diagonal: Float64Array): void {
    const { kernels } = runtime();
    const { threads, subtrees } = this;
    const { address } = this.block;
    this.schedule.segments.forEach((segment, index) => {
      for (const window of this.windows)
        kernels.clearPanels(window.byteOffset, 8 * segment.panelSize, threads);
      this.scatter(matrix, scale, diagonal, segment);
      segment.subtrees.forEach(({ first, root }, order) => {
        subtrees[2 * order] = first;
        subtrees[2 * order + 1] = root;
      });
      kernels.factorSubtrees(address.factors, address.subtrees, segment.subtrees.length, threads);
      for (const front of segment.sharedFronts) kernels.factorSharedFront(address.factors, front, threads);
      this.spilled[index]?.forEach((copy, side) => copy.set(this.windows[side].subarray(0, copy.length)));
    });
  }

  /** x = (L D U)^-1 b. They may be the same array. */
  substitute(b: Float64Array, x: Float64Array): void {
    const { kernels } = runtime();
    const { vector, windows, spilled } = this;
    const { slotOf } = this.structure;
    const { segments } = this.schedule;
    const { factors } = this.block.address;
    vector.fill(0);
    for (let unknown = 0; unknown < slotOf.length; unknown++) vector[slotOf[unknown]] = b[unknown];
    for (let index = 0; index < segments.length; index++) {
      if (spilled.length > 0) windows[0].set(spilled[index][0]);
      kernels.substituteForward(factors, segments[index].first, segments[index].end);
    }
    const upper = windows.length - 1;
    for (let index = segments.length - 1; index >= 0; index--) {
      if (spilled.length > 0) windows[upper].set(spilled[index][upper]);
      kernels.substituteBackward(factors, segments[index].first, segments[index].end);
    }
    for (let unknown = 0; unknown < slotOf.length; unknown++) x[unknown] = vector[slotOf[unknown]];
  }

  negativePivots(): number {
    const pivots = this.block.doubles('pivots');
    return this.structure.slotOf.reduce((count, slot) => count + Number(pivots[slot] < 0), 0);
  }

  dispose(): void {
    this.block.release();
  }

  /** Puts the entries that belong to a segment into its panels. */
  private scatter(matrix: SparseMatrix, scale: Float64Array, diagonal: Float64Array, segment: Segment): void {
    const { size, rowStarts, columns } = matrix.pattern;
    const { upper, lower } = matrix;
    const { places } = this;
    const { slotOf } = this.structure;
    const { panelStart, panelSize } = segment;
    const [lowerPanels, upperPanels] = this.windows;
    for (let row = 0; row < size; row++) {
      const first = rowStarts[row];
      const rowScale = scale[row];
      for (let entry = first, end = rowStarts[row + 1]; entry < end; entry++) {
        const place = places[entry] - panelStart;
        if (place < 0 || place >= panelSize) continue;
        const column = columns[entry];
        if (entry === first) {
          lowerPanels[place] = diagonal[row];
        } else if (lower === undefined) {
          lowerPanels[place] = upper[entry] * rowScale * scale[column];
        } else {
          const isRowFirst = slotOf[row] < slotOf[column];
          lowerPanels[place] = (isRowFirst ? lower : upper)[entry] * rowScale * scale[column];
          upperPanels[place] = (isRowFirst ? upper : lower)[entry] * rowScale * scale[column];
        }
      }
    }
  }
}
