import { pairs } from 'd3-array';
import { formatNumber } from '../diagnostics/wording.ts';
import { FORMULATIONS } from '../formulations/formulations.ts';
import { codes as geometryCodes } from '../geometry/codes.ts';
import type { Division, Geometry, Mesh, MeshNeeds } from '../geometry/geometry.ts';
import type { LocalRules } from '../geometry/mesh/local-mesh.ts';
import { isCurved, isSide, partKey, partName } from '../geometry/parts.ts';
import { piecesOf } from '../geometry/pieces/split-geometry.ts';
import type { Block } from '../model/model.ts';
import { generalOf, geometryMoves, isActing } from '../model/values.ts';
import type { Setup } from '../problem/problem.ts';
import { needsNodalSplines, whyNoAccuracy } from '../problem/refusals.ts';
import { codes } from './codes.ts';

/** How a mesh of this geometry may be refined, given the formulation and the conditions. */
export function meshRulesOf(
  { model, block, boundaries }: Pick<Setup, 'model' | 'boundaries'> & { block?: Block },
  geometry: Geometry,
): LocalRules {
  const needs: Partial<MeshNeeds> | undefined = block
    ? FORMULATIONS[block.kind].meshNeeds?.(block)
    : { mayTie: true };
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
    thinnest: needs?.thinnest,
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

/** Throws a ModelError for a mesh setting or a join that this model cannot take. */
export function requireFitMesh(setup: Setup): void {
  const { model, block, mesh } = setup;
  const size = model.meshes.find(({ settings }) => settings.size)?.settings.size;
  // The steps of a result share the layout of their mesh.
  if (size && geometryMoves(model)) {
    const message = '`size` cannot follow a geometry that moves with `t` or a state. Use `elements`.';
    throw geometryCodes.fault('mesh-setting', size.source, message);
  }
  const accuracy = generalOf(model.meshes)?.settings.accuracy;
  const obstacle = accuracy && whyNoAccuracy(setup);
  if (obstacle) throw geometryCodes.fault('mesh-setting', accuracy.source, obstacle);

  const needs = FORMULATIONS[block.kind].meshNeeds?.(block);
  checkThinness(setup, needs?.thinnest ?? 0);
  const tied = mesh.geometry.ties.at(0)?.banks.map(([side]) => partName(mesh.geometry, side));
  if (!tied || needs?.mayTie) return;
  const task = `join unlike sides, as ${tied.join(' and ')} are`;
  throw needsNodalSplines(
    block,
    task,
    (block.settings.pair ?? block).source,
    '; or split the patches so that their sides match',
  );
}

function checkThinness({ mesh, block, report }: Setup, thinnest: number): void {
  const widthsOf = ({ breaks }: Division): number[] => pairs(breaks, (a, b) => b.value - a.value);
  const division = mesh.divisions.flat().find((each) => widthsOf(each).some((width) => width < thinnest));
  if (!division) return;
  const message =
    `Some elements are thinner than ${formatNumber(thinnest)} of their patch. In those, round-off spoils the pressure and the stress ` +
    `of this \`${block.kind}\` model. Give \`size\` a larger least value, or use Taylor-Hood.`;
  report(codes.warning('round-off', division.elementsSource, message));
}
