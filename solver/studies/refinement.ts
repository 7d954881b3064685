import { FORMULATIONS } from '../formulations/formulations.ts';
import type { Block, Model, Refinement } from '../model/model.ts';

/** The same model on another mesh. Degrees and continuities stay as they are. */
export function refineModel(model: Model, refinement: Refinement): Model {
  return { ...model, formulation: model.formulation && onMeshAlone(model.formulation), refinement };
}

/** Whether `size` or `accuracy` makes the model's mesh, which then stands on no ladder of doubled ones. */
export function hasOwnGrading({ meshes }: Model): boolean {
  return meshes.some(({ settings }) => settings.size ?? settings.accuracy);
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
