export type CsvCell = string | number | undefined;

/** A spreadsheet runs a cell that starts so as a formula, even inside quotes. */
const FORMULA_START = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;

function cellText(cell: CsvCell): string {
  if (cell === undefined) return '';
  if (typeof cell === 'number') return Number.isFinite(cell) ? String(cell) : '';
  const text = FORMULA_START.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * RFC 4180 text. Numbers keep every digit, and one that is not finite leaves its cell empty.
 * Text beyond ASCII brings a byte-order mark, without which Excel misreads it.
 */
export function csvText(rows: Iterable<readonly CsvCell[]>): string {
  let text = '';
  for (const row of rows) text += `${row.map(cellText).join(',')}\r\n`;
  return /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}
