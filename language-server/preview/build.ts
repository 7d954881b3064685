import { meshRulesOf } from '../../solver/analysis/remeshing.ts';
import { bySource, ignore, type Source } from '../../solver/diagnostics/diagnostic.ts';
import { boxAround, centreOf, enclosing } from '../../solver/geometry/boxes.ts';
import type { Geometry, Mesh, Patch } from '../../solver/geometry/geometry.ts';
import { buildMesh } from '../../solver/geometry/mesh/mesh.ts';
import { isWithinRegion, partKey, sidesOf } from '../../solver/geometry/parts.ts';
import { splitAtJoinEnds } from '../../solver/geometry/pieces/join-ends.ts';
import { isRegion, netOf } from '../../solver/geometry/shapes/shapes.ts';
import type { Model, Part } from '../../solver/model/model.ts';
import { generalOf, startingVariables } from '../../solver/model/values.ts';
import { evaluateNurbs } from '../../solver/splines/evaluate.ts';
import { hasUnequalWeights, type Nurbs } from '../../solver/splines/nurbs.ts';
import type { Analysis } from '../analysis.ts';
import { bodyGlyphs, boundaryViews } from './conditions.ts';
import { draftOf } from './draft.ts';
import { statementLinks } from './links.ts';
import { findNodes, findProbes } from './probes.ts';
import { curvesOf, kinksOf, regionsOf } from './regions/curves.ts';
import { sketchOf } from './regions/sketches.ts';
import { curveViews, regionView } from './regions/views.ts';
import type { BoundaryView, CurveView, PatchView, Scene, SideView, Sketch } from './scene.ts';
import { middleOf, unit } from './stations.ts';
import { sampleSurface } from './surface.ts';
import { tieViews } from './ties.ts';
import { WrittenPoints } from './written-points.ts';

/** The parameters at which a patch's directions are shown, by its dimension. */
const FRAME_AT = { 2: 0.08, 3: 0.01 };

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

function sideViews(
  model: Model,
  geometry: Geometry,
  boundaries: readonly BoundaryView[],
  curves: readonly CurveView[],
): SideView[] {
  const curveOf = new Map(curves.flatMap(({ parts }, curve) => parts.map((part) => [partKey(part), curve])));
  const partners = new Map<string, Part>();
  for (const { first, second } of geometry.interfaces)
    partners.set(partKey(first), second).set(partKey(second), first);
  const ties = tieViews(geometry);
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

  function unmatchedKind(key: string): SideView['kind'] {
    if (outer.has(key)) return slit.has(key) ? 'slit' : 'outer';
    return ties.has(key) ? 'tied' : 'collapsed';
  }

  return geometry.patches.flatMap((patch, index) =>
    sidesOf(index, geometry.dimension).map((part): SideView => {
      const key = partKey(part);
      const partner = partners.get(key);
      if (partner && isWithinRegion(geometry, part, partner))
        return { part, kind: 'seam', middle: [], normal: [], source: patch.source };
      const tie = ties.get(key);
      const kind = partner ? 'interface' : unmatchedKind(key);
      const { position: middle, normal } = middleOf(geometry, part);
      const curve = curveOf.get(key);
      const source = sources.get(key) ?? (curve === undefined ? patch : curves[curve]).source;
      return { part, kind, partner, tie, curve, middle, normal, source };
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
  if (check.geometry) return check.mesh;
  const split = splitAtJoinEnds(geometry);
  const rules = meshRulesOf({ model, block: model.formulation, boundaries: [] }, split);
  return buildMesh(model, split, ignore, rules);
}

type Body = Omit<
  Scene,
  'sketches' | 'isAdaptive' | 'isAxisymmetric' | 'written' | 'probes' | 'nodes' | 'links'
>;

function bodyOf(analysis: Analysis, model: Model, geometry: Geometry, written: WrittenPoints): Body {
  const { check, loaded } = analysis;
  const { dimension } = geometry;
  const variables = startingVariables(model);
  const folds = check.diagnostics.filter(({ code }) => code === 'patch-folded');
  const nets: Nurbs[] = [];
  let pointCount = 0;
  const patches = geometry.patches.map((patch, index) => {
    const isFolded = folds.some((fold) => bySource(fold, patch.source) === 0);
    if (patch.region !== undefined) return patchView(patch, patch.nurbs, pointCount, isFolded);
    const definition = model.patches[index];
    const net = netOf(definition, variables);
    if ('shape' in definition) written.addShape(index, patch.name, definition.shape, net);
    const view = patchView(patch, net, pointCount, isFolded);
    nets.push(net);
    pointCount += net.weights.length;
    return view;
  });

  const regions = regionsOf(loaded.model, geometry);
  regions.forEach((each, region) => {
    const kinks = dimension === 3 ? kinksOf(each) : [];
    each.patches.forEach((_, k) =>
      Object.assign(patches[each.firstPatch + k], { region, kinks: kinks.at(k) }),
    );
  });
  const curves = curveViews(
    regions.flatMap((region) => curvesOf(region, dimension)),
    regions,
    geometry,
  );
  const boundaries = boundaryViews(model, geometry, check.boundaries);
  return {
    dimension,
    origin: geometry.centre,
    patches,
    regions: regions.map(regionView),
    curves,
    sides: sideViews(model, geometry, boundaries, curves),
    surface: sampleSurface(
      geometry,
      meshOf(analysis, model, geometry),
      patches.map(({ isFolded }) => isFolded),
    ),
    net: {
      points: joined(nets.map(({ points }) => points)),
      weights: joined(nets.map(({ weights }) => weights)),
    },
    boundaries,
    bodyLoad: bodyGlyphs(model, geometry),
  };
}

function emptyBody({ dimension }: Model, sketches: readonly Sketch[]): Body {
  const box = enclosing(sketches.flatMap(({ lines }) => lines.flat().map((point) => boxAround(point))));
  return {
    dimension,
    origin: centreOf(box),
    patches: [],
    regions: [],
    curves: [],
    sides: [],
    surface: { positions: new Float32Array(), sheets: [], isThinned: false },
    net: { points: new Float64Array(), weights: new Float64Array() },
    boundaries: [],
    bodyLoad: [],
  };
}

/** All that can be drawn of a text, whatever its faults. Undefined if that is nothing. */
export function buildScene(analysis: Analysis): Scene | undefined {
  const { check, loaded, context } = analysis;
  const { model, geometry } = draftOf(loaded.model, check);
  const built = new Set(geometry?.patches.map(({ name }) => name));
  const outlines = loaded.model.patches.filter(isRegion);
  const sketches = outlines
    .filter(({ name }) => !built.has(name))
    .map(({ name, shape }) => sketchOf(name, shape, startingVariables(model), model.dimension))
    .filter(({ lines }) => lines.length > 0);
  if (!geometry && sketches.length === 0) return undefined;

  const written = new WrittenPoints(context, model);
  const body = geometry ? bodyOf(analysis, model, geometry, written) : emptyBody(model, sketches);
  for (const { name, shape } of outlines) if (shape.settings.outline) written.addOutline(name, shape);
  const { probes, links: probeLinks, ofOutputs } = findProbes(model);
  const probesOf = new Map(model.outputs.map(({ name }, index) => [name, ofOutputs[index]]));
  const curveLinks = body.curves.flatMap(({ isFigure, source, parts }, curve) =>
    isFigure ? [{ source, parts, curve }] : [],
  );
  return {
    ...body,
    sketches,
    isAxisymmetric: context.isAxisymmetric,
    isAdaptive: generalOf(model.meshes)?.settings.accuracy !== undefined,
    written: written.points,
    probes,
    nodes: findNodes(model, body.origin),
    links: [...statementLinks(context, body, probesOf), ...curveLinks, ...written.links, ...probeLinks],
  };
}
