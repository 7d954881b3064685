import type { Part } from '../../model/model.ts';
import type { Setup } from '../../problem/problem.ts';
import { codes } from '../codes.ts';
import type { Support } from '../conditions.ts';

/** The multipliers of a curved sliding side would hold the node that its two ends share twice over. */
export function refuseSlidingPeriods(
  { mesh }: Setup,
  curved: readonly Support[],
  nodesOn: (part: Part) => readonly number[],
): void {
  const sides = mesh.geometry.ties.filter(({ shift }) => shift).flatMap(({ banks }) => banks.flat());
  const periodic = new Set(sides.flatMap((side) => [...nodesOn(side)]));
  const support = curved.find(({ part }) => nodesOn(part).some((node) => periodic.has(node)));
  if (!support) return;
  const message =
    '`un` on a curved side cannot meet `periodic` sides. Cut the cell where the wall is straight, and give that part a patch of its own.';
  throw codes.fault('misplaced-condition', support.source, message);
}

export function periodicConflict({ model, block }: Setup): Error {
  const { source } = model.boundaries.find(({ settings }) => settings.periodic)?.settings.periodic ?? block;
  const message =
    'Supports move a corner of the periodic sides otherwise than its image. The two keep their distance, so there is no mean strain: prescribe one motion at both.';
  return codes.fault('conflicting-values', source, message);
}
