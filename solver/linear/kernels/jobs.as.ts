// A job is a number of independent items. The main thread posts it and takes items itself, so it
// finishes whether or not a worker turns up. No sum depends on who takes which item.
import { assembleFront } from './assemble.as';
import { countPieces, factorColumns, updatePiece } from './eliminate.as';
import { Factors, Front } from './records.as';
import { indexAt } from './simd.as';

// The start of the memory, as wasm/runtime.ts reserves it.
const OFFER: usize = 64;
const UNFINISHED: usize = 128;
const JOB: usize = 192;
const BELLS: usize = 256;
const SCRATCH: usize = 1024;
const SCRATCH_BYTES: usize = 8192;

/** Tile columns that one thread factorises between two updates. */
const BLOCK: usize = 24;
const CLEARED_BYTES: usize = 1 << 20;

enum Kind {
  Clear,
  Subtrees,
  Update,
}

@unmanaged
class Job {
  kind: Kind;
  factors: Factors;
  front: Front;
  address: usize;
  first: usize;
  end: usize;
}

@inline
function scratchOf(thread: usize): usize {
  return SCRATCH + thread * SCRATCH_BYTES;
}

function runItem(job: Job, item: usize, thread: usize): void {
  if (job.kind == Kind.Clear) {
    const offset = item * CLEARED_BYTES;
    memory.fill(job.address + offset, 0, min(CLEARED_BYTES, job.end - offset));
  } else if (job.kind == Kind.Subtrees) {
    const root = indexAt(job.address, 2 * item + 1);
    for (let index = indexAt(job.address, 2 * item); index <= root; index++) {
      factorFront(job.factors, job.factors.front(index), thread, 1);
    }
  } else {
    updatePiece(job.factors, job.front, job.address, job.first, job.end, item, scratchOf(thread));
  }
}

/** Sleeps until a job is posted. Each worker has a bell of its own, so a job wakes only those it may use. */
export function awaitJob(thread: usize): void {
  atomic.wait<i32>(BELLS + thread * 4, 0, -1);
  atomic.store<i32>(BELLS + thread * 4, 0);
}

/** Takes items, last first, until none is left. The job cannot change while one of its items is held. */
export function help(thread: usize): void {
  while (true) {
    // One word holds the count of items and what the job asks of a thread, so a latecomer claims nothing amiss.
    const offer = atomic.load<u64>(OFFER);
    const left = <u32>offer;
    const threads = <u32>(offer >> 32) & 0xff;
    const pages = <i32>(offer >> 40);
    if (left == 0 || thread >= threads || memory.size() < pages) return;
    if (atomic.cmpxchg<u64>(OFFER, offer, offer - 1) != offer) continue;
    runItem(changetype<Job>(JOB), left - 1, thread);
    if (atomic.sub<i32>(UNFINISHED, 1) == 1 && thread != 0) atomic.notify(UNFINISHED, 1);
  }
}

/** Runs the posted job on up to `threads` threads, this one included. */
function run(items: usize, threads: usize): void {
  if (threads < 2 || items < 2) {
    for (let item: usize = 0; item < items; item++) runItem(changetype<Job>(JOB), item, 0);
    return;
  }
  atomic.store<i32>(UNFINISHED, <i32>items);
  atomic.store<u64>(OFFER, (<u64>memory.size() << 40) | (<u64>threads << 32) | <u64>items);
  for (let thread: usize = 1; thread < min(threads, items); thread++) {
    atomic.store<i32>(BELLS + thread * 4, 1);
    atomic.notify(BELLS + thread * 4, 1);
  }
  help(0);
  for (let left = atomic.load<i32>(UNFINISHED); left > 0; left = atomic.load<i32>(UNFINISHED)) {
    atomic.wait<i32>(UNFINISHED, left, -1);
  }
}

function factorFront(factors: Factors, front: Front, thread: usize, threads: usize): void {
  assembleFront(factors, front, thread);
  const update = factors.update(front, thread);
  for (let first: usize = 0; first < front.pivotStrips; first += BLOCK) {
    const end = min(first + BLOCK, front.pivotStrips);
    factorColumns(factors, front, first, end, scratchOf(thread));
    // The border takes all the pivots at once, after the last.
    const from: usize = end == front.pivotStrips ? 0 : first;
    const pieces = countPieces(front, end);
    if (threads > 1) {
      const job = changetype<Job>(JOB);
      job.kind = Kind.Update;
      job.factors = factors;
      job.front = front;
      job.address = update;
      job.first = from;
      job.end = end;
      run(pieces, threads);
    } else {
      for (let piece: usize = 0; piece < pieces; piece++) {
        updatePiece(factors, front, update, from, end, piece, scratchOf(thread));
      }
    }
  }
}

/** Zeroes memory. Its first touch is slow enough to be worth sharing. */
export function clearPanels(address: usize, bytes: usize, threads: usize): void {
  const job = changetype<Job>(JOB);
  job.kind = Kind.Clear;
  job.address = address;
  job.end = bytes;
  run((bytes + CLEARED_BYTES - 1) / CLEARED_BYTES, threads);
}

/** Factorises whole subtrees, one to a thread. `ranges` lists the first front and the root of each. */
export function factorSubtrees(factors: Factors, ranges: usize, count: usize, threads: usize): void {
  const job = changetype<Job>(JOB);
  job.kind = Kind.Subtrees;
  job.factors = factors;
  job.address = ranges;
  run(count, threads);
}

/** Factorises one front above the subtrees, whose updates the threads share. */
export function factorSharedFront(factors: Factors, index: usize, threads: usize): void {
  factorFront(factors, factors.front(index), 0, threads);
}
