import { sum } from 'd3-array';
import { once } from '../cache.ts';
import { moved, norm } from '../geometry/vectors.ts';
import type { Balance, Equilibrium, Setup, Solution } from '../problem/problem.ts';
import type { Support } from './conditions.ts';
import { rankOf, splitForce } from './subspaces.ts';
import type { Claim, HeldNode, NodalSupports } from './supports/nodal-supports.ts';
import { heldRims, type NodeShare } from './ties/held-rims.ts';
import { NO_WRENCH, sumOfWrenches, withForceAt, type Traction, type Tractions } from './tractions.ts';

/** A force this many times the round-off is a true one. */
const CLEAR_OF_NOISE = 100;

/** Reactions and their balance with the loads, for a nodal field of so many nodes. */
export function nodalResultants(
  {
    supports,
    nodes,
    tractions,
    setup: { materials, mesh },
  }: { supports: NodalSupports; nodes: number; tractions: Tractions; setup: Setup },
  equilibrium: Equilibrium,
  coefficientsFor: Solution['coefficientsFor'],
): Pick<Solution, 'supportLoad' | 'balance'> {
  const { body } = tractions;
  const { dimension } = body.geometry;
  const tractionsOf = tractions.in(coefficientsFor, equilibrium.variables);
  const heldNodes = once(() => supports.heldNodes(equilibrium, body.loads));
  const rims = once(() => heldRims(heldNodes(), supports.mastersOf));
  const armOf = ({ position, motion }: HeldNode): number[] =>
    moved(position, Number(body.view.finiteStrain), motion);
  return {
    supportLoad(boundary) {
      let wrench = NO_WRENCH;
      for (const held of heldNodes()) {
        if (!held.claims.some(({ support }) => support.boundary === boundary)) continue;
        wrench = withForceAt(wrench, armOf(held), shareOf([{ held, factor: 1 }], boundary, tractionsOf));
      }
      // The force on each bank's node holds what crosses the tie. So the banks share their sum instead.
      for (const rim of rims()) {
        const surplus = rim.reduce(
          (rest, each) => moved(rest, -1, shareOf([each], boundary, tractionsOf)),
          shareOf(rim, boundary, tractionsOf),
        );
        wrench = withForceAt(wrench, armOf(rim[0].held), surplus);
      }
      const own = body.omittedStress ? body.supports.filter((support) => support.boundary === boundary) : [];
      return sumOfWrenches([wrench, ...own.flatMap(tractionsOf).map(({ omitted }) => omitted)]);
    },
    balance() {
      const loads = resultant(
        [
          equilibrium.loads.subarray(0, nodes * dimension),
          supports.attachments.frameLoads(equilibrium.loads),
        ],
        dimension,
      );
      const reactions = resultant(
        heldNodes().map(({ force }) => force),
        dimension,
      );
      const { leftOver } = equilibrium;
      // A load is a datum, so a body that bears one is stressed however much round-off there is.
      const noise =
        loads.magnitude > CLEAR_OF_NOISE * leftOver
          ? leftOver
          : noiseAtSupports(heldNodes(), materials, equilibrium);
      // Radial forces are borne by the hoop stress, and have no resultant.
      const { translations } = mesh.kinematics.rigidMotions;
      for (const each of [loads, reactions])
        each.force = each.force.map((value, axis) => (translations.includes(axis) ? value : 0));
      const balance = balanceOf(loads, reactions, noise);
      // After a large rigid motion, the bulk modulus turns the rounding of positions into reactions that mean nothing.
      const isRounding = body.view.finiteStrain && loads.magnitude === 0 && norm(reactions.force) <= noise;
      return isRounding ? { ...balance, mismatch: 0 } : balance;
    },
  };
}

/** A stiff part sets the round-off. A support of a softer part has less, and may show that the body is stressed all the same. */
function noiseAtSupports(
  held: readonly HeldNode[],
  materials: Setup['materials'],
  { noise, leftOver }: Equilibrium,
): number {
  const moduli = materials.map((material) => material!.constants.mu);
  const stiffest = Math.max(...moduli);
  return held.reduce((least, { force, claims }) => {
    const modulus = Math.max(...claims.map(({ support }) => moduli[support.part.patch]));
    const own = Math.max(leftOver, (noise * modulus) / stiffest);
    return claims.length > 0 && norm(force) > CLEAR_OF_NOISE * own ? Math.min(least, own) : least;
  }, noise);
}

/**
 * A boundary's share of the force on a node, or on a sum of nodes. Where the directions of the supports leave that open, each takes what
 * the stress on its sides puts on the node's function. The remainder, an error of the mesh, is split evenly.
 */
function shareOf(
  nodes: readonly NodeShare[],
  boundary: number,
  tractionsOf: (support: Support) => Traction[],
): number[] {
  const claims = nodes.flatMap(({ held }) => held.claims);
  const combined = (valueOf: (held: HeldNode, axis: number) => number): number[] =>
    nodes[0].held.force.map((_, axis) => sum(nodes, ({ held, factor }) => factor * valueOf(held, axis)));
  const force = combined((held, axis) => held.force[axis]);
  if (!claims.some(({ support }) => support.boundary === boundary)) return force.map(() => 0);
  const byBoundary = [...Map.groupBy(claims, ({ support }) => support.boundary).values()];
  if (byBoundary.length === 1) return force;
  const directionsOf = (list: readonly Claim[]): number[][] => list.map(({ direction }) => direction);
  const ranks = byBoundary.reduce((total, own) => total + rankOf(directionsOf(own)), 0);
  const isOpen = ranks > rankOf(directionsOf(claims));

  let rest = force;
  let share = force.map(() => 0);
  const give = (support: Support, given: readonly number[]): void => {
    rest = moved(rest, -1, given);
    if (support.boundary === boundary) share = moved(share, 1, given);
  };
  for (const support of new Set(isOpen ? claims.map((claim) => claim.support) : [])) {
    for (const { works } of tractionsOf(support))
      give(
        support,
        combined(({ node }, axis) => works.get(node * force.length + axis) ?? 0),
      );
  }
  // A boundary counts once for each of its directions, however many of its sides meet here.
  const distinct = byBoundary.flatMap((own) =>
    own
      .toSorted((a, b) => a.tier - b.tier)
      .filter((claim, k, sorted) =>
        sorted.slice(0, k).every((each) => rankOf(directionsOf([each, claim])) > 1),
      ),
  );
  const tiers = [0, 1, 2].map((tier) => distinct.filter((claim) => claim.tier === tier));
  splitForce(rest, tiers.map(directionsOf)).forEach((shares, tier) =>
    shares.forEach((each, k) => give(tiers[tier][k].support, each)),
  );
  // On a curved side, a node's force is not quite along its normal.
  return moved(share, 1 / byBoundary.length, rest);
}

/** The sum of some forces, and the sum of the magnitudes of their components. */
export interface Resultant {
  force: number[];
  magnitude: number;
}

function resultant(lists: readonly ArrayLike<number>[], dimension: number): Resultant {
  const force = Array.from({ length: dimension }, () => 0);
  let magnitude = 0;
  for (const components of lists) {
    for (let index = 0; index < components.length; index++) {
      force[index % dimension] += components[index];
      magnitude += Math.abs(components[index]);
    }
  }
  return { force, magnitude };
}

export function balanceOf(loads: Resultant, reactions: Resultant, noise: number): Balance {
  const atWork = Math.max(loads.magnitude, reactions.magnitude);
  const isUnstressed = atWork <= CLEAR_OF_NOISE * noise;
  const mismatch = isUnstressed ? 0 : Math.hypot(...moved(loads.force, 1, reactions.force)) / atWork;
  return { loads: loads.force, reactions: reactions.force, mismatch };
}
