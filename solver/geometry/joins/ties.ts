import { cached, memoised } from '../../cache.ts';
import type { Part } from '../../model/model.ts';
import type { Geometry, Tie } from '../geometry.ts';
import { isOuterSide, partKey } from '../parts.ts';
import { coverOf, type Cover } from './cover.ts';

/** Two sides that lie against each other, with a gap of at most `reach`. */
export interface Touch {
  first: Part;
  second: Part;
  reach: number;
}

/**
 * Gathers touching sides into ties. `covered` are the sides that are no longer outer ones, and `refused` the touches
 * that no tie can join: at a cusp, or where neither bank ends along parametric lines of the other.
 */
export function findTies<Item extends Touch>(
  geometry: Pick<Geometry, 'patches' | 'dimension'>,
  touches: readonly Item[],
): { ties: Tie[]; covered: Part[]; refused: Item[] } {
  const found: ReturnType<typeof findTies<Item>> = { ties: [], covered: [], refused: [] };
  for (const { banks, members, isTwoSided } of connected(touches)) {
    const tie: Tie = { banks, reach: Math.max(...members.map(({ reach }) => reach)) };
    const extents = coversOf(geometry, tie).map((bank) => bank.map(({ extent }) => extent));
    const oblique = extents.filter((bank) => bank.includes('oblique')).length;
    const isMet = extents.every((bank) => bank.some((extent) => extent !== 'none'));
    if (!isTwoSided || !isMet || oblique > geometry.dimension - 2) {
      found.refused.push(...members);
      continue;
    }
    const having = (test: (extent: Cover['extent']) => boolean): Part[][] =>
      banks.map((bank, index) => bank.filter((_, side) => test(extents[index][side])));
    found.ties.push({ ...tie, banks: having((extent) => extent !== 'none') as Tie['banks'] });
    found.covered.push(...having((extent) => extent === 'whole').flat());
  }
  return found;
}

export function coversOf(geometry: Pick<Geometry, 'patches'>, { banks, reach }: Tie): Cover[][] {
  return banks.map((bank, index) => bank.map((side) => coverOf(geometry, side, banks[1 - index], reach)));
}

function connected<Item extends Touch>(
  touches: readonly Item[],
): { banks: Tie['banks']; members: Item[]; isTwoSided: boolean }[] {
  const bySide = new Map<string, Item[]>();
  for (const touch of touches)
    for (const side of [touch.first, touch.second]) cached(bySide, partKey(side), () => []).push(touch);
  const bankOf = new Map<string, number>();
  return touches.flatMap(({ first: start }) => {
    if (bankOf.has(partKey(start))) return [];
    bankOf.set(partKey(start), 0);
    const sides = [start];
    const members = new Set<Item>();
    for (const side of sides) {
      for (const touch of bySide.get(partKey(side)) as Item[]) {
        members.add(touch);
        const other = [touch.first, touch.second].find((each) => !bankOf.has(partKey(each)));
        if (!other) continue;
        bankOf.set(partKey(other), 1 - (bankOf.get(partKey(side)) as number));
        sides.push(other);
      }
    }
    const banks = [0, 1].map((bank) => sides.filter((side) => bankOf.get(partKey(side)) === bank));
    const isTwoSided = [...members].every(
      ({ first, second }) => bankOf.get(partKey(first)) !== bankOf.get(partKey(second)),
    );
    return [{ banks: banks as Tie['banks'], members: [...members], isTwoSided }];
  });
}

const tiesBySide = memoised(
  (ties: readonly Tie[]) =>
    new Map(ties.flatMap((tie) => tie.banks.flat().map((side) => [partKey(side), tie]))),
);

/** A tie that has this side. */
export function tieOn({ ties }: Pick<Geometry, 'ties'>, side: Part): Tie | undefined {
  return tiesBySide(ties).get(partKey(side));
}

export function isPartlyCovered(geometry: Pick<Geometry, 'ties' | 'outerSides'>, side: Part): boolean {
  return tieOn(geometry, side) !== undefined && isOuterSide(geometry, side);
}

/** Pairs of patches that are joined, by an interface or by a tie. */
export function joinedPatches({ interfaces, ties }: Pick<Geometry, 'interfaces' | 'ties'>): number[][] {
  return [
    ...interfaces.map(({ first, second }) => [first.patch, second.patch]),
    ...ties.flatMap(({ banks }) => banks.flat().map(({ patch }) => [banks[0][0].patch, patch])),
  ];
}
