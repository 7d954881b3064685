// What `where` may take of a solid region, so that its layout never shows.
import type { Part } from '../../model/model.ts';
import type { Geometry } from '../geometry.ts';
import { isWithinRegion, neighbourOf, partDimension, partKey } from '../parts.ts';

/** Equal for the parts of one face w0 or w1 of a region; undefined for any other. */
export function capOf({ patches }: Geometry, { patch, ends }: Part): string | undefined {
  const { region } = patches[patch];
  return region === undefined || (ends.at(2) ?? null) === null ? undefined : `${region}.w${ends[2]}`;
}

/** Those of some outer sides that do not make up a mere part of a region's face. */
export function withoutPartsOfCaps(geometry: Geometry, sides: readonly Part[]): Part[] {
  const taken = new Set(sides.map(partKey));
  const broken = new Set(
    geometry.outerSides.flatMap((side) => (taken.has(partKey(side)) ? [] : (capOf(geometry, side) ?? []))),
  );
  return sides.filter((side) => !broken.has(capOf(geometry, side) ?? ''));
}

/** An edge between two of a region's own patches, on its face w0 or w1. */
export function isHiddenEdge(geometry: Geometry, part: Part): boolean {
  if (capOf(geometry, part) === undefined || partDimension(part) !== 1) return false;
  const beyond = neighbourOf(geometry, { patch: part.patch, ends: part.ends.with(2, null) });
  return beyond !== undefined && isWithinRegion(geometry, part, beyond.side);
}
