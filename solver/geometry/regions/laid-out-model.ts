import { attempt, type Report } from '../../diagnostics/diagnostic.ts';
import { formatList } from '../../diagnostics/wording.ts';
import type { Model, Part, PartReference, PatchBlock, PatchDefinition } from '../../model/model.ts';
import { startingVariables } from '../../model/values.ts';
import { controlPoint, cornerIndices, countsOf } from '../../splines/nurbs.ts';
import { codes } from '../codes.ts';
import { sidesOf } from '../parts.ts';
import { isRegion } from '../shapes/shapes.ts';
import { distance } from '../vectors.ts';
import { laidRegions, type LaidRegion } from './regions.ts';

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
      attempt(report, () => namedParts(region, reference, model.patches[reference.patch].name)) ?? [];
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

/** The sides that have a name, or else the corners that have it. Throws a ModelError if there are none. */
function namedParts(
  { patches, loops, corners, tolerance }: LaidRegion,
  { name = '', source }: PartReference,
  owner: string,
): Part[] {
  const sides = patches.flatMap(({ along }, patch) =>
    sidesOf(patch, 2).filter((_, side) => along[side]?.names.includes(name)),
  );
  if (sides.length > 0) return sides;
  const vertices = patches.flatMap(({ nurbs }, patch) =>
    cornerIndices(countsOf(nurbs)).map((index, corner) => {
      const ends: Part['ends'] = [corner % 2 === 0 ? 0 : 1, corner < 2 ? 0 : 1];
      return { patch, ends, point: controlPoint(nurbs, index) };
    }),
  );
  const found = corners
    .filter(({ names }) => names.includes(name))
    .flatMap(({ point }) => vertices.find((vertex) => distance(vertex.point, point) <= tolerance) ?? []);
  if (found.length > 0) return found;
  const known = new Set([
    ...loops.flat().flatMap(({ names }) => names),
    ...corners.flatMap(({ names }) => names),
  ]);
  const choices = formatList(
    [...known].map((each) => `\`${owner}.${each}\``),
    'and',
  );
  throw codes.fault(
    'selection-empty',
    source,
    `No curve or corner of ${owner} is named \`${name}\`. It has ${choices}.`,
  );
}
