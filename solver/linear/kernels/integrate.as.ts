// The two inner loops of sum factorisation; assembly/sum-factorisation.ts has the method.
// `starts` gives, for each test function at a point, where its product with the first trial function goes.
import { addAt, addProduct, indexAt } from './simd.as';

/** target[start + b] += integrand * test * trial_b, over the points of a line. */
export function integrateLine(
  target: usize, integrand: usize, points: usize,
  starts: usize, tests: usize, testWidth: usize, trials: usize, trialWidth: usize,
): void {
  for (let point: usize = 0; point < points; point++) {
    const value = load<f64>(integrand + point * 8);
    for (let a: usize = 0; a < testWidth; a++) {
      const row = target + indexAt(starts, a) * 8;
      addMultiple(row, value * load<f64>(tests + a * 8), trials, trialWidth * 8);
    }
    starts += testWidth * 4;
    tests += testWidth * 8;
    trials += trialWidth * 8;
  }
}

/** target[start + b] += test * trial_b * values at one point, each a vector of `size`; then clears the values. */
export function integrateAcross(
  target: usize, values: usize, size: usize,
  starts: usize, tests: usize, testWidth: usize, trials: usize, trialWidth: usize,
): void {
  const bytes = size * 8;
  for (let a: usize = 0; a < testWidth; a++) {
    const row = target + indexAt(starts, a) * bytes;
    for (let b: usize = 0; b < trialWidth; b++) {
      const factor = load<f64>(tests + a * 8) * load<f64>(trials + b * 8);
      if (factor != 0) addLongMultiple(row + b * bytes, factor, values, bytes);
    }
  }
  memory.fill(values, 0, bytes);
}

@inline
function addMultiple(target: usize, factor: f64, source: usize, bytes: usize): void {
  const factors = f64x2.splat(factor);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    v128.store(target + at, addProduct(v128.load(target + at), factors, v128.load(source + at)));
  }
  if (at < bytes) addAt(target + at, factor * load<f64>(source + at));
}

function addLongMultiple(target: usize, factor: f64, source: usize, bytes: usize): void {
  const factors = f64x2.splat(factor);
  const end = source + (bytes & ~63);
  for (; source < end; source += 64, target += 64) {
    v128.store(target, addProduct(v128.load(target), factors, v128.load(source)));
    v128.store(target, addProduct(v128.load(target, 16), factors, v128.load(source, 16)), 16);
    v128.store(target, addProduct(v128.load(target, 32), factors, v128.load(source, 32)), 32);
    v128.store(target, addProduct(v128.load(target, 48), factors, v128.load(source, 48)), 48);
  }
  addMultiple(target, factor, source, bytes & 63);
}
