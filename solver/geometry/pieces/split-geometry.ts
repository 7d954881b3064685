import { memoised } from '../../cache.ts';
import type { Part } from '../../model/model.ts';
import { between } from '../../splines/cells.ts';
import { partOfNurbs } from '../../splines/refine.ts';
import type { Geometry, Interface, Patch, Tie } from '../geometry.ts';
import { coverOf } from '../joins/cover.ts';
import { alongOf, isOuterSide, partKey } from '../parts.ts';
import { toleranceOf } from '../tolerance.ts';
import {
  facingBorders,
  isWithin,
  lackingBorders,
  liesWithin,
  meetingsOf,
  reaches,
  SAME_PARAMETER,
  spanOf,
  swapped,
  type Meeting,
  type Piece,
} from './pieces.ts';

/**
 * The geometry whose patches are these pieces. Wherever two meet, one side must lie within the other and have all
 * its borders. Sides with the same borders are an interface, and the others are tied.
 */
export function splitGeometry(geometry: Geometry, pieces: readonly Piece[]): Geometry {
  const patches = pieces.map((piece) => patchOf(geometry, piece));
  const byPatch = Map.groupBy(pieces.keys(), (piece) => pieces[piece].patch);
  const partsOf = (part: Part): Part[] =>
    (byPatch.get(part.patch) as number[])
      .filter((piece) => reaches(pieces[piece], part))
      .map((patch) => ({ patch, ends: part.ends }));

  const covered = new Set<string>();
  const ties = geometry.ties.map((tie): Tie => {
    const banks = tie.banks.map((bank) => bank.flatMap(partsOf));
    const stillTied = (side: Part, facing: Part[]): Part[] => {
      if (!isOuterSide(geometry, side)) return partsOf(side);
      return partsOf(side).filter((part) => {
        const { extent } = coverOf({ patches }, part, facing, tie.reach);
        if (extent === 'whole') covered.add(partKey(part));
        return extent !== 'none';
      });
    };
    const kept = tie.banks.map((bank, index) => bank.flatMap((side) => stillTied(side, banks[1 - index])));
    return { ...tie, banks: kept as Tie['banks'] };
  });

  const interfaces: Interface[] = [];
  const isRicher = (meeting: Meeting): boolean =>
    liesWithin(pieces, meeting) && lackingBorders(pieces, meeting).length === 0;
  for (const meeting of meetingsOf(geometry, pieces)) {
    const { first, second, directions, reversed } = meeting;
    const richer = [meeting, swapped(meeting)].filter(isRicher);
    if (richer.length === 2) interfaces.push({ first, second, directions, reversed });
    else ties.push(nestedTie(pieces, richer[0]));
  }
  const collapses = geometry.collapses.flatMap(({ part, directions }) =>
    partsOf(part).map((each) => ({ part: each, directions })),
  );
  const outerSides = geometry.outerSides.flatMap(partsOf).filter((side) => !covered.has(partKey(side)));
  return { ...geometry, patches, interfaces, ties, collapses, outerSides };
}

function patchOf({ patches, size }: Geometry, piece: Piece): Patch {
  const whole = patches[piece.patch];
  const box = piece.borders.map(spanOf);
  if (box.every(([start, end]) => start === 0 && end === 1)) return whole;
  const nurbs = partOfNurbs(whole.nurbs, box);
  const origin = {
    patch: whole.origin.patch,
    box: box.map((span, direction) => span.map((value) => between(whole.origin.box[direction], value))),
  };
  return { ...whole, nurbs, origin, tolerance: Math.min(whole.tolerance, toleranceOf(nurbs, size)) };
}

function nestedTie(pieces: readonly Piece[], meeting: Meeting): Tie {
  const { first, second, directions, reversed } = meeting;
  const embedding = alongOf(first).map((k) => {
    const [low, high] = spanOf(facingBorders(pieces, meeting, k));
    const shares = spanOf(pieces[first.patch].borders[k]).map((value) => {
      const end = [low, high].findIndex((each) => Math.abs(each - value) <= SAME_PARAMETER);
      return end >= 0 ? end : (value - low) / (high - low);
    });
    return { direction: directions[k], span: shares.map((share) => (reversed[k] ? 1 - share : share)) };
  });
  return { banks: [[first], [second]], reach: 0, embedding };
}

const byOrigin = memoised((patches: readonly Patch[]) =>
  Map.groupBy(patches.keys(), (patch) => patches[patch].origin.patch),
);

/** The pieces of a part in a geometry that has been split. `origin` is that of the part's patch. */
export function piecesOf({ patches }: Geometry, origin: Patch['origin'], ends: Part['ends']): Part[] {
  const isOnPart = ({ box }: Patch['origin']): boolean =>
    box.every((span, k) => {
      const end = ends[k];
      return isWithin(span, origin.box[k]) && (end === null || span[end] === origin.box[k][end]);
    });
  const own = byOrigin(patches).get(origin.patch) ?? [];
  return own.filter((patch) => isOnPart(patches[patch].origin)).map((patch) => ({ patch, ends }));
}

export function wholeOrigin(patch: number, dimension: number): Patch['origin'] {
  return { patch, box: Array.from({ length: dimension }, () => [0, 1]) };
}
