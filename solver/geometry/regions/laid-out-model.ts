import { attempt, type Report } from '../../diagnostics/diagnostic.ts';
import type { Model, PartReference, PatchBlock, PatchDefinition } from '../../model/model.ts';
import { startingVariables } from '../../model/values.ts';
import { isRegion } from '../shapes/shapes.ts';
import { namedParts } from './named-parts.ts';
import { laidRegions } from './regions.ts';

/**
 * The model with each region replaced by its patches, and whatever names a patch renumbered. A region that is at
 * fault is reported and left out. A model without regions is itself.
 */
export function laidOutModel(model: Model, report: Report): Model {
  if (!model.patches.some(isRegion)) return model;
  const regions = laidRegions(model, report);
  const patches: PatchDefinition[] = [];
  const indices = model.patches.map((definition, region) => {
    if (!isRegion(definition)) return [patches.push(definition) - 1];
    const laid = regions.get(region)?.patches ?? [];
    const layout = { patches: laid.map(({ nurbs }) => nurbs), variables: startingVariables(model) };
    return laid.map((_, index) => patches.push({ ...definition, laid: { region, layout, index } }) - 1);
  });
  const renumbered = (reference: PartReference): PartReference[] => {
    const own = indices[reference.patch];
    const region = regions.get(reference.patch);
    if (!region || reference.name === undefined) return own.map((patch) => ({ ...reference, patch }));
    const parts =
      attempt(report, () => namedParts(region, reference, model.patches[reference.patch].name, report)) ?? [];
    return parts.map(({ patch, ends }) => ({
      ...reference,
      patch: own[patch],
      ends: [...ends, ...reference.ends.slice(2)],
    }));
  };
  const inPatches = (block: PatchBlock): PatchBlock => ({
    ...block,
    patches: block.patches?.flatMap((patch) => indices[patch]),
  });
  return {
    ...model,
    patches,
    slits: model.slits.map((slit) => ({ ...slit, sides: slit.sides.flatMap(renumbered) })),
    materials: model.materials.map(inPatches),
    meshes: model.meshes.map(inPatches),
    boundaries: model.boundaries.map((boundary) => {
      const { selection } = boundary;
      if (selection.by !== 'parts') return boundary;
      return { ...boundary, selection: { ...selection, parts: selection.parts.flatMap(renumbered) } };
    }),
  };
}
