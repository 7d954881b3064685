/** sum + a b, in one rounding where the runtime has fused multiply-add. */
@inline
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, sum);
  return f64x2.add(sum, f64x2.mul(a, b));
}

@inline
export function addLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** The pair at `address` loses `amount`. */
@inline
export function subtractAt(address: usize, amount: v128): void {
  v128.store(address, f64x2.sub(v128.load(address), amount));
}

@inline
export function addAt(address: usize, amount: f64): void {
  store<f64>(address, load<f64>(address) + amount);
}

@inline
export function indexAt(list: usize, position: usize): usize {
  return load<u32>(list + position * 4);
}

/** sum + a b in four lanes of single precision. */
@inline
export function addSingleProduct(sum: v128, a: v128, b: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f32x4.relaxed_madd(a, b, sum);
  return f32x4.add(sum, f32x4.mul(a, b));
}
