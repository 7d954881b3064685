// Where supports hold the rim of a tie, some of its equations repeat others and are dropped. Their order says which.
import { unitVector } from '../../geometry/vectors.ts';
import type { Equation } from '../../spaces/constraints.ts';
import { range } from '../../splines/tensor.ts';
import { extendBasis } from '../subspaces.ts';
import type { NodeSum } from './side-functions.ts';

export interface SlaveNode {
  node: number;
  masters: NodeSum;
}

type DirectionsAt = (node: number) => number[][];

/** A direction that sticks out of others by less than this is one of theirs. */
const DEPENDENT = 1e-4;

/** Slave less masters is zero, in each direction. */
export function slaveEquations(
  slaves: readonly SlaveNode[],
  components: number,
  heldAt: DirectionsAt,
): Equation[] {
  const axes = range(components).map((axis) => unitVector(components, axis));
  const leading = nearestToMasters(slaves.filter(({ node }) => heldAt(node).length > 0));
  return [...leading, ...slaves.filter((slave) => !leading.has(slave))].flatMap(({ node, masters }) => {
    const terms = [[node, 1], ...[...masters].map(([master, factor]) => [master, -factor])];
    const held = terms.map(([each]) => heldAt(each));
    return freeFirst(axes, held).map((direction): Equation => {
      const along = [...direction.keys()].filter((axis) => direction[axis] !== 0);
      return {
        dofs: terms.flatMap(([each]) => along.map((axis) => each * components + axis)),
        factors: terms.flatMap(([, factor]) => along.map((axis) => factor * direction[axis])),
        isHomogeneous: true,
      };
    });
  });
}

/**
 * For each master, the slave in which it has the largest share. Held slaves determine a free master, and these do so
 * as an interpolation. Taken in a row they would extrapolate, and errors would grow severalfold with each element.
 */
function nearestToMasters(slaves: readonly SlaveNode[]): Set<SlaveNode> {
  const nearest = new Map<number, SlaveNode>();
  for (const slave of slaves) {
    for (const [master, factor] of slave.masters)
      if (factor > (nearest.get(master)?.masters.get(master) ?? 0)) nearest.set(master, slave);
  }
  return new Set(nearest.values());
}

/** An orthonormal basis that ends with the directions in which all the nodes are held. Only there may a gap open. */
function freeFirst(axes: number[][], held: readonly number[][][]): number[][] {
  if (held.some(({ length }) => length === 0)) return axes;
  const free = held.flatMap((own) => extendBasis(axes, extendBasis(own, [], DEPENDENT), DEPENDENT));
  return extendBasis([...free, ...axes], [], DEPENDENT);
}
