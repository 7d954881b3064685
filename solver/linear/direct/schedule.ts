import { FreeList } from '../wasm/free-list.ts';
import { type Front, frontFlops, panelSize, type Structure, updateSize } from './symbolic.ts';

/** Consecutive fronts whose panels are in the kernels' memory together. Most factorisations have just one. */
export interface Segment {
  first: number;
  end: number;
  panelStart: number;
  panelSize: number;
  /** Each goes to one thread. The lightest comes first, and is taken last. */
  subtrees: { first: number; root: number }[];
  /** The fronts above the subtrees, which the threads then share one by one. */
  sharedFronts: number[];
}

/** The order of the work, and where each update waits for its parent. Sizes are counts of numbers. */
export interface Schedule {
  segments: Segment[];
  updateStarts: Float64Array;
  /** 1 for a front inside a subtree, whose update lies in the stack of the thread at work. */
  isOnStack: Uint8Array;
  windowSize: number;
  commonSize: number;
  stackSize: number;
}

/** Enough subtrees to keep every thread busy to the end. */
const SUBTREES_PER_THREAD = 3;

function cutSegments(fronts: Front[], maxWindowSize: number): Segment[] {
  const segments: Segment[] = [];
  fronts.forEach((front, index) => {
    let segment = segments.at(-1);
    if (!segment || segment.panelSize + panelSize(front) > maxWindowSize) {
      const { panelStart } = front;
      segment = { first: index, end: index, panelStart, panelSize: 0, subtrees: [], sharedFronts: [] };
      segments.push(segment);
    }
    segment.end++;
    segment.panelSize += panelSize(front);
  });
  return segments;
}

function divideWork(fronts: Front[], segments: Segment[], threads: number): void {
  const firstBelow = new Int32Array(fronts.length);
  const work = new Float64Array(fronts.length);
  fronts.forEach((front, index) => {
    firstBelow[index] = front.children.length > 0 ? firstBelow[front.children[0]] : index;
    work[index] = front.children.reduce((sum, child) => sum + work[child], frontFlops(front));
  });
  for (const segment of segments) {
    const total = fronts.slice(segment.first, segment.end).reduce((sum, front) => sum + frontFlops(front), 0);
    const limit = threads > 1 ? total / (SUBTREES_PER_THREAD * threads) : Infinity;
    for (let index = segment.end - 1; index >= segment.first; index--) {
      if (firstBelow[index] >= segment.first && work[index] <= limit) {
        segment.subtrees.push({ first: firstBelow[index], root: index });
        index = firstBelow[index];
      } else {
        segment.sharedFronts.push(index);
      }
    }
    segment.sharedFronts.reverse();
    segment.subtrees.sort((a, b) => work[a.root] - work[b.root]);
  }
}

export function planSchedule({ fronts }: Structure, threads: number, maxWindowSize: number): Schedule {
  const segments = cutSegments(fronts, maxWindowSize);
  divideWork(fronts, segments, threads);
  const updateStarts = new Float64Array(fronts.length);
  const isOnStack = new Uint8Array(fronts.length);
  const common = new FreeList();
  // Each subtree leaves the stack empty, so one rehearsal stands for every thread's.
  const stack = new FreeList();

  function rehearse(index: number, area: FreeList, childrenArea: FreeList): void {
    updateStarts[index] = area.take(updateSize(fronts[index]));
    isOnStack[index] = area === stack ? 1 : 0;
    for (const child of fronts[index].children)
      childrenArea.release(updateStarts[child], updateSize(fronts[child]));
  }

  for (const { subtrees, sharedFronts } of segments) {
    for (const { first, root } of subtrees) {
      for (let index = first; index <= root; index++) rehearse(index, index < root ? stack : common, stack);
    }
    for (const index of sharedFronts) rehearse(index, common, common);
  }
  const windowSize = segments.reduce((largest, segment) => Math.max(largest, segment.panelSize), 0);
  return { segments, updateStarts, isOnStack, windowSize, commonSize: common.peak, stackSize: stack.peak };
}
