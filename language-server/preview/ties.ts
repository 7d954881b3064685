import type { Geometry } from '../../solver/geometry/geometry.ts';
import { isOuterSide, partKey } from '../../solver/geometry/parts.ts';
import { splitAtJoinEnds } from '../../solver/geometry/pieces/join-ends.ts';
import { piecesOf } from '../../solver/geometry/pieces/split-geometry.ts';
import { isPartlyCovered } from '../../solver/geometry/joins/ties.ts';
import type { Part } from '../../solver/model/model.ts';
import { tiedPartners } from '../pieces.ts';
import type { Stretch, TieView } from './scene.ts';

/** A part of a piece, on the patch as it is written. */
export function stretchOf({ patches }: Geometry, { patch, ends }: Part): Stretch {
  const { origin } = patches[patch];
  const isWhole = origin.box.every(([start, end]) => start === 0 && end === 1);
  return isWhole ? { patch: origin.patch, ends } : { ...origin, ends };
}

/** By the key of each side that is joined to unlike ones. */
export function tieViews(geometry: Geometry): Map<string, TieView> {
  const split = splitAtJoinEnds(geometry);
  const piecesOn = ({ patch, ends }: Part): Part[] => piecesOf(split, geometry.patches[patch].origin, ends);
  const views = new Map<string, TieView>();
  geometry.ties.forEach(({ banks }, index) => {
    // A side that is covered, but not along its parametric lines, cannot show where.
    const drawn = banks[0].flatMap(piecesOn).some((piece) => isPartlyCovered(split, piece)) ? 1 : 0;
    banks.forEach((sides, bank) => {
      for (const side of sides) {
        const stretches = (isFree: boolean): Stretch[] =>
          piecesOn(side)
            .filter((piece) => isOuterSide(split, piece) === isFree)
            .map((piece) => stretchOf(split, piece));
        views.set(partKey(side), {
          index,
          partners: tiedPartners(geometry, side),
          covered: stretches(false),
          free: stretches(true),
          isDrawn: bank === drawn,
        });
      }
    });
  });
  return views;
}
