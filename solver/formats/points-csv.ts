import { START_OF_FILE, type Source } from '../diagnostics/diagnostic.ts';
import { range } from '../splines/tensor.ts';
import { codes } from './codes.ts';
import { parseNumber, plainText, quoted } from './scanner.ts';

export interface CsvPoint {
  /** Two or three coordinates; as many for every point. */
  position: number[];
  line: number;
}

interface Row {
  cells: string[];
  source: Source;
}

/** The points of a table, as spreadsheets and scripts save one. A fault throws a ModelError at its line. */
export function readPointsCsv(bytes: Uint8Array): CsvPoint[] {
  const rows = rowsOf(plainText(bytes));
  const start = dataStart(rows);
  if (start === rows.length) {
    throw codes.fault(
      'file-format',
      START_OF_FILE,
      'The file holds no points. Write one to a line, as x, y.',
    );
  }
  const data = rows.slice(start);
  const { columns, width } = columnsOf(rows.slice(0, start), data[0]);
  const picked = data.map(({ cells, source }): Row => {
    if (cells.length > width || cells.length <= Math.max(...columns)) {
      const advice =
        cells.length > width
          ? 'With decimal commas, put semicolons between the columns.'
          : 'Fill in every coordinate, or remove the line.';
      const message = `The table has ${width} columns, but this line has ${cells.length}. ${advice}`;
      throw codes.fault('file-malformed', source, message);
    }
    return { cells: columns.map((column) => cells[column]), source };
  });
  checkDecimalMark(picked);
  return picked.map(({ cells, source }) => ({
    position: cells.map((cell) => coordinateOf(cell, source)),
    line: source.line,
  }));
}

/** A spreadsheet's `#N/A` is a value that went wrong, and no comment. */
const COMMENT = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|"?sep=)/;

/** The lines that are neither empty nor comments, but for a header in a comment, as numpy writes it. */
function rowsOf(text: string): Row[] {
  const lines = recordsOf(text);
  const filled = lines.filter(({ line }) => /[^\s,;"]/.test(line) && !COMMENT.test(line));
  const separator = separatorOf(filled.map(({ line }) => line));
  const rows = filled.map(({ line, source }) => ({ cells: cellsOf(line, separator), source }));
  if (rows.length === 0 || filled[0] === lines[0]) return rows;
  const { line, source } = lines[lines.indexOf(filled[0]) - 1];
  const above = { cells: cellsOf(line.replace(COMMENT, ''), separator), source };
  const isHeader =
    above.cells.length === rows[0].cells.length && above.cells.every((cell) => !cell.includes(' '));
  return isHeader && namesAxes(above) ? [above, ...rows] : rows;
}

/** A cell in quotes, from one separator to the next. */
const QUOTED_CELL = /(?<=(?:^|[,;|\t]) *)"(?:[^"]|"")*"(?= *(?:$|[,;|\t]))/gm;

/** The lines of a table. A line break within a quoted cell, as spreadsheets write it, starts none. */
function recordsOf(text: string): { line: string; source: Source }[] {
  const joined = text.replace(QUOTED_CELL, (cell) => cell.replaceAll('\n', '\r'));
  let next = 1;
  return joined.split('\n').map((record) => {
    const pieces = record.split('\r');
    const source = { line: next, column: 1, endLine: next, endColumn: pieces[0].length + 1 };
    next += pieces.length;
    return { line: pieces.join(' '), source };
  });
}

/** Judged by a line in the middle, which is neither a title nor a footer. */
function separatorOf(lines: readonly string[]): string {
  const sample = (lines.at(lines.length >> 1) ?? '').replace(/"[^"]*"/g, '0').trim();
  const sure = [';', '|'].find((mark) => sample.includes(mark));
  if (sure) return sure;
  if (sample.includes('\t') && !/,\t|\t,/.test(sample)) return '\t';
  // In `0,5 1,5` a space stands between two digits.
  return sample.includes(',') && !/\d +[+-]?\d/.test(sample) ? ',' : ' ';
}

function cellsOf(line: string, separator: string): string[] {
  const cells = [''];
  line.split('"').forEach((piece, index) => {
    const [first, ...others] = index % 2 === 1 ? [piece] : piece.split(separator === ' ' ? /\s/ : separator);
    cells[cells.length - 1] += first;
    for (const other of others) cells.push(other);
  });
  const trimmed = cells.map((cell) => cell.trim());
  if (separator === ' ') return trimmed.filter((cell) => cell !== '');
  return trimmed.slice(0, trimmed.findLastIndex((cell) => cell !== '') + 1);
}

function isNumeric(cell: string): boolean {
  return /^[+-]?([.,]?\d|(nan|na|inf|infinity)$)|^#[A-Z]/i.test(cell);
}

/** The column headed `x`, `X [mm]`, `x_coord` or ParaView's `Points:0`; -1 without one. */
function columnOf(header: readonly string[], axis: number): number {
  const letter = 'xyz'[axis];
  const exact = header.findIndex((cell) => cell.toLowerCase() === letter);
  const pattern = new RegExp(
    `^(${letter}($|[^a-z\\d])|(coord|pos)\\w*[ _.]${letter}$|points[:_]${axis}$)`,
    'i',
  );
  return exact >= 0 ? exact : header.findIndex((cell) => pattern.test(cell));
}

function namesAxes({ cells }: Row): boolean {
  return columnOf(cells, 0) >= 0 && columnOf(cells, 1) >= 0;
}

/** The first row under the titles and the header. */
function dataStart(rows: readonly Row[]): number {
  // pandas numbers the columns that have no names.
  if (/^,0,1(,2)?$/.test(rows.at(0)?.cells.join() ?? '')) return 1;
  const numbers = rows.findIndex(({ cells }) => cells.length > 1 && cells.every(isNumeric));
  const header = rows.slice(0, numbers < 0 ? rows.length : numbers).findIndex(namesAxes);
  const start = rows.findIndex(({ cells }, index) => index > header && cells.some(isNumeric));
  return start < 0 ? rows.length : start;
}

function columnsOf(headers: readonly Row[], first: Row): { columns: number[]; width: number } {
  const header = headers.findLast(namesAxes)?.cells;
  if (header) {
    const columns = range(3).map((axis) => columnOf(header, axis));
    return { columns: columns.filter((column) => column >= 0), width: header.length };
  }
  const width = first.cells.length;
  const titles = headers.at(-1)?.cells;
  const skipped = Number(titles?.length === width && /^(|id|no\.?|nr\.?|node|index|point)$/i.test(titles[0]));
  if (width - skipped === 2 || width - skipped === 3) return { columns: range(width).slice(skipped), width };
  const message = `This line has ${width} ${width === 1 ? 'column' : 'columns'}, but a point has 2 or 3 coordinates. Add a header that names the columns x, y and z; with decimal commas, put semicolons between the columns.`;
  throw codes.fault('file-ambiguous', first.source, message);
}

/** A comma in a number is a decimal comma, unless the file leaves room to read it as a thousands mark. */
function checkDecimalMark(rows: readonly Row[]): void {
  const find = (test: (cell: string) => boolean): { cell: string; source: Source } | undefined => {
    const row = rows.find(({ cells }) => cells.some(test));
    return row && { cell: row.cells.find(test) as string, source: row.source };
  };
  const comma = find((cell) => isNumeric(cell) && cell.includes(','));
  if (!comma) return;
  const point = find((cell) => isNumeric(cell) && cell.includes('.'));
  if (point) {
    const message = `The numbers have both commas and points, as in ${quoted(comma.cell)} and ${quoted(point.cell)}. Use one decimal mark, and no thousands separators.`;
    throw codes.fault('file-ambiguous', comma.source, message);
  }
  if (!find((cell) => cell.includes(',') && !/^[+-]?[1-9]\d{0,2}(,\d{3})+$/.test(cell))) {
    const message = `The comma in ${quoted(comma.cell)} may be a decimal comma or a thousands separator. Use decimal points, and no thousands separators.`;
    throw codes.fault('file-ambiguous', comma.source, message);
  }
}

function coordinateOf(cell: string, source: Source): number {
  const value = parseNumber(cell.replace(',', '.'));
  if (Number.isFinite(value)) return value;
  const found = cell === '' ? 'the cell is empty' : `found ${quoted(cell)}`;
  throw codes.fault(
    'file-malformed',
    source,
    `Expected a coordinate, but ${found}. Write a plain number, without units or thousands separators.`,
  );
}
