import { cached } from '../../cache.ts';
import { addScaled } from '../../spaces/constraints.ts';
import type { HeldNode } from '../supports/nodal-supports.ts';
import type { NodeSum } from './side-functions.ts';

export interface NodeShare {
  held: HeldNode;
  factor: number;
}

/**
 * A master's function runs on across a tie as a sum of its slaves'. Gives those sums that several boundaries hold,
 * each with its master first.
 */
export function heldRims(nodes: readonly HeldNode[], mastersOf: ReadonlyMap<number, NodeSum>): NodeShare[][] {
  const sums = new Map<number, NodeShare[]>();
  for (const held of mastersOf.size > 0 ? nodes : []) {
    for (const [master, factor] of rootsOf(held.node, mastersOf, []))
      cached(sums, master, () => []).push({ held, factor });
  }
  const boundariesOf = ({ held }: NodeShare): number[] => held.claims.map(({ support }) => support.boundary);
  return [...sums]
    .filter(([, shares]) => shares.some(({ held }) => mastersOf.has(held.node)))
    .filter(([, shares]) => new Set(shares.flatMap(boundariesOf)).size > 1)
    .map(([master, shares]) =>
      shares.toSorted((a, b) => Number(b.held.node === master) - Number(a.held.node === master)),
    );
}

/** A node in those that follow no others. Where corners follow each other in a ring, the least one stands for all. */
function rootsOf(node: number, mastersOf: ReadonlyMap<number, NodeSum>, path: readonly number[]): NodeSum {
  if (path.includes(node)) return new Map([[Math.min(...path.slice(path.indexOf(node))), 1]]);
  const masters = mastersOf.get(node);
  if (!masters) return new Map([[node, 1]]);
  const roots: NodeSum = new Map();
  for (const [master, factor] of masters)
    addScaled(roots, factor, rootsOf(master, mastersOf, [...path, node]));
  return roots;
}
