// Lays a factorisation out in the kernels' memory, in the records of kernels/records.as.ts.
import { Block } from '../wasm/heap.ts';
import type { Schedule } from './schedule.ts';
import { markRows, padded, type Structure } from './symbolic.ts';

const FRONT_WORDS = 10;
const FACTORS_WORDS = 9;
const NONE = 0xffffffff;

type Part =
  | 'factors'
  | 'fronts'
  | 'borderSlots'
  | 'parentRows'
  | 'subtrees'
  | 'pivots'
  | 'vector'
  | 'sums'
  | 'lower'
  | 'upper';

export type FactorBlock = Block<Part>;

/** The bytes of each part. `lower` and `upper` each hold the panels, the common updates and the stacks. */
export function measureParts(
  { fronts, slotCount }: Structure,
  schedule: Schedule,
  threads: number,
  isSymmetric: boolean,
): Record<Part, number> {
  const borderRows = fronts.reduce((sum, { border }) => sum + padded(border.length), 0);
  const widest = fronts.reduce((largest, { pivotCount }) => Math.max(largest, padded(pivotCount)), 0);
  const triangleBytes = 8 * (schedule.windowSize + schedule.commonSize + threads * schedule.stackSize);
  return {
    factors: 4 * FACTORS_WORDS,
    fronts: 4 * FRONT_WORDS * fronts.length,
    borderSlots: 4 * borderRows,
    parentRows: 4 * borderRows,
    subtrees: 8 * schedule.segments.reduce((largest, { subtrees }) => Math.max(largest, subtrees.length), 0),
    pivots: 8 * slotCount,
    // The rows that pad a border all point to one spare slot.
    vector: 8 * (slotCount + 1),
    sums: 16 * widest,
    lower: triangleBytes,
    upper: isSymmetric ? 0 : triangleBytes,
  };
}

export function writeRecords(
  block: FactorBlock,
  { fronts, slotCount }: Structure,
  schedule: Schedule,
  isSymmetric: boolean,
): void {
  const { address } = block;
  const updates = address.lower + 8 * schedule.windowSize;
  block
    .words('factors')
    .set([
      address.fronts,
      address.lower,
      updates,
      updates + 8 * schedule.commonSize,
      8 * schedule.stackSize,
      isSymmetric ? 0 : address.upper - address.lower,
      address.pivots,
      address.vector,
      address.sums,
    ]);

  const borderSlots = block.words('borderSlots').fill(slotCount);
  const parentRows = block.words('parentRows');
  const listStarts = new Int32Array(fronts.length + 1);
  const nextSibling = new Uint32Array(fronts.length).fill(NONE);
  const rowOfSlot = new Int32Array(slotCount);
  fronts.forEach((front, index) => {
    listStarts[index + 1] = listStarts[index] + padded(front.border.length);
    borderSlots.set(front.border, listStarts[index]);
    markRows(front, rowOfSlot);
    front.children.forEach((child, order) => {
      nextSibling[child] = front.children[order + 1] ?? NONE;
      const { border } = fronts[child];
      for (let row = 0; row < border.length; row++)
        parentRows[listStarts[child] + row] = rowOfSlot[border[row]];
    });
  });

  const records = block.words('fronts');
  for (const segment of schedule.segments) {
    for (let index = segment.first; index < segment.end; index++) {
      const front = fronts[index];
      const record = [
        front.pivotCount,
        front.border.length,
        front.firstSlot,
        address.borderSlots + 4 * listStarts[index],
        address.parentRows + 4 * listStarts[index],
        front.children[0] ?? NONE,
        nextSibling[index],
        8 * (front.panelStart - segment.panelStart),
        8 * schedule.updateStarts[index],
        schedule.isOnStack[index],
      ];
      records.set(record, FRONT_WORDS * index);
    }
  }
}
