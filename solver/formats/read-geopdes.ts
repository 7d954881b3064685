import { ModelError } from '../diagnostics/diagnostic.ts';
import { formatCount } from '../diagnostics/wording.ts';
import { sidesOf } from '../geometry/parts.ts';
import type { Part } from '../model/model.ts';
import { product, range } from '../splines/tensor.ts';
import { blankOut, Scanner } from './scanner.ts';
import { checkDegree, checkDimension, checkedBasis, checkWeight, interleave } from './stored-patch.ts';
import type { NamedParts, StoredGeometry, StoredPatch } from './stored-patch.ts';

/** The format is line based: each array fills one line, and a line that starts with no number is a title. */
class Lines {
  private readonly text: string;
  private readonly pattern = /\S.*/g;
  private upcoming: RegExpExecArray | null;
  /** The line that was read last. */
  last: Scanner;

  constructor(text: string) {
    this.text = text;
    this.upcoming = this.pattern.exec(text);
    this.last = new Scanner(text);
  }

  get isAtEnd(): boolean {
    return this.upcoming === null;
  }

  /** Takes the next line if it is a title. */
  title(): string | undefined {
    const line = this.upcoming?.[0];
    if (line === undefined || /^[+-]?\.?\d/.test(line)) return undefined;
    this.next('a title');
    return line.trim();
  }

  next(what: string): Scanner {
    if (!this.upcoming) throw this.last.malformed(`The file ends where a line with ${what} should follow.`);
    const { index, 0: line } = this.upcoming;
    this.upcoming = this.pattern.exec(this.text);
    this.last = new Scanner(this.text, index, index + line.length, 'This line');
    return this.last;
  }

  /** A line of exactly so many items. */
  row<T>(count: number, what: string, read: (line: Scanner) => T): T[] {
    const line = this.next(what);
    const items: T[] = [];
    while (line.peek()) items.push(read(line));
    if (items.length === count) return items;
    throw line.malformed(
      `This line should hold ${what}, ${formatCount(count)} numbers, but it has ${formatCount(items.length)}.`,
    );
  }

  numbers(count: number, what: string): number[] {
    return this.row(count, what, (line) => line.number(what));
  }
}

export function readGeoPdes(file: string): StoredGeometry {
  const text = blankOut(file, /[#%].*/g);
  const version = /nurbs (?:mesh|geometry) v\.? ?(\d+)\./i.exec(file)?.[1];
  if (version !== undefined) return readLayout(text, version !== '0');
  // Without the comment that gives the version, keep the layout that fits, or that reads furthest.
  const faults: ModelError[] = [];
  for (const statesWidth of [true, false]) {
    try {
      return readLayout(text, statesWidth);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      faults.push(error);
    }
  }
  throw faults[faults[1].diagnostic.line > faults[0].diagnostic.line ? 1 : 0];
}

/** From version 2.1 on, the header states the number of coordinates. */
function readLayout(text: string, statesWidth: boolean): StoredGeometry {
  const lines = new Lines(text);
  const header = lines.next('the dimension and the number of patches');
  const dimension = checkDimension(header.integer('the dimension', 1), header);
  const width = statesWidth ? header.integer('the number of coordinates', dimension, 3) : dimension;
  const count = header.peek() ? header.integer('the number of patches', 1) : 1;
  const interfaces = header.peek() ? header.integer('the number of interfaces', 0) : 0;
  const subdomains = header.peek() ? header.integer('the number of subdomains', 0) : 0;

  const patches: StoredPatch[] = [];
  while (patches.length < count) patches.push(readPatch(lines, dimension, width));
  const readSide = (): Part => {
    const line = lines.next('a patch and a side');
    const patch = line.integer('the patch', 1, count) - 1;
    return sidesOf(patch, dimension)[line.integer('the side', 1, 2 * dimension) - 1];
  };
  // Interfaces are found from the geometry instead: files have been seen to declare wrong ones.
  for (let index = 0; index < interfaces; index++) {
    lines.title();
    range(2).forEach(readSide);
    lines.next("an interface's orientation").rest('the orientation');
  }
  const boundaries: NamedParts[] = [];
  for (let block = 0; !lines.isAtEnd; block++) {
    const title = lines.title() ?? '';
    if (/^subdomain/i.test(title) || (block < subdomains && !/^boundary/i.test(title))) {
      lines.next("a subdomain's patches").rest('a patch');
      continue;
    }
    const [sides] = lines.row(1, "the number of a boundary's sides", (line) =>
      line.integer('the number of sides', 0),
    );
    const parts: Part[] = [];
    while (parts.length < sides) parts.push(readSide());
    const name = /^boundary\s+\d+\s+(\p{L}[\p{L}\p{N}_]*|_\w*)$/iu.exec(title)?.[1];
    boundaries.push({ name: name ?? `b${boundaries.length + 1}`, parts });
  }
  if (count === 1 && boundaries.length === 0) {
    boundaries.push(
      ...sidesOf(0, dimension).map((side, index) => ({ name: `b${index + 1}`, parts: [side] })),
    );
  }
  return { patches, boundaries, notes: [] };
}

function readPatch(lines: Lines, dimension: number, width: number): StoredPatch {
  lines.title();
  const degrees = lines.row(dimension, 'the degrees', (line) =>
    checkDegree(line.integer('a degree', 0), line),
  );
  const place = lines.last;
  const counts = lines.row(dimension, 'the numbers of control points', (line) => line.integer('a count', 2));
  const bases = degrees.map((degree, k) =>
    checkedBasis(degree, lines.numbers(counts[k] + degree + 1, 'a knot vector'), lines.last),
  );
  const total = product(counts);
  const weighted = range(width).flatMap(() => lines.numbers(total, 'one coordinate of each control point'));
  const weights = lines.row(total, 'the weights', (line) => checkWeight(line.number('a weight'), line));
  const points = interleave(weighted, width).map((value, at) => value / weights[Math.floor(at / width)]);
  return { bases, points, weights: Float64Array.from(weights), place };
}
