// Finds the edges and points that a condition holds on, and that its selection leaves out.
import { memoised, once } from '../../cache.ts';
import { apply } from '../../expression/build.ts';
import { NORMALS, postOrder, usesVariable, type Expr, type Variables } from '../../expression/expression.ts';
import { boundsOf } from '../../expression/interval.ts';
import type { Operator } from '../../expression/operators.ts';
import type { Part } from '../../model/model.ts';
import { cellsOf, parametersAt, splitCell } from '../../splines/cells.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { domainOf } from '../../splines/knots.ts';
import type { Nurbs } from '../../splines/nurbs.ts';
import { combinations, range } from '../../splines/tensor.ts';
import { boxAround } from '../boxes.ts';
import type { Geometry } from '../geometry.ts';
import { acrossOf, partDimension, partKey, partNurbs } from '../parts.ts';
import { extentAlong, thicknessOf } from '../tolerance.ts';
import { distance, moved } from '../vectors.ts';
import { cellTree, createLocator, nearestFeet, REACH } from './locate.ts';
import { rangesOn } from './subdivision.ts';
import { switchSearch } from './switches.ts';
import { conditionTest } from './where-test.ts';

const MOST_ALTERNATIVES = 16;
const MOST_PIECES = { side: 150, alternative: 1500 };
/** The share of a side, next to what is selected, that is not searched. */
const FRINGE = 1 / 32;
/** Of the tolerance. A side that leaves the selection at a tangent stays within the whole of it for a short way. */
const TIGHT = 1e-3;
/** Without these a condition holds on open sets alone, or within a user's own tiny margin. */
const CLOSED: readonly Operator[] = ['==', '<=', '>=', 'not'];
/** Parameters inside a patch, in no special direction from any point of its border. */
const INNER_PLACES = [
  [0.13, 0.29, 0.79],
  [0.87, 0.17, 0.23],
  [0.47, 0.83, 0.59],
];
const CIRCLES = 12;

export interface StrayPoint {
  side: Part;
  point: number[];
}

/** For each direction of a side: the end that a border of it lies at, if any. */
type Border = Part['ends'];

const locatorOf = memoised(createLocator);

/**
 * A point of the surface, off the selected parts, at which the condition holds along a line or alone. Not so
 * where the plane of a selected side merely runs on through the body, as `y == 1` does from the step of an L.
 */
export function strayPoint(
  geometry: Geometry,
  selected: readonly Part[],
  condition: Expr,
  variables: Variables,
): StrayPoint | undefined {
  const taken = new Set(selected.map(partKey));
  const isSelected = nearnessTest(geometry, selected);
  const others = geometry.outerSides.filter((side) => !taken.has(partKey(side)));
  for (const alternative of alternativesOf(condition)) {
    if (usesVariable([alternative], NORMALS)) continue;
    const search = new StraySearch(geometry, alternative, variables, isSelected);
    const takesSides = once(() =>
      selected.some((part) => partDimension(part) === geometry.dimension - 1 && search.holdsInMiddle(part)),
    );
    for (const side of others) {
      const parameters = search.placeOn(side);
      if (!parameters || search.holdsAround(side, parameters)) continue;
      const point = evaluateNurbs(partNurbs(geometry, side), parameters).position;
      if (!takesSides() || !search.cutsBody(side, point)) return { side, point };
    }
  }
  return undefined;
}

/** `a and (b or c)` is `a and b`, or else `a and c`. */
function alternativesOf(condition: Expr): Expr[] {
  const known = new Map<Expr, Expr[]>();
  for (const node of postOrder([condition])) {
    if (node.kind !== 'operation' || (node.operator !== 'or' && node.operator !== 'and')) continue;
    const [left, right] = node.operands.map((each) => known.get(each) ?? [each]);
    const all =
      node.operator === 'or'
        ? [...left, ...right]
        : combinations([left, right]).map(([a, b]) => apply('and', a, b));
    if (all.length <= MOST_ALTERNATIVES) known.set(node, all);
  }
  return known.get(condition) ?? [condition];
}

/** Whether a point lies on one of some parts. */
function nearnessTest(geometry: Geometry, parts: readonly Part[]): (point: number[]) => boolean {
  const reaches = parts.map(({ patch }) => REACH * geometry.patches[patch].tolerance);
  if (parts.every((part) => partDimension(part) === 0)) {
    const corners = parts.map(
      ({ patch, ends }) => evaluateNurbs(geometry.patches[patch].nurbs, ends.map(Number)).position,
    );
    return (point) => corners.some((corner, k) => distance(corner, point) <= reaches[k]);
  }
  const tree = once(() =>
    cellTree(
      parts.map((part) => cellsOf(partNurbs(geometry, part))),
      reaches,
    ),
  );
  return (point) =>
    tree()
      .search(boxAround(point))
      .some((cell) => [...nearestFeet([cell], point, 2)].some(([k, foot]) => foot.distance <= reaches[k]));
}

function liesAlong(cell: Nurbs, border: Border): boolean {
  return cell.bases
    .map(domainOf)
    .every(([from, to], k) => border[k] === null || (border[k] === 0 ? to <= FRINGE : from >= 1 - FRINGE));
}

function offCentre(cell: Nurbs): number {
  return distance(parametersAt(cell, [0.5, 0.5]), [0.47, 0.47]);
}

class StraySearch {
  private readonly geometry: Geometry;
  private readonly isSelected: (point: number[]) => boolean;
  private readonly holdsAt: (position: number[], tolerance: number) => boolean;
  private readonly mayHold: (cell: Nurbs, margin: number) => boolean;
  private readonly switches: () => ReturnType<typeof switchSearch>;
  private piecesLeft: number;

  constructor(
    geometry: Geometry,
    condition: Expr,
    variables: Variables,
    isSelected: (point: number[]) => boolean,
  ) {
    const [test, bounds] = [conditionTest(condition, variables), boundsOf([condition])];
    this.geometry = geometry;
    this.isSelected = isSelected;
    this.holdsAt = (position, tolerance) =>
      [1, 1e-9].some((fineness) => test({ position, normal: [], tolerance, angle: 0 }, fineness).strict);
    this.mayHold = (cell, margin) => bounds(rangesOn(cell, variables, margin))[0][1] > 0;
    this.switches = once(() => switchSearch(condition, variables, 0));
    const isClosed = postOrder([condition]).some(
      (node) => node.kind === 'operation' && CLOSED.includes(node.operator),
    );
    this.piecesLeft = isClosed ? MOST_PIECES.alternative : 0;
  }

  holdsInMiddle({ patch, ends }: Part): boolean {
    const { nurbs, tolerance } = this.geometry.patches[patch];
    return this.holdsAt(
      evaluateNurbs(
        nurbs,
        ends.map((end) => end ?? 0.5),
      ).position,
      tolerance,
    );
  }

  /** The parameters on a side of a point that is not selected, and where the condition holds. */
  placeOn(side: Part): number[] | undefined {
    const { tolerance } = this.geometry.patches[side.patch];
    const nurbs = partNurbs(this.geometry, side);
    if (!this.mayHold(nurbs, tolerance)) return undefined;
    const middleOf = (border: Border): number[] => border.map((end) => end ?? 0.5);
    const borders = combinations(nurbs.bases.map((): Border => [null, 0, 1]))
      .map((border) => ({ border, point: evaluateNurbs(nurbs, middleOf(border)).position }))
      .filter(({ border, point }) => border.some((end) => end !== null) && this.holdsAt(point, tolerance));
    const shared = borders.filter(({ point }) => this.isSelected(point)).map(({ border }) => border);
    const inner = this.descend(nurbs, shared, shared.length > 0 ? TIGHT * tolerance : tolerance);
    if (inner && !this.isSelected(evaluateNurbs(nurbs, inner).position)) return inner;
    const stray = borders.find(({ border }) => !shared.includes(border));
    return stray && middleOf(stray.border);
  }

  /** Depth first, by halving the cells on which the condition may hold, and keeping to the middle of the side. */
  private descend(nurbs: Nurbs, shared: readonly Border[], tolerance: number): number[] | undefined {
    const isOpen = (cell: Nurbs): boolean =>
      !shared.some((border) => liesAlong(cell, border)) && this.mayHold(cell, tolerance / 2);
    const pending = this.piecesLeft > 0 ? cellsOf(nurbs).filter(isOpen) : [];
    for (let count = 0; count < MOST_PIECES.side && pending.length > 0 && this.piecesLeft-- > 0; count++) {
      const cell = pending.pop() as Nurbs;
      const middle = parametersAt(cell, [0.5, 0.5]);
      const isInFringe = shared.some((border) =>
        border.every((end, k) => end === null || Math.abs(middle[k] - end) <= FRINGE),
      );
      if (!isInFringe && this.holdsAt(evaluateNurbs(cell, middle).position, tolerance)) return middle;
      const cuts = cell.bases
        .map((_, direction) => ({ direction, extent: extentAlong(cell, direction) }))
        .filter(({ extent }) => extent > tolerance / 4)
        .sort((a, b) => b.extent - a.extent)
        .map(({ direction }) => splitCell(cell, direction).filter(isOpen));
      // A cut that settles a half follows a line without dicing it.
      const halves = cuts.find(({ length }) => length < 2) ?? cuts.at(0) ?? [];
      pending.push(...halves.sort((a, b) => offCentre(b) - offCentre(a)));
    }
    return undefined;
  }

  /** Whether the condition holds in a volume there, as in the margin of `y > 0.9`. */
  holdsAround(side: Part, parameters: readonly number[]): boolean {
    const { nurbs, tolerance } = this.geometry.patches[side.patch];
    const own = parameters.toSpliced(acrossOf(side), 0, Number(side.ends[acrossOf(side)]));
    return INNER_PLACES.some((inner) => {
      const nearby = own.map((value, k) => value + 1e-3 * (inner[k] - value));
      return this.holdsAt(evaluateNurbs(nurbs, nearby).position, TIGHT * tolerance);
    });
  }

  /** Whether it holds on a surface that enters the body there. Circles round the point cross that, but miss any line. */
  cutsBody(side: Part, point: number[]): boolean {
    const { nurbs, tolerance } = this.geometry.patches[side.patch];
    const radius = thicknessOf(nurbs) / 8;
    return range(point.length === 2 ? 1 : CIRCLES).some((circle) => {
      const [first, second] = planeOf(circle, point.length);
      const at = (t: number): number[] =>
        moved(
          moved(point, radius * Math.cos(2 * Math.PI * t), first),
          radius * Math.sin(2 * Math.PI * t),
          second,
        );
      const roots = this.switches()((t) => ({ position: at(t), normal: [] }));
      // A band that is open, as 0 < y < 0.01, holds just beside its roots.
      const places = roots.flatMap((t) => [t, t - 1e-3, t + 1e-3]).map(at);
      return places.some(
        (place) => this.holdsAt(place, tolerance) && locatorOf(this.geometry)(place).length > 0,
      );
    });
  }
}

/** Two unit vectors at right angles, along no axis. In 3D the planes are spread evenly, by the golden angle. */
function planeOf(index: number, dimension: number): number[][] {
  const [cos, sin] = [Math.cos(2.4 * index + 1), Math.sin(2.4 * index + 1)];
  if (dimension === 2)
    return [
      [cos, sin],
      [-sin, cos],
    ];
  const height = (index + 0.5) / CIRCLES;
  const width = Math.sqrt(1 - height ** 2);
  return [
    [cos, sin, 0],
    [-width * sin, width * cos, height],
  ];
}
