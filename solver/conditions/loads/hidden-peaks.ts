import { Program } from '../../expression/compile.ts';
import {
  COORDINATES,
  NORMALS,
  postOrder,
  usesVariable,
  type Expr,
  type Variables,
} from '../../expression/expression.ts';
import { boundsOf } from '../../expression/interval.ts';
import type { Mesh } from '../../geometry/geometry.ts';
import { isSide, partNurbs, unitNormal } from '../../geometry/parts.ts';
import { halvesOf, middleOf, rangesOn } from '../../geometry/search/subdivision.ts';
import { norm } from '../../geometry/vectors.ts';
import { measureAt } from '../../kinematics/table.ts';
import type { Part } from '../../model/model.ts';
import { cellsOf } from '../../splines/cells.ts';
import type { Nurbs } from '../../splines/nurbs.ts';

const MOST_HALVINGS = 150;
/** Operators that make no narrow peak of what has none. */
const GENTLE = ['+', '-', '*', 'negate', 'sin', 'cos'];

interface Piece {
  part: Part;
  cell: Nurbs;
  /** The most that the load above the ceiling can add up to here, and what it does by the midpoint rule. */
  bound: number;
  excess: number;
  position: number[];
}

/** Whether a load could rise and fall again between two points of a rule. */
export function mayPeak(exprs: readonly Expr[]): boolean {
  return postOrder(exprs).some((node) => {
    if (node.kind !== 'operation' || GENTLE.includes(node.operator)) return false;
    const [, second] = node.operands;
    if (node.operator === '^' && second.kind === 'constant' && second.value >= 1 && second.value <= 12)
      return false;
    return usesVariable([node.operator === '/' ? second : node], COORDINATES);
  });
}

/**
 * The integral of what a load has above a ceiling, and where most of it lies: by branch and bound, so that no
 * peak is too narrow to be found. Pieces that cannot hold `negligible` are not searched.
 */
export function peakSearch(
  { geometry, kinematics }: Mesh,
  parts: readonly Part[],
  exprs: readonly Expr[],
): (variables: Variables, ceiling: number, negligible: number) => { excess: number; point?: number[] } {
  const bounds = boundsOf(exprs);
  const program = new Program(exprs);
  const cells = parts.flatMap((part) => cellsOf(partNurbs(geometry, part)).map((cell) => ({ part, cell })));
  return (variables, ceiling, negligible) => {
    program.set(variables);
    const piecesOf = (part: Part, cell: Nurbs): Piece[] => {
      const highest = norm(bounds(rangesOn(cell, variables)).map(([low, high]) => Math.max(-low, high)));
      if (highest <= ceiling) return [];
      const { position, tangents, measure: own } = middleOf(cell);
      const measure = own * measureAt(kinematics, position);
      const normal = isSide(part) ? unitNormal(geometry, part, tangents) : [];
      position.forEach((value, axis) =>
        program.set({ [COORDINATES[axis]]: value, [NORMALS[axis]]: normal[axis] }),
      );
      const value = Math.hypot(...program.run());
      const excess = value > ceiling && value < Infinity ? (value - ceiling) * measure : 0;
      // Without a bound the load may be singular here, and then its value is the only guide.
      const bound = highest < Infinity ? (highest - ceiling) * measure : 4 * (value + ceiling) * measure;
      return [{ part, cell, bound, excess, position }];
    };
    const pieces = cells.flatMap(({ part, cell }) => piecesOf(part, cell));
    const doubtOf = ({ bound, excess }: Piece): number => bound - excess;
    for (let halving = 0; halving < MOST_HALVINGS && pieces.length > 0; halving++) {
      const worst = pieces.reduce((a, b) => (doubtOf(b) > doubtOf(a) ? b : a));
      if (!(doubtOf(worst) > negligible)) break;
      const halves = halvesOf(worst.cell).flatMap((cell) => piecesOf(worst.part, cell));
      pieces.splice(pieces.indexOf(worst), 1, ...halves);
    }
    const largest = pieces.toSorted((a, b) => b.excess - a.excess).at(0);
    return { excess: pieces.reduce((sum, { excess }) => sum + excess, 0), point: largest?.position };
  };
}
