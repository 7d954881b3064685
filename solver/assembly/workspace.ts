import { Block } from '../linear/wasm/heap.ts';

const CLOSED = new Float64Array(0);

/** Where some arrays lie in a range of the kernels' memory. Places count in doubles. */
export class WorkspaceLayout {
  size = 0;
  readonly tables = new Map<Float64Array | Int32Array, number>();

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
}

/** Holds the memory of a layout, but only while it is open. */
export class Workspace {
  /** Valid while open. */
  doubles: Float64Array = CLOSED;
  private readonly layout: WorkspaceLayout;
  private address = 0;
  private block: Block<'all'> | undefined;

  constructor(layout: WorkspaceLayout) {
    this.layout = layout;
  }

  addressOf(place: number): number {
    return this.address + 8 * place;
  }

  open(): void {
    this.close();
    this.block = new Block({ all: 8 * this.layout.size });
    this.address = this.block.address.all;
    this.doubles = this.block.doubles('all').fill(0);
    const words = this.block.words('all');
    for (const [table, place] of this.layout.tables) {
      if (table instanceof Float64Array) this.doubles.set(table, place);
      else words.set(table, 2 * place);
    }
  }

  close(): void {
    this.block?.release();
    this.block = undefined;
  }
}
