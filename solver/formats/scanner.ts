import { START_OF_FILE, type ModelError, type Source } from '../diagnostics/diagnostic.ts';
import { formatCount, formatNumber } from '../diagnostics/wording.ts';
import { LIMITS } from '../model/limits.ts';
import { codes } from './codes.ts';
import { decodeText } from './text.ts';

/** The text of a data file, with plain line ends, minus signs and spaces. Lines and columns stay in place. */
export function plainText(bytes: Uint8Array): string {
  if (bytes.length > LIMITS.dataBytes) {
    const [size, limit] = [bytes.length, LIMITS.dataBytes].map((count) => formatNumber(count / 2 ** 20, 4));
    throw codes.fault('file-size', START_OF_FILE, `The file has ${size} MB, but the limit is ${limit} MB.`);
  }
  return decodeText(bytes)
    .replace(/\r\n?/g, '\n')
    .replace(/[\u2010-\u2014\u2212\ufe63\uff0d]/g, '-')
    .replace(/[\u00a0\u2000-\u200b\u202f\u2060\u3000\ufeff]/g, ' ');
}

/** Replaces what the pattern matches by spaces, so that the rest keeps its place. */
export function blankOut(text: string, pattern: RegExp): string {
  return text.replace(pattern, (match) => match.replace(/[^\n]+/g, (run) => ' '.repeat(run.length)));
}

const DECIMAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([+-]?\d+)|([+-]\d{3}))?$/i;

/** A decimal number, with Fortran's `1.5D+3` and `1.5-100`. NaN for anything else. */
export function parseNumber(word: string): number {
  const match = DECIMAL.exec(word);
  if (!match || (match[3] && !match[1].includes('.'))) return NaN;
  return Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`);
}

/** A word of a file as a message shows it: short, and without control characters. */
export function quoted(word: string): string {
  return `"${(word.length > 40 ? `${word.slice(0, 40)}...` : word).replace(/\p{C}/gu, '?')}"`;
}

const WORD = /\S+/g;

/** Reads the words of a stretch of a file's text, and blames the place of the last one. */
export class Scanner {
  private readonly file: string;
  private readonly start: number;
  private readonly text: string;
  /** What the stretch is, for messages. */
  private readonly name: string;
  private wordStart = 0;
  private position = 0;

  constructor(file: string, start = 0, end = file.length, name = 'The file') {
    this.file = file;
    this.start = start;
    this.text = file.slice(start, end);
    this.name = name;
  }

  /** The next word, without moving on; empty at the end. */
  peek(): string {
    WORD.lastIndex = this.position;
    return WORD.exec(this.text)?.[0] ?? '';
  }

  word(what: string): string {
    WORD.lastIndex = this.position;
    const match = WORD.exec(this.text);
    if (!match) throw this.malformed(`${this.name} ends where ${what} should follow.`);
    this.wordStart = match.index;
    this.position = WORD.lastIndex;
    return match[0];
  }

  keyword(...expected: string[]): string {
    const word = this.word(`the word "${expected[0]}"`);
    if (expected.includes(word)) return word;
    throw this.malformed(
      `Expected the word "${expected[0]}", but found ${quoted(word)}. Check the count above it.`,
    );
  }

  /** Also a fraction such as `1/3`. */
  number(what: string): number {
    const word = this.word(what);
    const slash = word.indexOf('/');
    const value =
      slash < 0 ? parseNumber(word) : parseNumber(word.slice(0, slash)) / parseNumber(word.slice(slash + 1));
    if (Number.isFinite(value)) return value;
    const advice = /\d,\d/.test(word)
      ? ' Write a decimal point instead of a decimal comma, and spaces between numbers.'
      : '';
    throw this.malformed(`Expected a finite number for ${what}, but found ${quoted(word)}.${advice}`);
  }

  integer(what: string, min: number, max = Infinity): number {
    const value = this.number(what);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    const bounds = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
    throw this.malformed(
      `Expected a whole number ${bounds} for ${what}, but found ${formatNumber(value, 15)}.`,
    );
  }

  /** How many items follow, each of at least one word. */
  count(what: string, min = 0): number {
    const count = this.integer(what, min);
    this.expectRoom(count, what);
    return count;
  }

  /** Throws unless the text is long enough for so many numbers, before anything is allocated for them. */
  expectRoom(count: number, what: string): void {
    if (count <= (this.text.length - this.position + 1) / 2) return;
    throw this.malformed(
      `${this.name} is too short for ${what}: ${formatCount(count)} more numbers would have to follow. Check the counts, and that nothing was cut off.`,
    );
  }

  numbers(count: number, what: string): Float64Array {
    this.expectRoom(count, what);
    const values = new Float64Array(count);
    for (let index = 0; index < count; index++) values[index] = this.number(what);
    return values;
  }

  /** All the numbers that are left. */
  rest(what: string): number[] {
    const values: number[] = [];
    while (this.peek()) values.push(this.number(what));
    return values;
  }

  /** A scanner that blames the last word for good, while this one moves on. */
  mark(): Scanner {
    return Object.assign(new Scanner(''), this);
  }

  malformed(message: string): ModelError {
    return codes.fault('file-malformed', this.source(), message);
  }

  unsupported(message: string): ModelError {
    return codes.fault('file-unsupported', this.source(), message);
  }

  private source(): Source {
    const offset = this.start + this.wordStart;
    let line = 1;
    let lineStart = 0;
    for (let at = this.file.indexOf('\n'); at >= 0 && at < offset; at = this.file.indexOf('\n', at + 1)) {
      line++;
      lineStart = at + 1;
    }
    const column = offset - lineStart + 1;
    return { line, column, endLine: line, endColumn: column + this.position - this.wordStart };
  }
}
