import type { SparseMatrix } from './matrix.ts';

const CHUNK_CHARACTERS = 2 ** 20;

function* inChunks(lines: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const line of lines) {
    chunk += line;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk) yield chunk;
}

function* matrixLines({ pattern, upper, lower }: SparseMatrix): Generator<string> {
  const { size, rowStarts, columns } = pattern;
  yield `%%MatrixMarket matrix coordinate real ${lower ? 'general' : 'symmetric'}\n`;
  yield `${size} ${size} ${lower ? 2 * columns.length - size : columns.length}\n`;
  for (let row = 0; row < size; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = columns[entry];
      if (lower && column !== row) yield `${row + 1} ${column + 1} ${upper[entry]}\n`;
      // Of a symmetric matrix, the format holds the lower triangle.
      yield `${column + 1} ${row + 1} ${lower && column !== row ? lower[entry] : upper[entry]}\n`;
    }
  }
}

/** A matrix in Matrix Market's coordinate format, with every digit, in chunks to write one after another. */
export function matrixMarketChunks(matrix: SparseMatrix): Generator<string> {
  return inChunks(matrixLines(matrix));
}
