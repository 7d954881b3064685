import { DisjointSets } from '../../geometry/disjoint-sets.ts';
import type { Interface } from '../../geometry/geometry.ts';
import { meetingPairs } from '../../geometry/mesh/numbering.ts';
import { isSide } from '../../geometry/parts.ts';
import type { Equation } from '../../spaces/constraints.ts';
import { basisSize } from '../../splines/basis.ts';
import type { ScalarPotential, UniformCurl } from './scalar-potential.ts';

// Homogeneous equations that make one function of the patches' potentials. `gaps`, where given, holds for each
// interface the curl on its first side less that on its second.

/**
 * Across an interface the potential may jump by a constant. Elimination leaves one such jump for each hole: they
 * are zero along a spanning tree of the patches, and they add up to zero around each inner vertex.
 */
export function interfaceEquations(potential: ScalarPotential, gaps?: readonly UniformCurl[]): Equation[] {
  const { patches, interfaces } = potential.domain.space.mesh.geometry;
  const tree = new DisjointSets(patches.length);
  return interfaces.flatMap((joint, index) => {
    const pairs = meetingDofs(potential, joint);
    const [start] = pairs[0];
    const jump = potential.addCoefficient(start);
    const ties = pairs.map(([first, second]) =>
      potential.lessRise({ dofs: [second, first, jump], factors: [-1, 1, -1] }, gaps?.[index], start, first),
    );
    if (tree.find(joint.first.patch) === tree.find(joint.second.patch)) return ties;
    tree.merge(joint.first.patch, joint.second.patch);
    return [{ dofs: [jump], factors: [1] }, ...ties];
  });
}

/** At a collapsed side the curl must have one value, or the energy is infinite: the layer behind it is linear. */
export function poleEquations(potential: ScalarPotential, gaps?: readonly UniformCurl[]): Equation[] {
  const { collapses, interfaces } = potential.domain.space.mesh.geometry;
  const curls = new Map<number, UniformCurl>();
  const equations: Equation[] = [];
  for (const { part } of collapses.filter((each) => isSide(each.part))) {
    const [pole] = potential.dofsOf(part, 0);
    const ring = potential.dofsOf(part, 1);
    const radius = Math.max(...ring.map((dof) => Math.hypot(...potential.offsetBetween(pole, dof))));
    const curl = potential.addUniformCurl(pole, 2 * radius);
    curls.set(pole, curl);
    for (const dof of ring)
      equations.push(potential.lessRise({ dofs: [dof, pole], factors: [1, -1] }, curl, pole, dof));
  }
  interfaces.forEach((joint, index) => {
    for (const pair of meetingDofs(potential, joint)) {
      const [first, second] = pair.map((dof) => curls.get(dof));
      if (!first || !second) continue;
      const parts = gaps ? [first, second, gaps[index]] : [first, second];
      const factors = parts.map(({ length }, k) => (k === 0 ? 1 : -first.length / length));
      for (const axis of [0, 1]) equations.push({ dofs: parts.map(({ dof }) => dof + axis), factors });
    }
  });
  return equations;
}

function meetingDofs(potential: ScalarPotential, joint: Interface): [number, number][] {
  const [first, second] = [joint.first, joint.second].map(({ patch }) => potential.splineOn(patch));
  return meetingPairs(joint, first.bases.map(basisSize), second.bases.map(basisSize)).map(([a, b]) => [
    first.dofs[a],
    second.dofs[b],
  ]);
}
