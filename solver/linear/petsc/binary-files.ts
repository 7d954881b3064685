// PETSc's binary format, for its default 32-bit indices. Every number is big-endian.
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { endianness } from 'node:os';
import type { Equilibration } from '../equilibration.ts';
import type { SparseMatrix } from '../matrix.ts';

const MATRIX_CLASS = 1211216;
const VECTOR_CLASS = 1211214;
const CHUNK_NUMBERS = 2 ** 20;

/** Turns numbers to or from big-endian, in place. */
function swapped(numbers: Int32Array | Float64Array): Buffer {
  const bytes = Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength);
  if (endianness() === 'BE') return bytes;
  return numbers instanceof Int32Array ? bytes.swap32() : bytes.swap64();
}

function writeArrays(path: string, arrays: (Int32Array | Float64Array)[]): void {
  const file = openSync(path, 'w');
  try {
    for (const array of arrays) {
      for (let start = 0; start < array.length; start += CHUNK_NUMBERS) {
        writeFileSync(file, swapped(array.slice(start, start + CHUNK_NUMBERS)));
      }
    }
  } finally {
    closeSync(file);
  }
}

/** Writes the equilibrated matrix: the upper triangle of a symmetric one, which is all that MUMPS reads. */
export function writeMatrix(
  path: string,
  { pattern, upper, lower }: SparseMatrix,
  { scale, diagonal }: Equilibration,
): void {
  const { size, rowStarts, columns } = pattern;
  const lengths = rowStarts.subarray(1).map((end, row) => end - rowStarts[row]);
  for (let row = 0; lower && row < size; row++) {
    for (let entry = rowStarts[row] + 1; entry < rowStarts[row + 1]; entry++) lengths[columns[entry]]++;
  }
  const next = new Int32Array(size + 1);
  for (let row = 0; row < size; row++) next[row + 1] = next[row] + lengths[row];
  const allColumns = new Int32Array(next[size]);
  const values = new Float64Array(next[size]);
  function append(row: number, column: number, value: number): void {
    allColumns[next[row]] = column;
    values[next[row]++] = value;
  }
  for (let row = 0; row < size; row++) {
    append(row, row, diagonal[row]);
    for (let entry = rowStarts[row] + 1; entry < rowStarts[row + 1]; entry++) {
      const column = columns[entry];
      append(row, column, upper[entry] * scale[row] * scale[column]);
      if (lower) append(column, row, lower[entry] * scale[row] * scale[column]);
    }
  }
  writeArrays(path, [Int32Array.of(MATRIX_CLASS, size, size, values.length), lengths, allColumns, values]);
}

export function writeVector(path: string, vector: Float64Array): void {
  writeArrays(path, [Int32Array.of(VECTOR_CLASS, vector.length), vector]);
}

export function readVector(path: string, vector: Float64Array): void {
  const headerBytes = 8;
  readFileSync(path).copy(Buffer.from(vector.buffer, vector.byteOffset, vector.byteLength), 0, headerBytes);
  swapped(vector);
}
