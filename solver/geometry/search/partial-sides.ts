import { postOrder, type Expr, type Variables } from '../../expression/expression.ts';
import { boundsOf } from '../../expression/interval.ts';
import type { Operator } from '../../expression/operators.ts';
import type { Part } from '../../model/model.ts';
import { cellsOf, parametersAt, splitCell } from '../../splines/cells.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import type { Geometry } from '../geometry.ts';
import { outwardNormal, partKey, partNurbs, unitNormal } from '../parts.ts';
import { thicknessOf } from '../tolerance.ts';
import { dotProduct, moved } from '../vectors.ts';
import { halvesOf, middleOf, rangesOn } from './subdivision.ts';
import { conditionTest } from './where-test.ts';

/** A piece counts if the condition holds at all of these, which no line of a grid passes through. */
const SAMPLES = [
  [0.13, 0.29],
  [0.87, 0.17],
  [0.47, 0.83],
];
const MOST_PIECES = 100;
const SHORTEST = 1e-4;
/** The largest share of its side that a piece may have and count. */
const LONGEST = 1 / 4;

/** Equations in these hold on all of a Bézier cell or on no piece of it, so small pieces need no search. */
const OF_SMOOTH_EQUATIONS: readonly Operator[] = ['==', 'and', 'or', '+', '-', '*', '/', '^', 'negate'];

/**
 * `y > 0.9` may well mean a top side, though it also holds on the ends of the sides below. Such a margin may
 * take this share of a side; much less of one that carries a selected side on.
 */
const MARGIN = { roundCorner: 0.25, straightOn: 0.02 };

interface Stretch {
  /** Of its side. */
  share: number;
  point: number[];
  normal: number[];
  /** The condition holds beneath the surface too, so it does not single this side out. */
  isDeep: boolean;
}

/** An outer side that a condition holds on in part, and probably means, with a point of that part. */
export function partlySelected(
  geometry: Geometry,
  selected: readonly Part[],
  condition: Expr,
  variables: Variables,
): { side: Part; point: number[] } | undefined {
  const stretchOn = stretchSearch(geometry, condition, variables);
  const taken = new Set(selected.map(partKey));
  const isParallel = ({ normal }: Stretch): boolean =>
    selected.some((side) => dotProduct(outwardNormal(geometry, side, [0.5, 0.5, 0.5]), normal) > 0.95);
  for (const side of geometry.outerSides) {
    const stretch = taken.has(partKey(side)) ? undefined : stretchOn(side);
    if (!stretch) continue;
    const isMargin =
      stretch.isDeep && stretch.share <= MARGIN[isParallel(stretch) ? 'straightOn' : 'roundCorner'];
    if (!isMargin) return { side, point: stretch.point };
  }
  return undefined;
}

/** Whether a condition holds in the middle of a side, and just beside it on neither hand, as `x == 1` does. */
export function singlesOut(geometry: Geometry, side: Part, condition: Expr, variables: Variables): boolean {
  const { tolerance } = geometry.patches[side.patch];
  const { position, tangents } = middleOf(partNurbs(geometry, side));
  const normal = unitNormal(geometry, side, tangents);
  const test = conditionTest(condition, variables);
  const holdsAt = (depth: number): boolean =>
    test({ position: moved(position, depth, normal), normal, tolerance, angle: 1e-7 }).strict;
  return holdsAt(0) && !holdsAt(100 * tolerance) && !holdsAt(-100 * tolerance);
}

function stretchSearch(
  geometry: Geometry,
  condition: Expr,
  variables: Variables,
): (side: Part) => Stretch | undefined {
  const bounds = boundsOf([condition]);
  const test = conditionTest(condition, variables);
  const isSmooth = postOrder([condition]).every(
    (node) => node.kind !== 'operation' || OF_SMOOTH_EQUATIONS.includes(node.operator),
  );
  const shortest = isSmooth ? LONGEST : SHORTEST;
  return (side) => {
    const { tolerance, region } = geometry.patches[side.patch];
    // A region's sides may be short and nearly flat, and its curves are exact.
    const reach = region === undefined ? 32 : 4;
    const mayHold = (cell: Nurbs): boolean => bounds(rangesOn(cell, variables, tolerance))[0][1] > 0;
    const cells = cellsOf(partNurbs(geometry, side));
    const pending = cells.filter(mayHold);
    if (pending.length === 0) return undefined;
    const whole = cells.reduce((sum, cell) => sum + middleOf(cell).measure, 0);
    const shareOf = (cell: Nurbs): number => middleOf(cell).measure / whole;
    const holdsAt = (cell: Nurbs, fractions: number[], depth = 0): boolean => {
      const { position, tangents } = evaluateNurbs(cell, parametersAt(cell, fractions));
      const normal = unitNormal(geometry, side, tangents);
      // Where a curve only touches a line, the two stay within the tolerance for a short way.
      const slack = { tolerance: tolerance * Math.min(1, (reach * shareOf(cell)) ** 2), angle: 1e-7 };
      return test({ position: moved(position, -depth, normal), normal, ...slack }, 1e-6).strict;
    };
    const holdsOn = (cell: Nurbs): boolean =>
      shareOf(cell) <= LONGEST && SAMPLES.every((at) => holdsAt(cell, at));
    const holding: Nurbs[] = [];
    for (const cell of pending) {
      if (holdsOn(cell)) {
        holding.push(cell);
      } else if (shareOf(cell) > shortest && pending.length < cells.length + MOST_PIECES) {
        // A cut that settles a half follows a narrow strip without dicing it.
        const cuts = cell.bases.map((_, direction) => splitCell(cell, direction).filter(mayHold));
        const settling = cuts.find((halves) => halves.length < 2 || halves.some(holdsOn));
        pending.push(...(settling ?? halvesOf(cell)));
      }
    }
    if (holding.length === 0) return undefined;
    const [largest] = holding;
    const { position, tangents } = middleOf(largest);
    return {
      share: holding.reduce((sum, cell) => sum + shareOf(cell), 0),
      point: position,
      normal: unitNormal(geometry, side, tangents),
      isDeep: holdsAt(largest, [0.5, 0.5], thicknessOf(largest) / 4),
    };
  };
}
