import { START_OF_FILE } from '../diagnostics/diagnostic.ts';
import { constant } from '../expression/build.ts';
import { FORMULATIONS } from '../formulations/formulations.ts';
import type { Mesh } from '../geometry/geometry.ts';
import type { Block, Model, PatchBlock, Value } from '../model/model.ts';

/** A mesh with ceil(n / divisor) * factor elements wherever the model's own has n. */
export interface Refinement {
  divisor: number;
  factor: number;
}

/** The same model on another mesh. `mesh` is its own. Degrees and continuities stay as they are. */
export function refineModel(model: Model, mesh: Mesh, { divisor, factor }: Refinement): Model {
  const source = model.meshes[0]?.source ?? START_OF_FILE;
  const general = model.meshes.find(({ patches }) => !patches);
  // Every patch gets the counts that were settled along its interfaces, so no two blocks disagree.
  const perPatch = mesh.divisions.map((divisions, patch): PatchBlock => {
    const own = model.meshes.find(({ patches }) => patches?.includes(patch));
    const items = divisions.map(({ parts, elementsSource }): Value => ({
      type: 'number',
      expr: constant(Math.ceil(parts / divisor) * factor),
      source: elementsSource,
    }));
    const settings = { ...own?.settings, elements: { type: 'list', items, source } satisfies Value };
    return { kind: 'mesh', source: own?.source ?? source, patches: [patch], settings };
  });
  const formulation = model.formulation && onMeshAlone(model.formulation);
  return { ...model, formulation, meshes: [...(general ? [general] : []), ...perPatch] };
}

/** Whether some of the model's discretisation is not its mesh's, as listed nodes are not. */
export function hasOwnNodes({ formulation }: Model): boolean {
  if (!formulation) return false;
  return (FORMULATIONS[formulation.kind].besideMesh ?? []).some((name) => formulation.settings[name]);
}

function onMeshAlone(block: Block): Block {
  const { besideMesh = [] } = FORMULATIONS[block.kind];
  const kept = Object.entries(block.settings).filter(([name]) => !besideMesh.includes(name));
  return { ...block, settings: Object.fromEntries(kept) };
}
