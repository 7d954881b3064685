import { formatNumber } from '../diagnostics/wording.ts';
import { outputOf } from './outputs.ts';

/** What a sequence of meshes says about one number. */
export interface Limit {
  /**
   * `converges` at a steady order. `settles` without one, so that `value` is the finest mesh's. `exact`: the
   * mesh changes it by round-off only. `diverges`: its changes do not shrink. `unknown`: too little evidence.
   */
  verdict: 'converges' | 'settles' | 'exact' | 'diverges' | 'unknown';
  /** The best value, and a bound on its error. Absent for `diverges` and `unknown`. */
  value?: number;
  error?: number;
  /** Changes shrink as h^order. */
  order?: number;
}

export interface Estimate extends Limit {
  name: string;
  finest?: number;
  /** On the model's own mesh, and a bound on its error there. */
  own?: number;
  ownError?: number;
  /** The verdict as a sentence. */
  remark: string;
}

/** Why refinement went no further. */
export type Ending = 'tolerance' | 'time' | 'memory' | 'refinements' | 'failure';

/** Two digits, rounded up, so that the bound as shown still holds. */
export function formatBound(error: number): string {
  if (error === 0) return '0';
  const unit = 10 ** (Math.floor(Math.log10(error)) - 1);
  return formatNumber(Math.ceil(error / unit - 1e-9) * unit, 2);
}

/** A value to the last digit that its error has. */
export function formatWithin(value: number, error: number): string {
  if (error === 0) return formatNumber(value, 12);
  const unit = 10 ** (Math.floor(Math.log10(error)) - 1);
  return formatNumber(Math.round(value / unit) * unit, 14);
}

/** As JSON and the library give them. */
export function byName(estimates: readonly Estimate[]): Record<string, Omit<Estimate, 'name' | 'remark'>> {
  return Object.fromEntries(estimates.map(({ name, remark: _remark, ...estimate }) => [name, estimate]));
}

/** `± 0.00012`, `± (0.1, 0.2)` for a vector, or why there is no error to give. Nothing for an output without estimates. */
export function errorText(estimates: readonly Estimate[], output: string): string {
  const own = estimates.filter(({ name }) => outputOf(name) === output);
  if (own.some(({ verdict }) => verdict === 'diverges')) return 'has no limit';
  if (own.some(({ error }) => error === undefined)) return 'error unknown';
  const bounds = own.map(({ error }) => formatBound(error!));
  return bounds.length > 1 ? `± (${bounds.join(', ')})` : bounds.map((bound) => `± ${bound}`).join();
}

/** At least `usual`, and so many that rounding adds next to nothing to the error that stands beside an output. */
export function digitsFor(estimates: readonly Estimate[], output: string, usual: number): number {
  const needed = estimates.flatMap(({ name, value, error }) =>
    outputOf(name) === output && value && error ? Math.ceil(Math.log10(Math.abs(value) / error)) + 2 : [],
  );
  return Math.min(15, Math.max(usual, ...needed));
}
