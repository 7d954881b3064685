import { cellsOf } from '../../splines/cells.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { boxAround, boxOf, BoxTree, type Box } from '../boxes.ts';
import type { Geometry, Location } from '../geometry.ts';
import { Projector, type Foot } from './projection.ts';

/** A point typed to six decimals may lie this many tolerances outside its patch. */
export const REACH = 5;
/** Seeds to try in each cell before a point is declared outside. */
const THOROUGH = 4;

export interface PlacedCell {
  /** The index of the list that the cell came from. */
  owner: number;
  box: Box;
  projector: Projector;
}

/** A search tree over lists of cells, each list's boxes widened by its margin. */
export function cellTree(
  lists: readonly (readonly Nurbs[])[],
  margins: readonly number[],
): BoxTree<PlacedCell> {
  const placed = lists.flatMap((cells, owner) =>
    cells.map((cell) => ({ owner, box: boxOf(cell, margins[owner]), projector: new Projector(cell) })),
  );
  return new BoxTree(placed);
}

/** For each owner of some of these cells, its nearest point to the target. */
export function nearestFeet(
  cells: readonly PlacedCell[],
  target: readonly number[],
  attempts = 1,
): Map<number, Foot> {
  const feet = new Map<number, Foot>();
  for (const { owner, projector } of cells) {
    const foot = projector.project(target, attempts);
    if (foot.distance < (feet.get(owner)?.distance ?? Infinity)) feet.set(owner, foot);
  }
  return feet;
}

/** Gives one location in each patch that holds a point, in the patches' order; none if it is outside. */
export function createLocator({ patches }: Geometry): (point: number[]) => Location[] {
  const reaches = patches.map(({ tolerance }) => REACH * tolerance);
  const tree = cellTree(
    patches.map(({ nurbs }) => cellsOf(nurbs)),
    reaches,
  );
  return (point) => {
    const cells = tree.search(boxAround(point));
    const within = (attempts: number): [number, Foot][] =>
      [...nearestFeet(cells, point, attempts)].filter(([patch, foot]) => foot.distance <= reaches[patch]);
    let found = within(1);
    if (found.length === 0) found = within(THOROUGH);
    const least = Math.min(...found.map(([, foot]) => foot.distance));
    return found
      .filter(([patch, foot]) => foot.distance <= least + patches[patch].tolerance)
      .sort(([a], [b]) => a - b)
      .map(([patch, { parameters }]) => ({ patch, parameters: [...parameters] }));
  };
}
