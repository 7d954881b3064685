import type { Part } from '../../model/model.ts';
import { cellsOf } from '../../splines/cells.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { boxAround, type BoxTree } from '../boxes.ts';
import { cellTree, nearestFeet, type PlacedCell } from './locate.ts';
import type { Foot } from './projection.ts';

/** The nearest point of some sides. Its parameters are those along its side. */
export interface SideFoot extends Foot {
  side: Part;
}

/** Projects points onto some sides. */
export class SideSearch {
  private readonly sides: readonly Part[];
  private readonly reach: number;
  private readonly tree: BoxTree<PlacedCell>;

  constructor(sides: readonly { side: Part; nurbs: Nurbs }[], reach: number) {
    this.sides = sides.map(({ side }) => side);
    this.reach = reach;
    this.tree = cellTree(
      sides.map(({ nurbs }) => cellsOf(nurbs)),
      sides.map(() => reach),
    );
  }

  /** Nothing if no side comes within reach. */
  footOf(point: readonly number[]): SideFoot | undefined {
    const cells = this.tree.search(boxAround([...point]));
    // On a strongly curved cell, one seed may lead to the wrong foot.
    for (const attempts of [1, 4]) {
      const [nearest] = [...nearestFeet(cells, point, attempts)].sort(
        ([, a], [, b]) => a.distance - b.distance,
      );
      if (nearest && nearest[1].distance <= this.reach)
        return { ...nearest[1], side: this.sides[nearest[0]] };
    }
    return undefined;
  }
}
