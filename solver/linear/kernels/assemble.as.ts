import { COLUMN, Factors, Front, NONE, panelOffset, triangleOffset } from './records.as';
import { addAt, indexAt } from './simd.as';

/** Adds one row of a child's update, from column `first` to before `end`, to a row of the parent. */
@inline
function addRow(target: usize, source: usize, parentRows: usize, first: usize, end: usize): void {
  for (let column = first; column < end; column++) {
    addAt(target + indexAt(parentRows, column) * COLUMN, load<f64>(source + column * COLUMN));
  }
}

/** The same for two rows that are neighbours in both fronts. */
@inline
function addRowPair(target: usize, source: usize, parentRows: usize, first: usize, end: usize): void {
  for (let column = first; column < end; column++) {
    const address = target + indexAt(parentRows, column) * COLUMN;
    v128.store(address, f64x2.add(v128.load(address), v128.load(source + column * COLUMN)));
  }
}

function extendAdd(panel: usize, update: usize, pivotStrips: usize, child: Front, childUpdate: usize): void {
  const parentRows = child.parentRows;
  const count = child.borderCount;
  const pivotColumns = pivotStrips * 4;
  let inPanel: usize = 0;
  while (inPanel < count && indexAt(parentRows, inPanel) < pivotColumns) inPanel++;

  for (let row: usize = 0; row < count; row++) {
    const to = indexAt(parentRows, row);
    const source = childUpdate + triangleOffset(row >> 2) + (row & 3) * 8;
    const panelRow = panel + panelOffset(to >> 2, pivotStrips) + (to & 3) * 8;
    const updateRow = update + triangleOffset((to >> 2) - pivotStrips) + (to & 3) * 8 - pivotColumns * COLUMN;
    if ((row & 3) != 3 && (to & 3) != 3 && row + 1 < count && indexAt(parentRows, row + 1) == to + 1) {
      // The pair reaches one entry above the diagonal, which has room in its tile and is never read.
      row++;
      addRowPair(panelRow, source, parentRows, 0, min(inPanel, row + 1));
      addRowPair(updateRow, source, parentRows, inPanel, row + 1);
    } else {
      addRow(panelRow, source, parentRows, 0, min(inPanel, row + 1));
      addRow(updateRow, source, parentRows, inPanel, row + 1);
    }
  }
}

/** Adds the children's updates to a front, whose panel already holds the matrix's own entries. */
export function assembleFront(factors: Factors, front: Front, thread: usize): void {
  const sides: usize = factors.twin ? 2 : 1;
  for (let side: usize = 0; side < sides; side++) {
    const shift = side * factors.twin;
    const update = factors.update(front, thread) + shift;
    memory.fill(update, 0, triangleOffset(front.borderStrips));
    for (let index = front.firstChild; index != NONE; index = factors.front(index).nextSibling) {
      const child = factors.front(index);
      extendAdd(factors.panel(front) + shift, update, front.pivotStrips, child, factors.update(child, thread) + shift);
    }
  }
}
