import { coordinateCount, type Nurbs } from '../splines/nurbs.ts';
import { distance, mean } from './vectors.ts';

export interface Box {
  low: readonly number[];
  high: readonly number[];
}

export function boxAround(point: readonly number[], margin = 0): Box {
  return { low: point.map((value) => value - margin), high: point.map((value) => value + margin) };
}

/** The box of the control points, which holds the whole NURBS. */
export function boxOf(nurbs: Nurbs, margin = 0): Box {
  const width = coordinateCount(nurbs);
  const low: number[] = [];
  const high: number[] = [];
  for (let axis = 0; axis < width; axis++) {
    let least = Infinity;
    let most = -Infinity;
    for (let at = axis; at < nurbs.points.length; at += width) {
      least = Math.min(least, nurbs.points[at]);
      most = Math.max(most, nurbs.points[at]);
    }
    low.push(least - margin);
    high.push(most + margin);
  }
  return { low, high };
}

export function enclosing(boxes: readonly Box[]): Box {
  const low = [...boxes[0].low];
  const high = [...boxes[0].high];
  for (const box of boxes) {
    for (let axis = 0; axis < low.length; axis++) {
      low[axis] = Math.min(low[axis], box.low[axis]);
      high[axis] = Math.max(high[axis], box.high[axis]);
    }
  }
  return { low, high };
}

export function intersection(a: Box, b: Box): Box {
  return {
    low: a.low.map((value, axis) => Math.max(value, b.low[axis])),
    high: a.high.map((value, axis) => Math.min(value, b.high[axis])),
  };
}

function intersects(a: Box, b: Box): boolean {
  for (let axis = 0; axis < a.low.length; axis++) {
    if (!(a.low[axis] <= b.high[axis] && b.low[axis] <= a.high[axis])) return false;
  }
  return true;
}

export function centreOf({ low, high }: Box): number[] {
  return mean([low, high]);
}

export function diagonalOf({ low, high }: Box): number {
  return distance(low, high);
}

const LEAF_SIZE = 6;

/** Finds the items whose boxes meet a given box, in logarithmic time. */
export class BoxTree<Item extends { box: Box }> {
  private readonly box: Box | undefined;
  private readonly items: readonly Item[] = [];
  private readonly halves: BoxTree<Item>[] = [];

  constructor(items: readonly Item[]) {
    this.box = items.length > 0 ? enclosing(items.map(({ box }) => box)) : undefined;
    const halves = items.length > LEAF_SIZE ? halvesOf(items) : undefined;
    if (halves) this.halves = halves.map((half) => new BoxTree(half));
    else this.items = items;
  }

  search(box: Box, found: Item[] = []): Item[] {
    if (!this.box || !intersects(this.box, box)) return found;
    for (const item of this.items) if (intersects(item.box, box)) found.push(item);
    for (const half of this.halves) half.search(box, found);
    return found;
  }
}

function middle({ low, high }: Box, axis: number): number {
  return (low[axis] + high[axis]) / 2;
}

/** Those on either side of the mean of the centres. There are none if the centres coincide. */
function halvesOf<Item extends { box: Box }>(items: readonly Item[]): Item[][] | undefined {
  const axis = widestSpread(items);
  const cut = items.reduce((sum, { box }) => sum + middle(box, axis), 0) / items.length;
  const before: Item[] = [];
  const beyond: Item[] = [];
  for (const item of items) (middle(item.box, axis) < cut ? before : beyond).push(item);
  return before.length > 0 && beyond.length > 0 ? [before, beyond] : undefined;
}

/** The axis along which the boxes' centres lie furthest apart. */
function widestSpread(items: readonly { box: Box }[]): number {
  const spreads = items[0].box.low.map((_, axis) => {
    let least = Infinity;
    let most = -Infinity;
    for (const { box } of items) {
      least = Math.min(least, middle(box, axis));
      most = Math.max(most, middle(box, axis));
    }
    return most - least;
  });
  return spreads.indexOf(Math.max(...spreads));
}
