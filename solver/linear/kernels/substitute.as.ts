import { COLUMN, Factors, Front, panelOffset, TILE } from './records.as';
import { addAt, addLanes, addProduct, indexAt, subtractAt } from './simd.as';
import { entry } from './tiles.as';

@inline
function borderEntry(factors: Factors, front: Front, row: usize): usize {
  return factors.vector + indexAt(front.borderSlots, row) * 8;
}

function forwardFront(factors: Factors, front: Front): void {
  const pivotStrips = front.pivotStrips;
  const x = factors.vector + front.firstSlot * 8;
  let tile = factors.panel(front);
  for (let strip: usize = 0, strips = front.strips; strip < strips; strip++) {
    let top = f64x2.splat(0), low = top, oddTop = top, oddLow = top;
    for (let known = x, end = x + min(strip, pivotStrips) * 32; known != end; known += 16) {
      const even = v128.load64_splat(known);
      const odd = v128.load64_splat(known, 8);
      top = addProduct(top, v128.load(tile), even);
      low = addProduct(low, v128.load(tile, 16), even);
      oddTop = addProduct(oddTop, v128.load(tile, 32), odd);
      oddLow = addProduct(oddLow, v128.load(tile, 48), odd);
      tile += 2 * COLUMN;
    }
    top = f64x2.add(top, oddTop);
    low = f64x2.add(low, oddLow);
    if (strip < pivotStrips) {
      const own = x + strip * 32;
      subtractAt(own, top);
      subtractAt(own + 16, low);
      for (let row: usize = 1; row < 4; row++) {
        for (let column: usize = 0; column < row; column++) {
          addAt(own + row * 8, -load<f64>(entry(tile, row, column)) * load<f64>(own + column * 8));
        }
      }
      tile += TILE;
    } else {
      const row = (strip - pivotStrips) * 4;
      addAt(borderEntry(factors, front, row), -f64x2.extract_lane(top, 0));
      addAt(borderEntry(factors, front, row + 1), -f64x2.extract_lane(top, 1));
      addAt(borderEntry(factors, front, row + 2), -f64x2.extract_lane(low, 0));
      addAt(borderEntry(factors, front, row + 3), -f64x2.extract_lane(low, 1));
    }
  }
}

/** sums[j] += the strip's column j times the 4 unknowns of its rows, left as a pair. */
@inline
function addColumnSums(sums: usize, strip: usize, tiles: usize, top: v128, low: v128): void {
  for (const end = strip + tiles * TILE; strip != end; strip += 2 * COLUMN) {
    const even = addProduct(v128.load(sums), v128.load(strip), top);
    const odd = addProduct(v128.load(sums, 16), v128.load(strip, 32), top);
    v128.store(sums, addProduct(even, v128.load(strip, 16), low));
    v128.store(sums, addProduct(odd, v128.load(strip, 48), low), 16);
    sums += 32;
  }
}

@inline
function borderPair(factors: Factors, front: Front, row: usize): v128 {
  return f64x2(load<f64>(borderEntry(factors, front, row)), load<f64>(borderEntry(factors, front, row + 1)));
}

function backwardFront(factors: Factors, front: Front): void {
  const pivotStrips = front.pivotStrips;
  const panel = factors.panel(front) + factors.twin;
  const x = factors.vector + front.firstSlot * 8;
  const pivots = factors.pivots + front.firstSlot * 8;
  const sums = factors.sums;
  memory.fill(sums, 0, pivotStrips * 64);
  for (let strip: usize = 0; strip < front.borderStrips; strip++) {
    const top = borderPair(factors, front, strip * 4);
    const low = borderPair(factors, front, strip * 4 + 2);
    addColumnSums(sums, panel + panelOffset(pivotStrips + strip, pivotStrips), pivotStrips, top, low);
  }
  for (let strip = pivotStrips; strip-- > 0; ) {
    const start = panel + panelOffset(strip, pivotStrips);
    const own = x + strip * 32;
    for (let column: usize = 4; column-- > 0; ) {
      const index = strip * 4 + column;
      let value = load<f64>(x + index * 8) / load<f64>(pivots + index * 8) - addLanes(v128.load(sums + index * 16));
      for (let row = column + 1; row < 4; row++) {
        value -= load<f64>(entry(start + strip * TILE, row, column)) * load<f64>(own + row * 8);
      }
      store<f64>(x + index * 8, value);
    }
    addColumnSums(sums, start, strip, v128.load(own), v128.load(own, 16));
  }
}

/** vector = L^-1 vector, for the fronts from `first` to before `end`. */
export function substituteForward(factors: Factors, first: usize, end: usize): void {
  for (let index = first; index < end; index++) forwardFront(factors, factors.front(index));
}

/** vector = (D U)^-1 vector, for the same fronts. */
export function substituteBackward(factors: Factors, first: usize, end: usize): void {
  for (let index = end; index-- > first; ) backwardFront(factors, factors.front(index));
}
