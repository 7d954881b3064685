import type { ModelCheck } from '../../solver/check.ts';
import { ignore } from '../../solver/diagnostics/diagnostic.ts';
import { draftGeometry } from '../../solver/geometry/build.ts';
import type { Geometry } from '../../solver/geometry/geometry.ts';
import { laidOutModel } from '../../solver/geometry/regions/laid-out-model.ts';
import type { Model, Part } from '../../solver/model/model.ts';
import { startingVariables } from '../../solver/model/values.ts';

/** The model without the patches that the geometry lacks, and what names the others renumbered. */
function narrowedTo(model: Model, { patches, dimension }: Geometry): Model {
  // The geometry keeps their order, and the patches of a region share a name.
  const kept = new Map<number, number>();
  model.patches.forEach(
    ({ name }, index) => name === patches.at(kept.size)?.name && kept.set(index, kept.size),
  );
  const renumbered = (patch: number): number[] => [kept.get(patch) ?? []].flat();
  const parts = <P extends Part>(all: P[]): P[] =>
    all.flatMap((part) =>
      (part.ends.length === dimension ? renumbered(part.patch) : []).map((patch) => ({ ...part, patch })),
    );
  const blocks = (all: Model['meshes']): Model['meshes'] =>
    all.map((block) => ({ ...block, patches: block.patches?.flatMap(renumbered) }));
  const isLowered = dimension === model.dimension;
  return {
    ...model,
    dimension,
    patches: model.patches.filter((_, index) => kept.has(index)),
    slits: model.slits.map((slit) => ({ ...slit, sides: parts(slit.sides) })),
    materials: blocks(model.materials),
    meshes: blocks(model.meshes),
    // Vectors were checked against the dimension of a patch that is not drawn.
    loads: isLowered ? model.loads : undefined,
    boundaries: (isLowered ? model.boundaries : []).map((boundary) => {
      const { selection } = boundary;
      return selection.by === 'parts'
        ? { ...boundary, selection: { ...selection, parts: parts(selection.parts) } }
        : boundary;
    }),
  };
}

/** The patches that can be built, whatever their faults, and a model whose patches are just those. */
export function draftOf(written: Model, check?: ModelCheck): { model: Model; geometry?: Geometry } {
  if (check?.geometry && check.model) return { model: check.model, geometry: check.geometry };
  const laidOut = laidOutModel(written, ignore);
  const geometry = draftGeometry(laidOut, startingVariables(written), ignore);
  return { model: geometry ? narrowedTo(laidOut, geometry) : laidOut, geometry };
}
