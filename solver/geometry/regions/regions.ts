import { cachedLately } from '../../cache.ts';
import { attempt, type Diagnostic, ModelError, type Report } from '../../diagnostics/diagnostic.ts';
import { formatCount, formatPoint } from '../../diagnostics/wording.ts';
import type { Variables } from '../../expression/expression.ts';
import { LIMITS } from '../../model/limits.ts';
import type { Block, Drawing, Model } from '../../model/model.ts';
import { settingFor, startingVariables } from '../../model/values.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { codes } from '../codes.ts';
import { mappedNurbs, placementOf, type Placement } from '../shapes/placement.ts';
import { SHAPES } from '../shapes/shapes.ts';
import { mapped, type Curve, type Point } from './curve.ts';
import { layOut, LayoutFailure, type QuadPatch } from './layout/layout.ts';
import { sizeOf, type NamedCurve, type Outline } from './loops.ts';
import { sizingOf, type Sizing } from './sizing.ts';
import { orientedLoops, requireSound } from './soundness.ts';
import { whereCutter } from './where-cuts.ts';

/** A region's patches, in the plane of its outline. */
export interface LaidRegion {
  /** For each of a patch's sides u0, u1, v0 and v1: the curve of `loops` that it lies on, if any. */
  patches: { nurbs: Nurbs; along: (NamedCurve | undefined)[] }[];
  /** With the inside on their left. */
  loops: NamedCurve[][];
  corners: Outline['corners'];
  layers: Drawing['layers'];
  tolerance: number;
}

interface Region {
  index: number;
  block: Block;
  placement: Placement;
  outline: Outline;
  loops: NamedCurve[][];
  /** Where the mesh's `size` varies with position. */
  sizing?: Sizing;
}

/** Of a region's size: what comes this close touches. */
const TOLERANCE = 2e-6;
const KEPT_LAYOUTS = 6;

/** The last few, by their curves, so that an edit of the physics lays nothing out. */
const layouts = new Map<string, QuadPatch[][]>();

/** Each of a model's regions that is sound, by its place among the patches. Those in one plane are laid out together. */
export function laidRegions(model: Model, report: Report): Map<number, LaidRegion> {
  const variables = startingVariables(model);
  const regions = model.patches.flatMap((definition, index) => {
    if (!('shape' in definition) || definition.laid) return [];
    return attempt(report, () => regionOf(model, index, definition.shape, variables, report)) ?? [];
  });
  const planes = [...Map.groupBy(regions, ({ placement }) => placement.plane.key).values()];
  return new Map(planes.flatMap((together) => attempt(report, () => laidTogether(together)) ?? []));
}

function regionOf(
  model: Model,
  index: number,
  block: Block,
  variables: Variables,
  report: Report,
): Region | undefined {
  const shape = SHAPES[block.kind];
  if (!shape.outline) return undefined;
  const placement = placementOf(block, variables);
  try {
    const outline = shape.outline(block, variables, (diagnostic) => report(placed(diagnostic, placement)));
    const size = sizeOf(outline.loops[0].curves);
    const conditions = model.boundaries.flatMap(({ selection }) =>
      selection.by === 'condition' ? [selection.condition] : [],
    );
    const stations = (block.settings.extrude ?? block.settings.revolve) ? [0, 0.5, 1] : [0];
    const places = stations.map((share) => (point: Point) => placement.pointAt(point, share));
    const cut = whereCutter(conditions, variables, places, size);
    return {
      index,
      block,
      placement,
      outline,
      sizing: sizingOf(
        settingFor(model.meshes, index, 'size'),
        places.map((place) => (point) => place(placement.plane.back(point))),
        size,
      ),
      loops: orientedLoops(outline.loops).map((loop) => loop.flatMap(cut)),
    };
  } catch (error) {
    throw marked(error, placement);
  }
}

/** A fault's point is moved from the plane of the outline to where the preview draws that. */
function placed(diagnostic: Diagnostic, placement: Placement): Diagnostic {
  return diagnostic.point ? { ...diagnostic, point: placement.pointAt(diagnostic.point, 0) } : diagnostic;
}

function marked(error: unknown, placement: Placement): unknown {
  return error instanceof ModelError ? new ModelError(placed(error.diagnostic, placement)) : error;
}

function laidTogether(regions: readonly Region[]): [number, LaidRegion][] {
  const curves = regions.map(({ loops, placement }) =>
    loops.map((loop) => loop.map((curve) => mapped(curve, placement.plane.into))),
  );
  const key = JSON.stringify([curves, regions.map(({ sizing }) => sizing?.key)]);
  const layout = cachedLately(layouts, KEPT_LAYOUTS, key, () => checkedLayout(regions, curves));
  return regions.map(({ index, loops, outline, placement }, k) => {
    const origins = loops.flat();
    const patches = layout[k].map(({ nurbs, quad: [v0, u1, v1, u0] }) => ({
      nurbs: mappedNurbs(nurbs, placement.plane.back),
      along: [u0, u1, v0, v1].map(({ origin }) => (origin === undefined ? undefined : origins[origin])),
    }));
    const { corners, layers = [] } = outline;
    return [index, { patches, loops, corners, layers, tolerance: TOLERANCE * sizeOf(loops[0]) }];
  });
}

function checkedLayout(regions: readonly Region[], curves: Curve[][][]): QuadPatch[][] {
  const tolerances = regions.map(({ loops }) => TOLERANCE * sizeOf(loops[0]));
  regions.forEach(({ outline, placement }, k) => {
    try {
      requireSound(outline.loops, tolerances[k]);
    } catch (error) {
      throw marked(error, placement);
    }
  });
  try {
    return layOut(
      curves,
      Math.min(...tolerances),
      LIMITS.regionPatches,
      regions.map(({ sizing }) => sizing?.at),
    );
  } catch (error) {
    if (!(error instanceof LayoutFailure)) throw error;
    const { block, placement } = regions[error.region];
    const point: Point = placement.plane.back(error.point);
    const message =
      `This region cannot be cut into patches near ${formatPoint(point)}: a detail there is so fine or so thin that it would take ` +
      `more than ${formatCount(LIMITS.regionPatches)}, or leave one folded. Widen it, or leave it out.`;
    throw marked(codes.fault('region-too-fine', block.source, message, { point }), placement);
  }
}
