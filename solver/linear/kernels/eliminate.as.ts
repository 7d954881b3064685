// A = L D U on one front, with unit triangles and U = L^T where A is symmetric.
import { Factors, Front, panelOffset, TILE, triangleOffset } from './records.as';
import { addAt } from './simd.as';
import { divideTile, entry, scaleStrip, subtractProduct } from './tiles.as';

/** Tiles of one product: a scaled strip of this depth stays in the first-level cache. */
const DEPTH: usize = 64;
/** The tiles that one piece of an update covers. Its column strips stay in the second-level cache. */
const PIECE_ROWS: usize = 64;
const PIECE_COLUMNS: usize = 48;

/** The root of the unit round-off, which balances the change to a pivot against the growth it causes. */
const SMALL_PIVOT: f64 = 1e-8;
/** In an equilibrated matrix, a pivot below this is round-off. */
const NULL_PIVOT: f64 = 1e-14;

/** The largest entry below the diagonal tile in one of its columns, once the earlier ones are eliminated. */
function largestBelow(front: Front, panel: usize, diagonal: usize, strip: usize, column: usize): f64 {
  let largest: f64 = 0;
  for (let below = strip + 1; below < front.strips; below++) {
    const tile = panel + panelOffset(below, front.pivotStrips) + strip * TILE;
    for (let row: usize = 0; row < 4; row++) {
      let value = load<f64>(entry(tile, row, 0));
      const x0 = value;
      if (column > 0) value = load<f64>(entry(tile, row, 1)) - x0 * load<f64>(entry(diagonal, 1, 0));
      const x1 = value;
      if (column > 1) {
        value = load<f64>(entry(tile, row, 2)) - x0 * load<f64>(entry(diagonal, 2, 0));
        value -= x1 * load<f64>(entry(diagonal, 2, 1));
      }
      const x2 = value;
      if (column > 2) {
        value = load<f64>(entry(tile, row, 3)) - x0 * load<f64>(entry(diagonal, 3, 0));
        value -= x1 * load<f64>(entry(diagonal, 3, 1)) + x2 * load<f64>(entry(diagonal, 3, 2));
      }
      largest = max(largest, abs(value));
    }
  }
  return largest;
}

/**
 * Static pivoting. A pivot that is tiny beside its column is raised, and refinement undoes the change.
 * That never happens in a definite matrix, however ill-conditioned. A pivot that vanishes together with
 * its column belongs to a null vector, and a pivot of 1 holds that unknown at zero.
 */
function safePivot(pivot: f64, front: Front, panel: usize, twin: usize, strip: usize, column: usize): f64 {
  const lower = panel + triangleOffset(strip) + strip * TILE;
  let largest = largestBelow(front, panel, lower + twin, strip, column);
  if (twin) largest = max(largest, largestBelow(front, panel + twin, lower, strip, column));
  for (let row = column + 1; row < 4; row++) {
    const address = entry(lower, row, column);
    largest = max(largest, max(abs(load<f64>(address)), abs(load<f64>(address + twin))));
  }
  if (abs(pivot) < NULL_PIVOT && largest < SMALL_PIVOT) return 1;
  return copysign(max(abs(pivot), SMALL_PIVOT * min(largest, 1)), pivot);
}

function factorDiagonalTile(factors: Factors, front: Front, strip: usize, inverses: usize): void {
  const panel = factors.panel(front);
  const twin = factors.twin;
  const lower = panel + triangleOffset(strip) + strip * TILE;
  const upper = lower + twin;
  for (let column: usize = 0; column < 4; column++) {
    const index = strip * 4 + column;
    let pivot = index < front.pivotCount ? load<f64>(entry(lower, column, column)) : 1;
    if (abs(pivot) < SMALL_PIVOT) pivot = safePivot(pivot, front, panel, twin, strip, column);
    const inverse = 1 / pivot;
    store<f64>(factors.pivots + (front.firstSlot + index) * 8, pivot);
    store<f64>(inverses + column * 8, inverse);
    for (let later = column + 1; later < 4; later++) {
      const l = load<f64>(entry(lower, later, column)) * inverse;
      const u = load<f64>(entry(upper, later, column)) * inverse;
      for (let row = later; row < 4; row++) {
        addAt(entry(lower, row, later), -u * load<f64>(entry(lower, row, column)));
        if (twin) addAt(entry(upper, row, later), -l * load<f64>(entry(upper, row, column)));
      }
      store<f64>(entry(lower, later, column), l);
      store<f64>(entry(upper, later, column), u);
    }
  }
}

/** Factorises the tile columns from `first` to before `end`, which have had the updates of earlier ones. */
export function factorColumns(factors: Factors, front: Front, first: usize, end: usize, scratch: usize): void {
  const panel = factors.panel(front);
  const twin = factors.twin;
  const pivotStrips = front.pivotStrips;
  const strips = front.strips;
  const pivots = factors.pivots + (front.firstSlot + first * 4) * 8;
  const sides: usize = twin ? 2 : 1;
  for (let column = first; column < end; column++) {
    const depth = column - first;
    const pivotStrip = panel + triangleOffset(column);
    for (let side: usize = 0; side < sides && depth > 0; side++) {
      scaleStrip(scratch, pivotStrip + (1 - side) * twin + first * TILE, pivots, depth);
      for (let row = column; row < strips; row++) {
        const strip = panel + side * twin + panelOffset(row, pivotStrips);
        subtractProduct(strip + column * TILE, strip + first * TILE, scratch, depth);
      }
    }
    factorDiagonalTile(factors, front, column, scratch);
    for (let side: usize = 0; side < sides; side++) {
      const diagonal = pivotStrip + (1 - side) * twin + column * TILE;
      for (let row = column + 1; row < strips; row++) {
        divideTile(panel + side * twin + panelOffset(row, pivotStrips) + column * TILE, diagonal, scratch);
      }
    }
  }
}

@inline
function piecesAlong(strips: usize, width: usize): usize {
  return (strips + width - 1) / width;
}

/** The tile columns that `end` eliminated ones update next: the other pivots' or, after the last, the border's. */
@inline
function targetEnd(front: Front, end: usize): usize {
  return end < front.pivotStrips ? front.pivotStrips : front.strips;
}

export function countPieces(front: Front, end: usize): usize {
  return piecesAlong(front.strips - end, PIECE_ROWS) * piecesAlong(targetEnd(front, end) - end, PIECE_COLUMNS);
}

/** Subtracts L D U of the tile columns from `first` to before `end` from one piece of the later columns. */
export function updatePiece(
  factors: Factors,
  front: Front,
  update: usize,
  first: usize,
  end: usize,
  piece: usize,
  scratch: usize,
): void {
  const panel = factors.panel(front);
  const twin = factors.twin;
  const pivotStrips = front.pivotStrips;
  const rowPieces = piecesAlong(front.strips - end, PIECE_ROWS);
  const firstRow = end + (piece % rowPieces) * PIECE_ROWS;
  const endRow = min(firstRow + PIECE_ROWS, front.strips);
  const firstColumn = end + (piece / rowPieces) * PIECE_COLUMNS;
  const endColumn = min(firstColumn + PIECE_COLUMNS, targetEnd(front, end));
  const sides: usize = twin ? 2 : 1;
  for (let side: usize = 0; side < sides; side++) {
    for (let start = first; start < end; start += DEPTH) {
      const depth = min(DEPTH, end - start);
      const pivots = factors.pivots + (front.firstSlot + start * 4) * 8;
      const columnStrips = panel + (1 - side) * twin + start * TILE;
      for (let row = max(firstRow, firstColumn); row < endRow; row++) {
        const strip = panel + side * twin + panelOffset(row, pivotStrips);
        scaleStrip(scratch, strip + start * TILE, pivots, depth);
        let target = strip;
        if (end == pivotStrips) target = update + side * twin + triangleOffset(row - end) - end * TILE;
        for (let column = firstColumn, stop = min(endColumn, row + 1); column < stop; column++) {
          subtractProduct(target + column * TILE, scratch, columnStrips + panelOffset(column, pivotStrips), depth);
        }
      }
    }
  }
}
