import { wholePatch } from '../../solver/assembly/points.ts';
import { SUPPORT_SETTINGS } from '../../solver/conditions/conditions.ts';
import { isRigidBoundary } from '../../solver/conditions/supports/rigid-boundary.ts';
import { turnedBy } from '../../solver/conditions/supports/turn.ts';
import { add, isConstant } from '../../solver/expression/build.ts';
import { offsetFrom } from '../../solver/expression/calculus.ts';
import type { Expr } from '../../solver/expression/expression.ts';
import { centroidOf } from '../../solver/geometry/centroid.ts';
import type { Geometry } from '../../solver/geometry/geometry.ts';
import { splitAtJoinEnds } from '../../solver/geometry/pieces/join-ends.ts';
import { norm } from '../../solver/geometry/vectors.ts';
import type { Boundary, Model, Part, Value } from '../../solver/model/model.ts';
import { expressionsOf, vectorOf } from '../../solver/model/values.ts';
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
const WITHOUT_GLYPHS = ['center', 'rigid', 'periodic', 'while'];

/** The direction of a setting that is one number. */
function directionOf(setting: string, { normal }: Station): number[] {
  if (setting === 'un') return normal;
  if (setting === 'pressure') return normal.map((value) => -value);
  return normal.map((_, axis) => Number(MOTION[axis] === setting));
}

function glyphsOf(model: Model, setting: string, value: Value, stations: readonly Station[]): Glyph[] {
  if (setting === 'spring')
    return stations.map(({ position, normal }) => ({ kind: 'spring', position, normal, vector: normal }));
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

/** With `turn` and `torque` as the vectors that they make along the boundary. */
function drawnSettings(
  geometry: Geometry,
  { settings }: Boundary,
  parts: readonly Part[],
): Boundary['settings'] {
  const { turn, torque, u, center } = settings;
  const around = (value: Value, shift: readonly Expr[] = []): Value | undefined => {
    if (expressionsOf(value).length !== (geometry.dimension === 2 ? 1 : 3)) return undefined;
    const arm = offsetFrom(center ? vectorOf(center) : centroidOf(geometry, parts));
    const components = turnedBy(expressionsOf(value), arm, false).map((each, axis) =>
      add(each, shift[axis] ?? 0),
    );
    return { type: 'vector', components, source: value.source, usesTime: value.usesTime };
  };
  const drawn = { ...settings, torque: torque && around(torque) };
  if (!turn) return drawn;
  if (u?.type === 'vector') return { ...drawn, u: undefined, turn: around(turn, u.components) };
  // A plate that is only kept level is not fixed.
  const isLevel = isRigidBoundary(settings) && expressionsOf(turn).every((each) => isConstant(each, 0));
  return { ...drawn, turn: isLevel ? undefined : around(turn) };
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
  const glyphs = Object.entries(drawnSettings(geometry, boundary, parts)).flatMap(([setting, value]) =>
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
