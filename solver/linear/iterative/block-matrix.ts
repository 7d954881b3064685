import type { SparseMatrix } from '../matrix.ts';
import { type Graph, type Lists, transpose } from '../ordering/graph.ts';
import { Block } from '../wasm/heap.ts';
import { runtime } from '../wasm/runtime.ts';

const BLOCK_NUMBERS = 9;
const FACTOR_BYTES = 48;
/** Where entry (i, j) of a block lies, at 3 i + j; kernels/blocks.as.ts has the layout. */
const PLACE_IN_BLOCK = new Uint8Array([0, 1, 6, 2, 3, 7, 4, 5, 8]);

/** The unknowns in nodes of up to three with the same neighbours, and the upper triangle of the nodes' graph. */
export interface BlockPattern {
  nodes: number;
  /** 3 times its node, plus its place there, for each unknown. */
  slotOf: Int32Array;
  /** For each node, itself and then its later neighbours, ascending. */
  rows: Lists;
}

export function findBlocks({ size, weight, unknowns, neighbours }: Graph): BlockPattern {
  const firstNode = new Int32Array(size + 1);
  const slotOf = new Int32Array(unknowns.items.length);
  for (let vertex = 0; vertex < size; vertex++) {
    firstNode[vertex + 1] = firstNode[vertex] + Math.ceil(weight[vertex] / 3);
    for (let member = 0; member < weight[vertex]; member++) {
      slotOf[unknowns.items[unknowns.starts[vertex] + member]] = 3 * firstNode[vertex] + member;
    }
  }
  const nodes = firstNode[size];
  // The lower triangle, in any order, transposes into sorted rows.
  const starts = new Int32Array(nodes + 1);
  const forEachBlock = (visit: (node: number, column: number) => void): void => {
    for (let vertex = 0; vertex < size; vertex++) {
      for (let node = firstNode[vertex]; node < firstNode[vertex + 1]; node++) {
        for (let entry = neighbours.starts[vertex]; entry < neighbours.starts[vertex + 1]; entry++) {
          const other = neighbours.items[entry];
          if (other > vertex) continue;
          for (let column = firstNode[other]; column < firstNode[other + 1]; column++) visit(node, column);
        }
        for (let column = firstNode[vertex]; column <= node; column++) visit(node, column);
      }
    }
  };
  let count = 0;
  forEachBlock((node) => (starts[node + 1] = ++count));
  const items = new Int32Array(count);
  count = 0;
  forEachBlock((_, column) => (items[count++] = column));
  return { nodes, slotOf, rows: transpose({ starts, items }, nodes) };
}

const VECTORS = ['solution', 'residual', 'preconditioned', 'direction', 'image'] as const;
type Vector = (typeof VECTORS)[number];
type Part = Vector | 'record' | 'rowStarts' | 'columns' | 'blocks' | 'factors' | 'work' | 'row';

/** A symmetric matrix of 3 x 3 blocks in the kernels' memory, with its incomplete Cholesky factors and CG's vectors. */
export class BlockMatrix {
  readonly vectors: Record<Vector, Float64Array>;
  private readonly pattern: BlockPattern;
  private readonly block: Block<Part>;

  constructor(pattern: BlockPattern) {
    const { nodes, rows } = pattern;
    const byVector = <T>(value: (name: Vector) => T): Record<Vector, T> =>
      Object.fromEntries(VECTORS.map((name) => [name, value(name)])) as Record<Vector, T>;
    let longestRow = 0;
    for (let node = 0; node < nodes; node++)
      longestRow = Math.max(longestRow, rows.starts[node + 1] - rows.starts[node]);
    const block = new Block<Part>({
      ...byVector(() => 24 * nodes),
      record: 28,
      rowStarts: rows.starts.byteLength,
      columns: rows.items.byteLength,
      blocks: 8 * BLOCK_NUMBERS * rows.items.length,
      factors: FACTOR_BYTES * rows.items.length,
      work: 16 * nodes,
      row: FACTOR_BYTES * longestRow,
    });
    const { rowStarts, columns, blocks, factors, work, row } = block.address;
    block.words('record').set([nodes, rowStarts, columns, blocks, factors, work, row]);
    block.words('rowStarts').set(rows.starts);
    block.words('columns').set(rows.items);
    this.pattern = pattern;
    this.block = block;
    this.vectors = byVector((name) => block.doubles(name));
  }

  /** Takes the entries of S A S. A slot without an unknown gets a row of the identity. */
  load({ pattern, upper }: SparseMatrix, scale: Float64Array): void {
    const { size, rowStarts, columns } = pattern;
    const { nodes, slotOf } = this.pattern;
    const { starts, items } = this.pattern.rows;
    const values = this.block.doubles('blocks').fill(0);
    for (let node = 0; node < nodes; node++) {
      for (let place = 0; place < 3; place++)
        values[BLOCK_NUMBERS * starts[node] + PLACE_IN_BLOCK[4 * place]] = 0.5;
    }
    const blockAt = new Int32Array(nodes);
    let markedNode = -1;
    for (let row = 0; row < size; row++) {
      const slot = slotOf[row];
      const node = (slot / 3) | 0;
      const place = slot - 3 * node;
      if (node !== markedNode)
        for (let entry = starts[node]; entry < starts[node + 1]; entry++) blockAt[items[entry]] = entry;
      markedNode = node;
      const rowScale = scale[row];
      for (let entry = rowStarts[row], end = rowStarts[row + 1]; entry < end; entry++) {
        const column = columns[entry];
        const otherNode = (slotOf[column] / 3) | 0;
        const otherPlace = slotOf[column] - 3 * otherNode;
        const value = upper[entry] * rowScale * scale[column];
        if (otherNode >= node) {
          values[BLOCK_NUMBERS * blockAt[otherNode] + PLACE_IN_BLOCK[3 * place + otherPlace]] =
            column === row ? value / 2 : value;
        } else {
          values[BLOCK_NUMBERS * this.findBlock(otherNode, node) + PLACE_IN_BLOCK[3 * otherPlace + place]] =
            value;
        }
      }
    }
  }

  /** Returns false where a pivot fails even with the diagonal raised by the share `shift`. */
  factorise(shift: number): boolean {
    return runtime().kernels.factorIncompletely(this.block.address.record, shift) !== 0;
  }

  /** image = A direction. */
  multiply(): void {
    const { record, direction, image } = this.block.address;
    runtime().kernels.multiplyBlocks(record, direction, image);
  }

  /** preconditioned = the factors' inverse times residual. */
  precondition(): void {
    const { record, residual, preconditioned } = this.block.address;
    runtime().kernels.applyIncomplete(record, residual, preconditioned);
  }

  dispose(): void {
    this.block.release();
  }

  private findBlock(node: number, column: number): number {
    const { starts, items } = this.pattern.rows;
    let low = starts[node];
    for (let high = starts[node + 1] - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (items[middle] < column) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
