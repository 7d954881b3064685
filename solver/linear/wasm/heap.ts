import { freemem, totalmem } from 'node:os';
import { OutOfMemoryError } from '../linear-solver.ts';
import { FreeList } from './free-list.ts';
import { MAX_PAGES, PAGE_BYTES, RESERVED_BYTES, runtime } from './runtime.ts';

const ALIGNMENT = 128;
const CAPACITY = (MAX_PAGES - 1) * PAGE_BYTES;
/** Requests below this are not worth asking the system about. */
const SMALL_BYTES = 64 * 2 ** 20;

const ranges = new FreeList();
ranges.take(RESERVED_BYTES);

/** A solver that is dropped without `dispose`, as when an error passes through, still gives its memory back. */
const forgotten = new FinalizationRegistry<[number, number]>((range) => ranges.release(...range));

/** The bytes of the kernels' memory that a new block can have for certain. */
export function heapRoom(): number {
  return CAPACITY - ranges.end;
}

/** Throws unless the machine can give `bytes`, counting what earlier solvers left to be used again. */
export function requireMemory(bytes: number): void {
  if (bytes < SMALL_BYTES) return;
  // Only Linux counts the file cache as free; elsewhere the system makes room on demand.
  const free = process.platform === 'linux' ? freemem() : Infinity;
  const limit = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const available = Math.min(free, limit - process.memoryUsage.rss()) + ranges.peak - ranges.end;
  if (bytes > available) throw new OutOfMemoryError(bytes, Math.max(available, 0));
}

function align(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

/** One range of the kernels' memory, divided into named parts. It starts with whatever was there before. */
export class Block<Part extends string> {
  readonly address: Record<Part, number>;
  private readonly partBytes: Record<Part, number>;
  private range: [start: number, bytes: number] | undefined;

  constructor(partBytes: Record<Part, number>) {
    const parts = Object.keys(partBytes) as Part[];
    const bytes = parts.reduce((sum, part) => sum + align(partBytes[part]), 0);
    const end = ranges.find(bytes) + bytes;
    if (end > CAPACITY) throw new OutOfMemoryError(bytes, heapRoom());
    const { memory } = runtime();
    const missing = end - memory.buffer.byteLength;
    if (missing > 0) {
      requireMemory(bytes);
      try {
        memory.grow(Math.ceil(missing / PAGE_BYTES));
      } catch {
        throw new OutOfMemoryError(bytes, bytes - missing);
      }
    }
    let next = ranges.take(bytes);
    this.range = [next, bytes];
    forgotten.register(this, this.range, this);
    this.partBytes = partBytes;
    this.address = { ...partBytes };
    for (const part of parts) {
      this.address[part] = next;
      next += align(partBytes[part]);
    }
  }

  doubles(part: Part): Float64Array {
    return new Float64Array(runtime().memory.buffer, this.address[part], this.partBytes[part] / 8);
  }

  words(part: Part): Uint32Array {
    return new Uint32Array(runtime().memory.buffer, this.address[part], this.partBytes[part] / 4);
  }

  release(): void {
    if (!this.range) return;
    forgotten.unregister(this);
    ranges.release(...this.range);
    this.range = undefined;
  }
}
