/** How far refinement may go. */
export interface Budget {
  seconds: number;
  gigabytes: number;
  /** It stops once every estimated error is below this share of its output. */
  tolerance: number;
  /** The most doublings beyond the model's own mesh. */
  refinements: number;
}

export const DEFAULT_BUDGET: Budget = { seconds: 60, gigabytes: 4, tolerance: 1e-3, refinements: Infinity };

/** The time that a solve with `growth` times the coefficients of one that took `seconds` is likely to take. */
export function forecastSeconds(seconds: number, growth: number, dimension: number): number {
  // Assembly is linear in the size; factorisation takes the power 1.5 in 2D and 2 in 3D, and is a part of the whole.
  return seconds * growth ** (dimension === 2 ? 1.1 : 1.3);
}
