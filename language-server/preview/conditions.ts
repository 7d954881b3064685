import { wholePatch } from '../../solver/assembly/points.ts';
import { SUPPORT_SETTINGS } from '../../solver/conditions/conditions.ts';
import type { Geometry } from '../../solver/geometry/geometry.ts';
import { splitAtJoinEnds } from '../../solver/geometry/pieces/join-ends.ts';
import { norm } from '../../solver/geometry/vectors.ts';
import type { Boundary, Model, Part, Value } from '../../solver/model/model.ts';
import { MOTION } from '../../solver/problem/fields.ts';
import { selectedPieces } from '../pieces.ts';
import { scaledValues } from './data.ts';
import type { BoundaryView, Glyph } from './scene.ts';
import { middleOf, stationsOn, type Station } from './stations.ts';
import { stretchOf } from './ties.ts';

/** How many glyphs stand along the model's diagonal, by its dimension. */
const ACROSS = { 2: 22, 3: 10 };
const BODY_ACROSS = { 2: 9, 3: 4 };
/** A value this small beside its setting's largest is rounding error. */
const NEGLIGIBLE = 1e-9;

/** They are no vectors along the boundary. */
const WITHOUT_GLYPHS = ['turn', 'center', 'rigid', 'torque', 'spring', 'periodic', 'while'];

/** The direction of a setting that is one number. */
function directionOf(setting: string, { normal }: Station): number[] {
  if (setting === 'un') return normal;
  if (setting === 'pressure') return normal.map((value) => -value);
  return normal.map((_, axis) => Number(MOTION[axis] === setting));
}

function glyphsOf(model: Model, setting: string, value: Value, stations: readonly Station[]): Glyph[] {
  const isSupport = SUPPORT_SETTINGS.includes(setting);
  return scaledValues(model, setting, value, stations).flatMap((scaled, index): Glyph[] => {
    if (!scaled) return [];
    const { position, normal } = stations[index];
    const direction = scaled.length === 1 ? directionOf(setting, stations[index]) : undefined;
    if (norm(scaled) > NEGLIGIBLE) {
      const vector = direction?.map((component) => component * scaled[0]) ?? scaled;
      return [{ kind: isSupport ? 'moved' : 'force', position, normal, vector }];
    }
    if (!isSupport) return [];
    return [{ kind: direction ? 'held' : 'fixed', position, normal, vector: direction ?? normal }];
  });
}

/** `parts` are those of the geometry's pieces. */
function boundaryView(model: Model, geometry: Geometry, boundary: Boundary, parts: Part[]): BoundaryView {
  const { name, source, settings } = boundary;
  const names = Object.keys(settings);
  const role = names.some((each) => [...SUPPORT_SETTINGS, 'spring', 'periodic'].includes(each))
    ? 'support'
    : names.length > 0
      ? 'load'
      : 'name';
  const spacing = geometry.size / ACROSS[geometry.dimension];
  const stations = role === 'name' ? [] : stationsOn(geometry, parts, spacing);
  const glyphs = Object.entries(settings).flatMap(([setting, value]) =>
    value && !WITHOUT_GLYPHS.includes(setting) ? glyphsOf(model, setting, value, stations) : [],
  );
  const anchor = parts.length > 0 ? middleOf(geometry, parts[(parts.length - 1) >> 1]) : undefined;
  return { name, source, parts: parts.map((part) => stretchOf(geometry, part)), role, anchor, glyphs };
}

/** One for each of the model's. `selected` holds their parts, if the model's check got that far. */
export function boundaryViews(model: Model, geometry: Geometry, selected?: Part[][]): BoundaryView[] {
  return model.boundaries.map((boundary, index) =>
    boundaryView(
      model,
      splitAtJoinEnds(geometry),
      boundary,
      selectedPieces(model, geometry, index, selected?.[index]),
    ),
  );
}

export function bodyGlyphs(model: Model, geometry: Geometry): Glyph[] {
  const { patches, dimension, size } = geometry;
  const body = model.loads?.settings.body;
  if (!body) return [];
  const parts = patches.map((_, patch) => wholePatch(patch, dimension));
  const stations = stationsOn(geometry, parts, size / BODY_ACROSS[dimension]);
  return glyphsOf(model, 'body', body, stations);
}
