import type { Part } from '../../model/model.ts';
import { breakValues, isSameBasis, snapBasis, uniteBases } from '../../splines/knots.ts';
import {
  controlPoint,
  cornerIndices,
  countsOf,
  turnedIndices,
  turnNurbs,
  type Nurbs,
} from '../../splines/nurbs.ts';
import { refineNurbs } from '../../splines/refine.ts';
import { combinations } from '../../splines/tensor.ts';
import { boxAround, BoxTree, type Box } from '../boxes.ts';
import type { Interface, Patch } from '../geometry.ts';
import { acrossOf, alongOf, partNurbs } from '../parts.ts';
import { gapBetween, haveLikeWeights } from '../tolerance.ts';
import { distance, mean } from '../vectors.ts';

/** A side that is not collapsed, with what matching needs. */
export interface Side {
  part: Part;
  nurbs: Nurbs;
  corners: number[][];
  tolerance: number;
}

/** One way to lay a side on another: for each direction along the first, the second's. */
export interface Turn {
  directions: number[];
  reversed: boolean[];
  /** For each corner of the first side, the second's. */
  corners: number[];
}

function turnsOf(orders: number[][]): Turn[] {
  const flips = combinations(orders[0].map(() => [false, true]));
  const counts = orders[0].map(() => 2);
  return orders.flatMap((directions) =>
    flips.map((reversed) => ({ directions, reversed, corners: turnedIndices(counts, directions, reversed) })),
  );
}

const CURVE_TURNS = turnsOf([[0]]);
const FACE_TURNS = turnsOf([
  [0, 1],
  [1, 0],
]);

export function describeSide(patches: Patch[], part: Part): Side {
  const nurbs = partNurbs({ patches }, part);
  const corners = cornerIndices(countsOf(nurbs)).map((index) => controlPoint(nurbs, index));
  return { part, nurbs, corners, tolerance: patches[part.patch].tolerance };
}

/** Each pair of sides whose corners coincide, with the turns under which they do. */
export function pairsByCorners(sides: readonly Side[]): { first: Side; second: Side; turns: Turn[] }[] {
  const entries = sides.map((side, index): { side: Side; index: number; box: Box } => {
    return { side, index, box: boxAround(mean(side.corners), side.tolerance) };
  });
  const tree = new BoxTree(entries);
  return entries.flatMap(({ side: first, index, box }) => {
    const later = tree.search(box).filter((other) => other.index > index);
    return later
      .sort((a, b) => a.index - b.index)
      .map(({ side: second }) => ({ first, second, turns: cornerTurns(first, second) }))
      .filter(({ turns }) => turns.length > 0);
  });
}

function cornerTurns(first: Side, second: Side): Turn[] {
  const tolerance = Math.min(first.tolerance, second.tolerance);
  return (first.corners.length === 2 ? CURVE_TURNS : FACE_TURNS).filter(({ corners }) =>
    corners.every((other, own) => distance(first.corners[own], second.corners[other]) <= tolerance),
  );
}

/** The pairs of sides that are the same parametrised curve or surface, but for those that a slit parts. */
export function findInterfaces(sides: readonly Side[], isSlit: (a: Part, b: Part) => boolean): Interface[] {
  return pairsByCorners(sides).flatMap(({ first, second, turns }) => {
    if (isSlit(first.part, second.part)) return [];
    const turn = turns.find((each) => {
      const [a, b] = onCommonBases(first.nurbs, turnNurbs(second.nurbs, each.directions, each.reversed));
      return gapBetween(a, b) <= Math.min(first.tolerance, second.tolerance) && haveLikeWeights(a, b);
    });
    return turn ? [interfaceOf(first.part, second.part, turn)] : [];
  });
}

export function onCommonBases(a: Nurbs, b: Nurbs): [Nurbs, Nurbs] {
  if (a.bases.every((basis, k) => isSameBasis(basis, b.bases[k]))) return [a, b];
  const snapped = b.bases.map((basis, k) => snapBasis(basis, breakValues(a.bases[k])));
  const common = a.bases.map((basis, k) => uniteBases([basis, snapped[k]]));
  return [refineNurbs(a, common), refineNurbs({ ...b, bases: snapped }, common)];
}

function interfaceOf(first: Part, second: Part, turn: Turn): Interface {
  const across = acrossOf(first);
  const directions = turn.directions.map((k) => alongOf(second)[k]).toSpliced(across, 0, acrossOf(second));
  // Leaving through u1 and entering through u1, the two parameters run against each other.
  const reversed = turn.reversed.toSpliced(across, 0, first.ends[across] === second.ends[acrossOf(second)]);
  return { first, second, directions, reversed };
}

/** How the second side of an interface is turned to lie on the first. */
export function turnOf({ first, second, directions, reversed }: Interface): Omit<Turn, 'corners'> {
  return {
    directions: alongOf(first).map((k) => alongOf(second).indexOf(directions[k])),
    reversed: alongOf(first).map((k) => reversed[k]),
  };
}

/** False where both patches lie on the same side of their interface, one on top of the other. */
export function facesApart(
  patches: readonly Patch[],
  { first, second, directions, reversed }: Interface,
): boolean {
  const swaps = directions.flatMap((a, k) => directions.slice(k + 1).filter((b) => b < a)).length;
  const handedness = (-1) ** (swaps + reversed.filter(Boolean).length);
  return patches[first.patch].orientation * handedness === patches[second.patch].orientation;
}
