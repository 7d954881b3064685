import type { Basis } from '../../splines/basis.ts';
import { breakValues, mirrorBasis, snapBasis, uniteBases } from '../../splines/knots.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { refineNurbs } from '../../splines/refine.ts';
import type { Interface } from '../geometry.ts';
import { alongOf } from '../parts.ts';

export interface Link {
  patch: number;
  direction: number;
  /** Whether it runs against the chain's first link. */
  reversed: boolean;
}

/**
 * Directions of patches that run together along interfaces, and so must be cut alike. In a ring with a
 * half twist, each stands twice: once either way.
 */
export type Chain = Link[];

export function chainsOf(patches: readonly Nurbs[], interfaces: readonly Interface[]): Chain[] {
  const neighbours = patches.map(({ bases }) => bases.map((): Link[] => []));
  for (const { first, second, directions, reversed } of interfaces) {
    for (const k of alongOf(first)) {
      neighbours[first.patch][k].push({
        patch: second.patch,
        direction: directions[k],
        reversed: reversed[k],
      });
      neighbours[second.patch][directions[k]].push({
        patch: first.patch,
        direction: k,
        reversed: reversed[k],
      });
    }
  }
  const senses = patches.map(({ bases }) => bases.map(() => new Set<boolean>()));
  const follow = (start: Link): Chain[] => {
    if (senses[start.patch][start.direction].size > 0) return [];
    senses[start.patch][start.direction].add(false);
    const chain = [start];
    for (const link of chain) {
      for (const { patch, direction, reversed: flips } of neighbours[link.patch][link.direction]) {
        const reversed = link.reversed !== flips;
        if (!senses[patch][direction].has(reversed)) chain.push({ patch, direction, reversed });
        senses[patch][direction].add(reversed);
      }
    }
    return [chain];
  };
  return patches.flatMap(({ bases }, patch) =>
    bases.flatMap((_, direction) => follow({ patch, direction, reversed: false })),
  );
}

/** Takes a basis from a link's sense to its chain's, or back. */
function oriented(basis: Basis, { reversed }: Link): Basis {
  return reversed ? mirrorBasis(basis) : basis;
}

export function chainBasis(patches: readonly Nurbs[], chain: Chain): Basis {
  return uniteBases(chain.map((link) => oriented(patches[link.patch].bases[link.direction], link)));
}

/** The patches with the knots that nearly agree along a chain made equal. */
export function withAgreedKnots(patches: readonly Nurbs[], chains: readonly Chain[]): Nurbs[] {
  const agreed = patches.map((nurbs) => ({ ...nurbs, bases: [...nurbs.bases] }));
  for (const chain of chains) {
    const isMirrored = chain.some(({ reversed }) => reversed);
    let known: number[] = [];
    for (const link of chain) {
      const { bases } = agreed[link.patch];
      let basis = oriented(bases[link.direction], link);
      // Mirroring rounds a knot the first time only.
      if (isMirrored) basis = mirrorBasis(mirrorBasis(basis));
      basis = snapBasis(basis, known);
      bases[link.direction] = oriented(basis, link);
      known = [...new Set([...known, ...breakValues(basis)])].sort((a, b) => a - b);
    }
  }
  return agreed;
}

/** The patches refined until both sides of each interface have the same degrees and knots. */
export function withCommonBases(patches: readonly Nurbs[], chains: readonly Chain[]): Nurbs[] {
  const bases = patches.map((nurbs) => [...nurbs.bases]);
  for (const chain of chains) {
    const basis = chainBasis(patches, chain);
    for (const link of chain) bases[link.patch][link.direction] = oriented(basis, link);
  }
  return patches.map((nurbs, patch) => refineNurbs(nurbs, bases[patch]));
}
