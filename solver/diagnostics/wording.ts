/** A number to so many significant digits, without trailing zeros. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'inf');
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e10);
  return isPlain ? String(rounded) : rounded.toExponential().replace('e+', 'e');
}

/** A ratio above 1, with the digits that it takes to show that. */
export function formatExcess(ratio: number): string {
  return formatNumber(ratio, Math.min(16, Math.max(3, 1 - Math.floor(Math.log10(ratio - 1)))));
}

export function formatPoint(point: ArrayLike<number>, digits = 6): string {
  return `(${Array.from(point, (value) => formatNumber(value, digits)).join(', ')})`;
}

export function formatCount(count: number): string {
  return count < 1e15 ? String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',') : formatNumber(count, 3);
}

/** `a`, `a or b`, `a, b or c`. */
export function formatList(items: readonly string[], conjunction: 'and' | 'or'): string {
  if (items.length < 2) return items.join('');
  return `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** `1 patch`, `1,200 patches`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}
