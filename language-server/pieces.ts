// The solver splits patches into pieces. The editor speaks of the patches as they are written.
import { memoised } from '../solver/cache.ts';
import { attempt, ignore } from '../solver/diagnostics/diagnostic.ts';
import { boxOf, BoxTree } from '../solver/geometry/boxes.ts';
import type { Division, Geometry, Mesh, Tie } from '../solver/geometry/geometry.ts';
import { coverOf } from '../solver/geometry/joins/cover.ts';
import { tieOn } from '../solver/geometry/joins/ties.ts';
import { isSamePart, partKey, partNurbs } from '../solver/geometry/parts.ts';
import { splitAtJoinEnds } from '../solver/geometry/pieces/join-ends.ts';
import { selectParts } from '../solver/geometry/search/selection.ts';
import type { Model, Part } from '../solver/model/model.ts';
import { startingVariables } from '../solver/model/values.ts';

/** For each written patch, the divisions of each of its pieces. */
export function divisionsByPatch({ geometry, divisions }: Mesh): Division[][][] {
  const byPatch: Division[][][] = [];
  geometry.patches.forEach(({ origin }, piece) => (byPatch[origin.patch] ??= []).push(divisions[piece]));
  return byPatch;
}

/**
 * What a boundary takes, as parts of `splitAtJoinEnds(geometry)`. `checked` are its parts on the written patches, if
 * the model's check got that far.
 */
export function selectedPieces(model: Model, geometry: Geometry, boundary: number, checked?: Part[]): Part[] {
  const split = splitAtJoinEnds(geometry);
  if (checked && (split === geometry || checked.length === 0)) return checked;
  const { selection } = model.boundaries[boundary];
  return attempt(ignore, () => selectParts(split, selection, startingVariables(model))) ?? [];
}

const treeOf = memoised(
  (geometry: Geometry, bank: readonly Part[], reach: number) =>
    new BoxTree(bank.map((side) => ({ side, box: boxOf(partNurbs(geometry, side), reach) }))),
);

export function bankOf({ banks }: Tie, side: Part): 0 | 1 {
  return banks[0].some((each) => isSamePart(each, side)) ? 0 : 1;
}

/** The unlike sides that are joined to this one. Of a region's, one stands for all. */
export function tiedPartners(geometry: Geometry, side: Part): Part[] {
  const tie = tieOn(geometry, side);
  if (!tie) return [];
  const facing = tie.banks[1 - bankOf(tie, side)];
  const near = treeOf(geometry, facing, tie.reach).search(boxOf(partNurbs(geometry, side)));
  const isNear = new Set(near.map((each) => each.side));
  const groups = [
    ...Map.groupBy(
      facing.filter((each) => isNear.has(each)),
      (each) => geometry.patches[each.patch].region ?? partKey(each),
    ).values(),
  ];
  const covers = (group: Part[]): boolean => coverOf(geometry, side, group, tie.reach).extent !== 'none';
  return (groups.length > 1 ? groups.filter(covers) : groups).map(([first]) => first);
}
