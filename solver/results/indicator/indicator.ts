import { GridPoints } from '../../assembly/grid-points.ts';
import { partDimension } from '../../geometry/parts.ts';
import type { Problem, Setup } from '../../problem/problem.ts';
import { sumOf, type PatchErrors, type Solved } from './errors.ts';
import { addJumpErrors } from './jumps.ts';
import { nodeErrors } from './node-errors.ts';
import { splineErrors, type GridTerm } from './spline-errors.ts';

/** Where a solution's error lies, and about how large it is. */
export interface Indication {
  patches: PatchErrors[];
  /** The error's share of the energy, from 0 to 1. That is also the relative error of the work that the loads do. */
  share: number;
}

/** Without what no mesh removes. */
export function errorOf({ byDirection, atSingularities }: PatchErrors): number {
  return sumOf(byDirection.map(sumOf)) - atSingularities;
}

/** A plastic problem's history must be that of this equilibrium. */
export function indicateErrors(setup: Setup, problem: Problem, equilibrium: Solved): Indication {
  const onGrids = [...problem.terms, ...problem.loads].filter(
    (term): term is GridTerm => term.points instanceof GridPoints,
  );
  const byPatch = Map.groupBy(onGrids, ({ points }) => points.part.patch);
  const patches = setup.materials.map((material, patch) => {
    const terms = byPatch.get(patch);
    if (!terms) return nodeErrors(problem.terms[patch], material!.constants.mu, equilibrium);
    const fromBody = terms.toSorted((a, b) => partDimension(b.points.part) - partDimension(a.points.part));
    return splineErrors(fromBody, setup, problem, equilibrium);
  });
  if (patches[0].order === 2) addJumpErrors(setup, onGrids[0].points.space, equilibrium, patches);
  const error = Math.max(0, sumOf(patches.map(errorOf)));
  return { patches, share: error && error / (error + sumOf(patches.map(({ energy }) => energy))) };
}
