import { attempt, ignore, type Source } from '../../../diagnostics/diagnostic.ts';
import { formatNumber, formatPoint } from '../../../diagnostics/wording.ts';
import type { Variables } from '../../../expression/expression.ts';
import type { Block, Value } from '../../../model/model.ts';
import { curveNameOf } from '../../../model/words.ts';
import { codes } from '../../codes.ts';
import { finiteNumber, finitePoint, PLANE_ADVICE, requiredSetting } from '../../shapes/shape-values.ts';
import { distance } from '../../vectors.ts';
import { type Curve, endOf, fitted, line, reversed, startOf, stretchOf } from '../curve.ts';
import { signedArea, sizeOf, type Loop, type NamedCurve, type Outline } from '../loops.ts';
import { pointAlong } from './corner-cuts.ts';
import { FIGURES, type Arguments, type Figure } from './figures.ts';

/** A point or a figure of an outline, with the lets that it came through. */
export interface Item extends Arguments {
  kind: string;
  figure?: Figure;
  names: string[];
  /** The lists that it stands in, from the loop inwards, and then its own value. */
  path: Value[];
}

/** A corner, and what leads from it to the next if that is not a line. */
interface Stop {
  corner: Item;
  side?: Item;
}

/** The loops of a `region`, from its points and figures. Throws a ModelError. */
export function sketchedOutline(block: Block, variables: Variables): Outline {
  const loops = writtenLoops(block).map(({ value, names }) => ({
    items: itemsIn(value, names, variables),
    source: value.source,
  }));
  return {
    loops: loops.map(({ items, source }): Loop => ({ curves: curvesOf(items, source), source })),
    corners: loops.flatMap(({ items }) =>
      items.filter(({ figure }) => !figure).map(({ points, names }) => ({ point: points[0], names })),
    ),
  };
}

/** For a picture: all that can be drawn of each loop. At worst that is the polygon of its points. */
export function roughLoops(block: Block, variables: Variables): { items: Item[]; curves: NamedCurve[] }[] {
  return writtenLoops(block).map(({ value, names }) => {
    const items = attempt(ignore, () => itemsIn(value, names, variables)) ?? [];
    const uncut = items.map((item) => (item.figure?.cut ? { ...item, numbers: [0] } : item));
    const drawn = (all: Item[]): NamedCurve[] | undefined =>
      attempt(ignore, () => curvesOf(all, value.source));
    const polygon = items.flatMap(({ points }) => points);
    const chords = polygon.map((point, k) => line(point, polygon[(k + 1) % polygon.length]));
    return { items, curves: drawn(items) ?? drawn(uncut) ?? named(chords, { names }) };
  });
}

function writtenLoops(block: Block): { value: Value; names: string[] }[] {
  const { holes } = block.settings;
  return [
    { value: requiredSetting(block, 'outline'), names: ['outline'] },
    ...(holes ? holesIn(holes, ['holes']) : []),
  ];
}

/** A list that has corners in it is one hole, and any other is a list of holes. */
function holesIn(value: Value, names: string[]): { value: Value; names: string[] }[] {
  const isCorner = (item: Value): boolean =>
    item.type === 'vector' || (item.type === 'figure' && !FIGURES[item.kind].loop);
  if (value.type !== 'list' || value.items.some(isCorner)) return [{ value, names }];
  return value.items.flatMap((item) => holesIn(item, [...names, ...(value.lets ?? []).map(curveNameOf)]));
}

function itemsIn(value: Value, outer: string[], variables: Variables, lists: Value[] = []): Item[] {
  const path = [...lists, value];
  const names = [...outer, ...(value.lets ?? []).map(curveNameOf)];
  if (value.type === 'list') return value.items.flatMap((item) => itemsIn(item, names, variables, path));
  const given = value.type === 'figure' ? value.items : [value];
  const points = given
    .filter(({ type }) => type === 'vector')
    .map((each) => finitePoint(each, variables, 2, PLANE_ADVICE));
  const numbers = given.filter(({ type }) => type === 'number').map((each) => finiteNumber(each, variables));
  const kind = value.type === 'figure' ? value.kind : 'corner';
  return [
    { kind, figure: FIGURES[kind], points, numbers, names, path, source: value.definition ?? value.source },
  ];
}

function named(curves: readonly Curve[], { names, written }: Omit<NamedCurve, keyof Curve>): NamedCurve[] {
  return curves.map((curve) => ({ ...curve, names, written }));
}

function drawnBy(curves: readonly Curve[], { names, path }: Item): NamedCurve[] {
  return named(curves, { names, written: [path] });
}

function curvesOf(items: readonly Item[], source: Source): NamedCurve[] {
  const [first] = items;
  if (items.length === 1 && first.figure?.loop) return drawnBy(first.figure.loop(first), first);
  const stops = stopsOf(items, source);
  const polygon = stops.flatMap(({ corner, side }) => [corner.points[0], ...(side?.points ?? [])]);
  const chords = polygon.map((point, k) => line(point, polygon[(k + 1) % polygon.length]));
  const sense = signedArea(chords) < -1e-12 * sizeOf(chords) ** 2 ? -1 : 1;
  const sides = stops.map(({ corner, side }, k) => {
    const next = stops[(k + 1) % stops.length].corner;
    const [from, to] = [corner.points[0], next.points[0]];
    if (side?.figure?.side) return drawnBy(side.figure.side(from, to, side, sense), side);
    const names = corner.names.filter((name) => next.names.includes(name));
    return named([line(from, to)], { names, written: [corner.path, next.path] });
  });
  return withCornersCut(
    stops.map(({ corner }) => corner),
    sides,
  );
}

function stopsOf(items: readonly Item[], source: Source): Stop[] {
  const isCorner = ({ figure }: Item): boolean => !figure || figure.cut !== undefined;
  const stops: Stop[] = [];
  // A list may start with the side that closes it.
  const start = Math.max(0, items.findIndex(isCorner));
  for (const item of [...items.slice(start), ...items.slice(0, start)]) {
    const last = stops.at(-1);
    if (isCorner(item)) {
      stops.push({ corner: item });
    } else if (item.figure?.side && last && !last.side) {
      last.side = item;
    } else {
      const rule = item.figure?.side
        ? 'stands between two corners. Add a corner before it and after it.'
        : 'is a whole loop, so it cannot stand among corners. Give it alone, or put it in `holes`.';
      throw codes.fault('outline-item', item.source, `\`${item.kind}\` ${rule}`, {
        point: item.points.at(0),
      });
    }
  }
  const distinct = withoutRepeats(stops);
  if (distinct.length >= 3 || distinct.some(({ side }) => side && side.kind !== 'line')) return distinct;
  const message = 'A loop needs three corners, or two with an `arc` or a `spline` between them.';
  throw codes.fault('outline-item', source, message, { point: stops.at(0)?.corner.points[0] });
}

/** A corner that is written twice in a row, as the first often is at the end, counts once. */
function withoutRepeats(stops: Stop[]): Stop[] {
  const places = stops.map(({ corner }) => corner.points[0]);
  const tolerance = 1e-12 * places.reduce((most, place) => Math.max(most, distance(place, places[0])), 0);
  return stops.filter(({ corner, side }, k) => {
    const next = stops[(k + 1) % stops.length];
    if (distance(places[k], next.corner.points[0]) > tolerance) return true;
    if (side?.kind === 'arc')
      throw codes.fault(
        'outline-item',
        side.source,
        'An arc needs two different corners. For a whole turn, use `circle`.',
        { point: places[k] },
      );
    if (side && side.kind !== 'line') return true;
    const path = corner.figure ? corner.path : next.corner.path;
    if (!next.corner.figure)
      next.corner = { ...corner, path, names: [...corner.names, ...next.corner.names] };
    return false;
  });
}

/** Side k leads from corner k to the next. */
function withCornersCut(corners: readonly Item[], sides: readonly NamedCurve[][]): NamedCurve[] {
  const before = (k: number): NamedCurve[] => sides.at(k - 1) as NamedCurve[];
  const cuts = corners.map(({ figure, kind, numbers: [size], points: [point], source }, k) => {
    if (size < 0)
      throw codes.fault('shape-size', source, `The size of a ${kind} cannot be negative.`, { point });
    return size > 0 ? figure?.cut?.([before(k).map(reversed).reverse(), sides[k]], size) : undefined;
  });
  const tolerance = 1e-9 * sizeOf(sides.flat());
  const trimmed = sides.map((side, k) => {
    const next = (k + 1) % sides.length;
    const reaches = [cuts[k]?.reaches[1] ?? 0, cuts[next]?.reaches[0] ?? 0];
    const [low, high] = [reaches[0], side.length - reaches[1]];
    const [from, to] = [pointAlong(side, low), pointAlong(side, high)];
    if (high - low < 0.5 && distance(from, to) <= tolerance) return { curves: [], from, to: from };
    if (low < high) return { curves: trimmedSide(side, low, high, tolerance), from, to };
    throw tooLarge(corners[reaches[0] >= reaches[1] ? k : next], side, Math.min(...reaches) > 0);
  });
  return trimmed.flatMap(({ curves, from }, k) => {
    const { to } = trimmed.at(k - 1) as (typeof trimmed)[number];
    const corner = distance(to, from) > tolerance ? cuts[k]?.between(to, from) : undefined;
    return [...drawnBy(corner ?? [], corners[k]), ...curves];
  });
}

function tooLarge(
  { kind, numbers: [size], points: [point], source }: Item,
  side: readonly Curve[],
  isShared: boolean,
): Error {
  const ends = `from ${formatPoint(startOf(side[0]))} to ${formatPoint(endOf(side[side.length - 1]))}`;
  const message =
    `The ${kind} of ${formatNumber(size)} at ${formatPoint(point)} does not fit: the side ${ends} is too short for it` +
    `${isShared ? ' and the one at its other end' : ''}. Make it smaller.`;
  return codes.fault('outline-item', source, message, { point });
}

/** What lies between two reaches of a side. */
function trimmedSide(
  side: readonly NamedCurve[],
  low: number,
  high: number,
  tolerance: number,
): NamedCurve[] {
  return side.flatMap((whole, k) => {
    if (k + 1 <= low || k >= high) return [];
    const [from, to] = [pointAlong(side, Math.max(k, low)), pointAlong(side, Math.min(k + 1, high))];
    if (distance(from, to) <= tolerance && side.length > 1) return [];
    const curve = stretchOf(whole, Math.max(0, low - k), Math.min(1, high - k));
    return named([fitted(curve, from, to)], whole);
  });
}
