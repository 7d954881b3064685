import { COLUMN, TILE } from './records.as';
import { addProduct, subtractAt } from './simd.as';

/** C -= A B^T for one tile C and `depth` tiles of the strips A and B. Nearly all the work is here. */
export function subtractProduct(c: usize, a: usize, b: usize, depth: usize): void {
  let top0 = f64x2.splat(0), top1 = top0, top2 = top0, top3 = top0;
  let low0 = top0, low1 = top0, low2 = top0, low3 = top0;
  const end = a + depth * TILE;
  do {
    const top = v128.load(a);
    const low = v128.load(a, 16);
    let factor = v128.load64_splat(b);
    top0 = addProduct(top0, top, factor);
    low0 = addProduct(low0, low, factor);
    factor = v128.load64_splat(b, 8);
    top1 = addProduct(top1, top, factor);
    low1 = addProduct(low1, low, factor);
    factor = v128.load64_splat(b, 16);
    top2 = addProduct(top2, top, factor);
    low2 = addProduct(low2, low, factor);
    factor = v128.load64_splat(b, 24);
    top3 = addProduct(top3, top, factor);
    low3 = addProduct(low3, low, factor);
    a += COLUMN;
    b += COLUMN;
  } while (a != end);
  subtractAt(c, top0);
  subtractAt(c + 16, low0);
  subtractAt(c + 32, top1);
  subtractAt(c + 48, low1);
  subtractAt(c + 64, top2);
  subtractAt(c + 80, low2);
  subtractAt(c + 96, top3);
  subtractAt(c + 112, low3);
}

/** target = strip D, over `depth` tiles. */
export function scaleStrip(target: usize, strip: usize, pivots: usize, depth: usize): void {
  for (const end = strip + depth * TILE; strip != end; strip += COLUMN) {
    const pivot = v128.load64_splat(pivots);
    v128.store(target, f64x2.mul(v128.load(strip), pivot));
    v128.store(target, f64x2.mul(v128.load(strip, 16), pivot), 16);
    target += COLUMN;
    pivots += 8;
  }
}

@inline
export function entry(tile: usize, row: usize, column: usize): usize {
  return tile + column * COLUMN + row * 8;
}

@inline
function lessMultiple(value: v128, other: v128, factor: usize): v128 {
  return f64x2.sub(value, f64x2.mul(other, v128.load64_splat(factor)));
}

/** tile = tile T^-T D^-1, for the unit lower triangle T of `diagonal` and the 4 numbers of D^-1. */
export function divideTile(tile: usize, diagonal: usize, inverses: usize): void {
  for (let half = tile; half != tile + 32; half += 16) {
    const x0 = v128.load(half);
    const x1 = lessMultiple(v128.load(half, 32), x0, entry(diagonal, 1, 0));
    let x2 = lessMultiple(v128.load(half, 64), x0, entry(diagonal, 2, 0));
    x2 = lessMultiple(x2, x1, entry(diagonal, 2, 1));
    let x3 = lessMultiple(v128.load(half, 96), x0, entry(diagonal, 3, 0));
    x3 = lessMultiple(x3, x1, entry(diagonal, 3, 1));
    x3 = lessMultiple(x3, x2, entry(diagonal, 3, 2));
    v128.store(half, f64x2.mul(x0, v128.load64_splat(inverses)));
    v128.store(half, f64x2.mul(x1, v128.load64_splat(inverses, 8)), 32);
    v128.store(half, f64x2.mul(x2, v128.load64_splat(inverses, 16)), 64);
    v128.store(half, f64x2.mul(x3, v128.load64_splat(inverses, 24)), 96);
  }
}
