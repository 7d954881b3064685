import { FORMULATIONS } from '../formulations/formulations.ts';
import type { Geometry, Mesh } from '../geometry/geometry.ts';
import type { LocalRules } from '../geometry/mesh/local-mesh.ts';
import { isCurved, isSide, partKey } from '../geometry/parts.ts';
import { piecesOf } from '../geometry/pieces/split-geometry.ts';
import type { Block } from '../model/model.ts';
import { isActing } from '../model/values.ts';
import type { Setup } from '../problem/problem.ts';

/** How a mesh of this geometry may be refined, given the formulation and the conditions. */
export function meshRulesOf(
  { model, block, boundaries }: Pick<Setup, 'model' | 'boundaries'> & { block?: Block },
  geometry: Geometry,
): LocalRules {
  const needs = block ? FORMULATIONS[block.kind].meshNeeds?.(block) : { mayTie: true };
  const partsWith = (test: (boundary: Block) => unknown): Setup['boundaries'][number] =>
    boundaries.filter((_, index) => test(model.boundaries[index])).flat();
  const acted = new Set(partsWith(isActing).map(partKey));
  // The multipliers of a curved sliding side need all its nodes.
  const slides = partsWith(({ settings }) => settings.un).some(
    (part) => isSide(part) && isCurved(geometry, part, 1e-6),
  );
  return {
    mayTie: needs?.mayTie === true && !slides,
    elementsPerCell: needs?.elementsPerCell ?? 1,
    mustMatch: ({ first, second }) => acted.has(partKey(first)) || acted.has(partKey(second)),
  };
}

/** A setup whose boundaries and materials count the patches of `before`, on a mesh that may have split those. */
export function onMesh(setup: Setup, before: Geometry, mesh: Mesh): Setup {
  const { geometry } = mesh;
  if (geometry === before) return { ...setup, mesh };
  const materials = new Map(
    before.patches.map(({ origin }, patch) => [origin.patch, setup.materials[patch]]),
  );
  return {
    ...setup,
    mesh,
    materials: geometry.patches.map(({ origin }) => materials.get(origin.patch)),
    boundaries: setup.boundaries.map((parts) =>
      parts.flatMap(({ patch, ends }) => piecesOf(geometry, before.patches[patch].origin, ends)),
    ),
  };
}
