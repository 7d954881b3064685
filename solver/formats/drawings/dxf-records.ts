import { START_OF_FILE, type ModelError, type Source } from '../../diagnostics/diagnostic.ts';
import { codes } from '../codes.ts';
import { parseNumber, plainText, quoted } from '../scanner.ts';
import { decodeText } from '../text.ts';

/** A group code and its value. In a binary file, `line` is 0. */
export interface Group {
  code: number;
  value: string;
  line: number;
}

/** What stands from one group of code 0 to the next: an entity, a table entry, or a mark such as ENDSEC. */
export class DxfRecord {
  readonly type: string;
  readonly groups: Group[] = [];
  readonly source: Source;

  constructor({ value, line }: Group) {
    this.type = value.toUpperCase();
    this.source = sourceOfLine(line);
  }

  text(code: number): string | undefined {
    return this.groups.find((group) => group.code === code)?.value;
  }

  numbers(code: number): number[] {
    return this.groups.filter((group) => group.code === code).map(numberIn);
  }

  /** Without a fallback, the group is required. */
  number(code: number, fallback?: number): number {
    const value = this.numbers(code).at(0) ?? fallback;
    if (value === undefined) throw this.malformed(`lacks its group ${code}`);
    return value;
  }

  point(code: number): number[] {
    return [this.number(code), this.number(code + 10)];
  }

  hasFlag(bit: number): boolean {
    return (this.number(70, 0) & bit) !== 0;
  }

  malformed(problem: string): ModelError {
    return codes.fault('file-malformed', this.source, `This ${this.type.slice(0, 40)} ${problem}.`);
  }
}

function sourceOfLine(line: number): Source {
  return line > 0 ? { line, column: 1, endLine: line, endColumn: 2 } : START_OF_FILE;
}

export function numberIn({ value, line }: Group): number {
  const number = parseNumber(value);
  if (Number.isFinite(number)) return number;
  throw codes.fault(
    'file-malformed',
    sourceOfLine(line),
    `Expected a number with a decimal point, but found ${quoted(value)}.`,
  );
}

const BINARY_MARK = 'AutoCAD Binary DXF\r\n\x1a\0';

export function isBinaryDxf(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, BINARY_MARK.length)) === BINARY_MARK;
}

export function dxfRecords(bytes: Uint8Array): DxfRecord[] {
  const records: DxfRecord[] = [];
  for (const group of isBinaryDxf(bytes) ? binaryGroups(bytes) : textGroups(bytes)) {
    if (group.code === 0 && group.value === 'EOF') break;
    if (group.code === 0) records.push(new DxfRecord(group));
    else records.at(-1)?.groups.push(group);
  }
  return records;
}

function* textGroups(bytes: Uint8Array): Generator<Group> {
  const lines = plainText(bytes).trimEnd().split('\n');
  for (let at = lines.findIndex((line) => line.trim() !== ''); at + 1 < lines.length; at += 2) {
    const code = lines[at].trim();
    if (!/^-?\d{1,4}$/.test(code))
      throw codes.fault(
        'file-malformed',
        sourceOfLine(at + 1),
        `Expected a group code, but found ${quoted(code)}.`,
      );
    yield { code: Number(code), value: lines[at + 1].trim(), line: at + 2 };
  }
}

type BinaryType = 'text' | 'double' | 'chunk' | 1 | 2 | 4 | 8;

/** The first code of each range, and its type. A number is the size of an integer. */
// prettier-ignore
const BINARY_TYPES: [number, BinaryType][] = [
  [0, 'text'], [10, 'double'], [60, 2], [90, 4], [100, 'text'], [110, 'double'], [160, 8], [170, 2], [210, 'double'],
  [270, 2], [290, 1], [300, 'text'], [310, 'chunk'], [320, 'text'], [370, 2], [390, 'text'], [400, 2], [410, 'text'],
  [420, 4], [430, 'text'], [440, 4], [460, 'double'], [470, 'text'], [1004, 'chunk'], [1005, 'text'], [1010, 'double'],
  [1060, 2], [1071, 4],
];

function* binaryGroups(bytes: Uint8Array): Generator<Group> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = BINARY_MARK.length;
  const take = (count: number): Buffer => {
    if (count < 0 || at + count > buffer.length)
      throw codes.fault('file-malformed', START_OF_FILE, 'This binary DXF ends early. Export it again.');
    return buffer.subarray(at, (at += count));
  };
  const valueOf = (type: BinaryType): string => {
    if (type === 'text') return decodeText(take(buffer.indexOf(0, at) + 1 - at).subarray(0, -1)).trim();
    if (type === 'double') return String(take(8).readDoubleLE());
    if (type === 'chunk') return take(take(1)[0]).toString('hex');
    return String(take(type).readIntLE(0, Math.min(type, 6)));
  };
  // R12 has codes of one byte, with 255 before a longer one. The first code is 0.
  const hasLongCodes = buffer[at + 1] === 0;
  while (at < buffer.length) {
    const short = hasLongCodes ? 255 : take(1)[0];
    const code = short === 255 ? take(2).readUInt16LE() : short;
    const [, type] = BINARY_TYPES.findLast(([first]) => first <= code) as [number, BinaryType];
    yield { code, value: valueOf(type), line: 0 };
  }
}
