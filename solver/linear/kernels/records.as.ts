// A front is the lower triangle of a dense matrix, cut into strips of 4 rows. A strip holds its
// columns one after another, 4 numbers each, which is the order that the product kernel reads:
// nothing is ever repacked. The pivot columns form the panel, which stays as part of L; the rest is
// the update that goes to the parent. An unsymmetric matrix keeps U^T likewise, `twin` bytes on.

export const COLUMN: usize = 32;
export const TILE: usize = 128;
export const NONE: usize = 0xffffffff;

/** Written by direct/records.ts, field for field. */
@unmanaged
export class Front {
  pivotCount: usize;
  borderCount: usize;
  /** Where its pivots start in the solution vector. */
  firstSlot: usize;
  /** The list of its border rows' slots in the solution vector. */
  borderSlots: usize;
  /** The list of its border rows' positions in the parent. */
  parentRows: usize;
  firstChild: usize;
  nextSibling: usize;
  panelOffset: usize;
  updateOffset: usize;
  /** 1 if the update lies in the stack of the thread at work, and 0 if in the common area. */
  isOnStack: usize;

  @inline get pivotStrips(): usize {
    return (this.pivotCount + 3) >> 2;
  }

  @inline get borderStrips(): usize {
    return (this.borderCount + 3) >> 2;
  }

  @inline get strips(): usize {
    return this.pivotStrips + this.borderStrips;
  }
}

/** Written by direct/records.ts, field for field. */
@unmanaged
export class Factors {
  fronts: usize;
  panels: usize;
  updates: usize;
  stacks: usize;
  stackBytes: usize;
  twin: usize;
  /** D, by slot. */
  pivots: usize;
  /** The right-hand side and then the solution, by slot. */
  vector: usize;
  /** Two numbers for each pivot of the widest front. */
  sums: usize;

  @inline front(index: usize): Front {
    return changetype<Front>(this.fronts + index * offsetof<Front>());
  }

  @inline panel(front: Front): usize {
    return this.panels + front.panelOffset;
  }

  @inline update(front: Front, thread: usize): usize {
    return (front.isOnStack ? this.stacks + thread * this.stackBytes : this.updates) + front.updateOffset;
  }
}

/** The bytes before a strip of a triangle. */
@inline
export function triangleOffset(strip: usize): usize {
  return ((strip * (strip + 1)) >> 1) * TILE;
}

/** The bytes before a strip of a panel: a triangle above a rectangle. */
@inline
export function panelOffset(strip: usize, pivotStrips: usize): usize {
  if (strip < pivotStrips) return triangleOffset(strip);
  return triangleOffset(pivotStrips) + (strip - pivotStrips) * pivotStrips * TILE;
}
