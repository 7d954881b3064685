import { Block } from '../linear/wasm/heap.ts';

/** Lays out arrays in the kernels' memory, which it holds only while it is open. Places count in doubles. */
export class Workspace {
  /** Valid while open. */
  doubles: Float64Array = new Float64Array(0);
  private address = 0;
  private size = 0;
  private readonly tables = new Map<Float64Array | Int32Array, number>();
  private block: Block<'all'> | undefined;

  /** Room that starts as zeros. */
  reserve(size: number): number {
    const place = this.size;
    this.size += size + (size % 2);
    return place;
  }

  /** Room that starts as a copy of a table. */
  placeOf(table: Float64Array | Int32Array): number {
    const place = this.tables.get(table) ?? this.reserve(Math.ceil(table.byteLength / 8));
    this.tables.set(table, place);
    return place;
  }

  addressOf(place: number): number {
    return this.address + 8 * place;
  }

  open(): void {
    this.close();
    this.block = new Block({ all: 8 * this.size });
    this.address = this.block.address.all;
    this.doubles = this.block.doubles('all').fill(0);
    const words = this.block.words('all');
    for (const [table, place] of this.tables) {
      if (table instanceof Float64Array) this.doubles.set(table, place);
      else words.set(table, 2 * place);
    }
  }

  close(): void {
    this.block?.release();
    this.block = undefined;
  }
}
