import { bySource, ignore, type Source } from '../../solver/diagnostics/diagnostic.ts';
import { draftGeometry } from '../../solver/geometry/build.ts';
import type { Geometry, Mesh, Patch } from '../../solver/geometry/geometry.ts';
import { buildMesh } from '../../solver/geometry/mesh/mesh.ts';
import { partKey, sidesOf } from '../../solver/geometry/parts.ts';
import { laidOutModel } from '../../solver/geometry/regions/laid-out-model.ts';
import { netOf } from '../../solver/geometry/shapes/shapes.ts';
import type { Model, Part } from '../../solver/model/model.ts';
import { startingVariables } from '../../solver/model/values.ts';
import { evaluateNurbs } from '../../solver/splines/evaluate.ts';
import { hasUnequalWeights, type Nurbs } from '../../solver/splines/nurbs.ts';
import type { Analysis } from '../analysis.ts';
import { bodyGlyphs, boundaryViews } from './conditions.ts';
import { statementLinks } from './links.ts';
import { findNodes, findProbes } from './probes.ts';
import type { BoundaryView, PatchView, Scene, SideView } from './scene.ts';
import { middleOf, unit } from './stations.ts';
import { sampleSurface } from './surface.ts';
import { WrittenPoints } from './written-points.ts';

/** The parameters at which a patch's directions are shown, by its dimension. */
const FRAME_AT = { 2: 0.08, 3: 0.01 };

/** The model without the patches that the geometry lacks, and what names the others renumbered. */
function narrowedTo(model: Model, { patches, dimension }: Geometry): Model {
  const kept = new Map(patches.map(({ name }, index) => [name, index]));
  const renumbered = (patch: number): number[] => [kept.get(model.patches[patch].name) ?? []].flat();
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
    patches: model.patches.filter(({ name }) => kept.has(name)),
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

function patchView(
  { name, source, nurbs, orientation }: Patch,
  net: Nurbs,
  firstPoint: number,
  isFolded: boolean,
): PatchView {
  const at = (parameter: number): number[] => nurbs.bases.map(() => parameter);
  const { position, tangents } = evaluateNurbs(nurbs, at(FRAME_AT[nurbs.bases.length as 2 | 3]));
  return {
    name,
    source,
    bases: net.bases,
    firstPoint,
    isRational: hasUnequalWeights(net),
    orientation,
    isFolded,
    centre: evaluateNurbs(nurbs, at(0.5)).position,
    frame: { position, directions: tangents.map(unit) },
  };
}

function sideViews(model: Model, geometry: Geometry, boundaries: readonly BoundaryView[]): SideView[] {
  const partners = new Map<string, Part>();
  for (const { first, second } of geometry.interfaces)
    partners.set(partKey(first), second).set(partKey(second), first);
  const outer = new Set(geometry.outerSides.map(partKey));
  const slitSides = model.slits.flatMap(({ sides }) => sides);
  const slit = new Set(slitSides.map(partKey));

  // The later of these win: a boundary that selects the side, a slit's mention of it, a boundary's mention.
  const named = model.boundaries.flatMap(({ selection }) =>
    selection.by === 'parts' ? selection.parts : [],
  );
  const selected = boundaries.flatMap(({ parts, source }) => parts.map((part) => ({ ...part, source })));
  const sources = new Map<string, Source>(
    [...selected, ...slitSides, ...named].map((reference) => [partKey(reference), reference.source]),
  );

  return geometry.patches.flatMap((patch, index) =>
    sidesOf(index, geometry.dimension).map((part): SideView => {
      const key = partKey(part);
      const partner = partners.get(key);
      const kind = partner ? 'interface' : !outer.has(key) ? 'collapsed' : slit.has(key) ? 'slit' : 'outer';
      const { position: middle, normal } = middleOf(geometry, part);
      return { part, kind, partner, middle, normal, source: sources.get(key) ?? patch.source };
    }),
  );
}

function joined(arrays: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(arrays.reduce((total, { length }) => total + length, 0));
  let start = 0;
  for (const array of arrays) {
    whole.set(array, start);
    start += array.length;
  }
  return whole;
}

function meshOf({ check, loaded }: Analysis, model: Model, geometry: Geometry): Mesh | undefined {
  if (loaded.unsound.includes('mesh')) return undefined;
  return check.geometry ? check.mesh : buildMesh(model, geometry, ignore);
}

/** All that can be drawn of a text, whatever its faults. Undefined if no patch can be built. */
export function buildScene(analysis: Analysis): Scene | undefined {
  const { check, loaded, context } = analysis;
  const variables = startingVariables(loaded.model);
  const laidOut = laidOutModel(loaded.model, ignore);
  const geometry = check.geometry ?? draftGeometry(laidOut, variables, ignore);
  if (!geometry) return undefined;
  const model = check.geometry ? laidOut : narrowedTo(laidOut, geometry);
  const { dimension, centre: origin } = geometry;

  const nets = model.patches.map((each) => netOf(each, variables));
  const folds = check.diagnostics.filter(({ code }) => code === 'patch-folded');
  let pointCount = 0;
  const patches = geometry.patches.map((patch, index) => {
    const isFolded = folds.some((fold) => bySource(fold, patch.source) === 0);
    const view = patchView(patch, nets[index], pointCount, isFolded);
    pointCount += nets[index].weights.length;
    return view;
  });

  const boundaries = boundaryViews(model, geometry, check.boundaries);
  const written = new WrittenPoints(context, model, nets);
  const { probes, links: probeLinks, ofOutputs } = findProbes(model);
  const probesOf = new Map(model.outputs.map(({ name }, index) => [name, ofOutputs[index]]));
  return {
    dimension,
    origin,
    patches,
    sides: sideViews(model, geometry, boundaries),
    surface: sampleSurface(
      geometry,
      meshOf(analysis, model, geometry),
      patches.map(({ isFolded }) => isFolded),
    ),
    net: {
      points: joined(nets.map(({ points }) => points)),
      weights: joined(nets.map(({ weights }) => weights)),
    },
    written: written.points,
    boundaries,
    bodyLoad: bodyGlyphs(model, geometry),
    probes,
    nodes: findNodes(model, origin),
    links: [
      ...statementLinks(context, { dimension, patches, boundaries }, probesOf),
      ...written.links,
      ...probeLinks,
    ],
  };
}
