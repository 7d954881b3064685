import { boxAround, BoxTree, diagonalOf, enclosing, type Box } from '../../boxes.ts';
import { moved, norm } from '../../vectors.ts';
import { derivativeOn, lengthOf, nearestOn, pointOn, type Curve, type Point } from '../curve.ts';
import { encloses, signedArea, type NamedCurve } from '../loops.ts';
import type { Island } from './network.ts';

/** What one loop of a drawing encloses, less the islands in it. */
export interface Area {
  loops: NamedCurve[][];
  size: number;
  box: Box;
  /** By the even-odd rule: it lies within an odd number of other areas' outer loops. */
  isHole: boolean;
}

/** Largest first. */
export function areasOf(islands: readonly Island[]): Area[] {
  const cells = islands.flatMap((island) =>
    island.cells.map((outer) => {
      const [whole, box] = [Math.abs(signedArea(outer)), boxOfLoop(outer)];
      return { island, whole, area: { loops: [outer], size: whole, box, isHole: false }, box };
    }),
  );
  const tree = new BoxTree(cells);
  for (const [island, own] of Map.groupBy(cells, (cell) => cell.island)) {
    const [point, size] = [pointOn(island.shore[0], 0.37), Math.abs(signedArea(island.shore))];
    const around = tree
      .search(boxAround(point))
      .filter((cell) => cell.island !== island && cell.whole > size && encloses(cell.area.loops[0], point));
    for (const { area } of own) area.isHole = around.length % 2 === 1;
    const parent = around.sort((a, b) => a.whole - b.whole).at(0)?.area;
    parent?.loops.push(island.shore);
    if (parent) parent.size -= size;
  }
  return cells.map(({ area }) => area).sort((a, b) => b.size - a.size);
}

export function boxOfLoop(curves: readonly Curve[]): Box {
  return enclosing(
    curves.flatMap((curve) => [0, 0.25, 0.5, 0.75, 1].map((t) => boxAround(pointOn(curve, t)))),
  );
}

/** A loop that is drawn twice counts once. */
export function withoutCopies(islands: readonly Island[], tolerance: number): Island[] {
  const entries = islands.map((island, index) => ({
    index,
    size: Math.abs(signedArea(island.shore)),
    box: boxOfLoop(island.shore),
  }));
  const tree = new BoxTree(entries);
  const isCopy = ({ index, size, box }: (typeof entries)[number]): boolean =>
    tree
      .search(box)
      .some(
        (other) =>
          other.index < index &&
          Math.abs(other.size - size) <= tolerance * diagonalOf(box) &&
          islands[index].shore.every((curve) =>
            islands[other.index].shore.some(
              (each) => nearestOn(each, pointOn(curve, 0.5)).distance <= tolerance,
            ),
          ),
      );
  return islands.filter((_, index) => !isCopy(entries[index]));
}

export function holds({ loops: [outer, ...holes] }: Area, point: Point): boolean {
  return encloses(outer, point) && !holes.some((hole) => encloses(hole, point));
}

/** Twice the area per length of boundary: of a strip, its width. */
export function widthOf({ loops, size }: Area): number {
  return (2 * size) / loops.flat().reduce((sum, curve) => sum + lengthOf(curve), 0);
}

/** A point of an area, with few digits. */
export function pointIn(area: Area): Point | undefined {
  const longest = area.loops[0].reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
  const [middle, [x, y]] = [pointOn(longest, 0.5), derivativeOn(longest, 0.5)];
  for (let depth = widthOf(area) / 2; depth > 1e-7 * diagonalOf(area.box); depth /= 2) {
    const unit = Math.floor(Math.log10(depth));
    const rounded = (value: number): number => Number(`${Math.round(value / 10 ** unit)}e${unit}`);
    const inside = [1, -1]
      .map((side) => moved(middle, (side * depth) / norm([x, y]), [-y, x]).map(rounded))
      .find((point) => holds(area, point));
    if (inside) return inside;
  }
  return undefined;
}
