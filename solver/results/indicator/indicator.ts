import { greatest, sum } from 'd3-array';
import { GridPoints } from '../../assembly/grid-points.ts';
import { partDimension } from '../../geometry/parts.ts';
import type { Problem, Setup } from '../../problem/problem.ts';
import { sumOf, type PatchErrors, type Solved } from './errors.ts';
import { addJumpErrors } from './jumps.ts';
import { Motion } from './motion.ts';
import { nodeErrors } from './node-errors.ts';
import { splineErrors, type GridTerm } from './spline-errors.ts';

/** Where a solution's error lies, and about how large it is. */
export interface Indication {
  patches: PatchErrors[];
  /** The error's share of the energy, from 0 to 1. That is also the relative error of the work that the loads do. */
  share: number;
  /** The energy that it is a share of. */
  energy: number;
  /** The largest of that share, each material's own, and that of the motion which a beam's bending misses. */
  worst: Finding;
}

export interface Finding {
  share: number;
  /** What it is a share of, in words. */
  of: string;
  /** Where it was found. */
  patches: number[];
}

/** Below this share of the energy, an error needs no second look. */
const SMALL = 0.01;
/**
 * A rigid rotation takes no energy, so this share of mu |grad u|^2 stands in for it. A flow's space only approximates a
 * rotation on a curved patch. A solid's holds it, and a slender solid turns far more than it strains.
 */
const IDLE_ROTATION = { velocity: 1e-3, displacement: 1e-9, none: 0 };
/** A material with less than this share of the largest squared stress, and of the largest squared strain, is idle. */
const IDLE_MATERIAL = 1e-3;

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

  const all = [...patches.keys()];
  const hasMotion = onGrids.length > 0 && byPatch.size === patches.length && problem.view.motion !== 'none';
  const motion = hasMotion ? new Motion(setup, onGrids[0].points.space, equilibrium) : undefined;
  const softest = Math.min(...setup.materials.map((material) => material?.constants.mu ?? 0));
  const shareIn = (some: number[]): number => {
    const error = Math.max(
      0,
      sum(some, (patch) => errorOf(patches[patch])),
    );
    let total = error + sum(some, (patch) => patches[patch].energy);
    if (motion && error > SMALL * total)
      total +=
        IDLE_ROTATION[problem.view.motion] * softest * sum(some, (patch) => motion.squaredGradient(patch));
    return error && error / total;
  };
  const share = shareIn(all);
  const findings: Finding[] = [{ share, of: 'the energy', patches: all }];
  for (const own of workingMaterials(setup, patches))
    findings.push({ share: shareIn(own), of: 'the energy in one material', patches: own });
  for (const patch of problem.view.motion === 'displacement' ? all : []) {
    for (const bending of patches[patch].bending) {
      const missed = motion?.shareMissed(patch, bending, problem.view.finiteStrain) ?? 0;
      findings.push({ share: missed, of: 'the motion', patches: [patch] });
    }
  }
  const energy = sum(patches, (each) => each.energy + errorOf(each));
  return { patches, share, energy, worst: greatest(findings, (each) => each.share) ?? findings[0] };
}

/** Of several materials, the patches of each one that has a part in the stresses or in the strains. */
function workingMaterials({ materials }: Setup, patches: readonly PatchErrors[]): number[][] {
  const groups = [...Map.groupBy(patches.keys(), (patch) => materials[patch]).values()];
  if (groups.length === 1) return [];
  const squares = [1, -1].map((power) =>
    groups.map(
      (own) => sum(own, (patch) => patches[patch].energy) * (materials[own[0]]?.constants.mu ?? 1) ** power,
    ),
  );
  return groups.filter((_, index) => squares.some((each) => each[index] > IDLE_MATERIAL * Math.max(...each)));
}
