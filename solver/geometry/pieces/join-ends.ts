import { memoised } from '../../cache.ts';
import { breakValues } from '../../splines/knots.ts';
import { combinations, range } from '../../splines/tensor.ts';
import type { Geometry } from '../geometry.ts';
import { withBorders } from '../joins/cover.ts';
import { chainBasis, chainsOf, withAgreedKnots } from '../joins/linked-directions.ts';
import { coversOf, isPartlyCovered } from '../joins/ties.ts';
import { alongOf } from '../parts.ts';
import { extentAlong } from '../tolerance.ts';
import type { Piece } from './pieces.ts';
import { splitGeometry } from './split-geometry.ts';

/**
 * Splits patches where a tie ends within a side, so that each side is either covered or free. The stress has a kink
 * there in any case. A cut runs on through every patch that matches.
 */
export const splitAtJoinEnds = memoised((geometry: Geometry): Geometry => {
  const cuts = geometry.patches.map(({ nurbs }) => nurbs.bases.map((): number[] => []));
  for (const tie of geometry.ties) {
    const sides = tie.banks.flat();
    if (!sides.some((side) => isPartlyCovered(geometry, side))) continue;
    coversOf(geometry, tie)
      .flat()
      .forEach((cover, at) =>
        alongOf(sides[at]).forEach((k, along) => cuts[sides[at].patch][k].push(...cover.cuts[along])),
      );
  }
  if (cuts.flat(2).length === 0) return geometry;

  const borders = bordersAlongChains(geometry, cuts);
  const pieces = borders.flatMap((own, patch) =>
    combinations(own.map((values) => range(values.length - 1).map((at) => values.slice(at, at + 2)))).map(
      (box): Piece => ({ patch, borders: box }),
    ),
  );
  const split = splitGeometry(geometry, pieces);
  const nets = split.patches.map(({ nurbs }) => nurbs);
  const agreed = withAgreedKnots(nets, chainsOf(nets, split.interfaces));
  return { ...split, patches: split.patches.map((patch, index) => ({ ...patch, nurbs: agreed[index] })) };
});

/** For each patch and direction: 0, the cuts of its whole chain, and 1. A cut near a knot moves onto it. */
function bordersAlongChains({ patches, interfaces }: Geometry, cuts: number[][][]): number[][][] {
  const nets = patches.map(({ nurbs }) => nurbs);
  const borders = patches.map((): number[][] => []);
  for (const chain of chainsOf(nets, interfaces)) {
    const tolerance = Math.min(
      ...chain.map(({ patch, direction }) => patches[patch].tolerance / extentAlong(nets[patch], direction)),
    );
    const knots = breakValues(chainBasis(nets, chain));
    const values = chain
      .flatMap(({ patch, direction, reversed }) =>
        cuts[patch][direction].map((cut) => (reversed ? 1 - cut : cut)),
      )
      .map((cut) => knots.find((knot) => Math.abs(knot - cut) <= tolerance) ?? cut);
    const forwards = withBorders([0, 1], values, tolerance);
    for (const { patch, direction, reversed } of chain)
      borders[patch][direction] = reversed ? forwards.map((value) => 1 - value).reverse() : forwards;
  }
  return borders;
}
