// How much of a side the opposite bank of a tie lies against.
import { memoised } from '../../cache.ts';
import type { Part } from '../../model/model.ts';
import { between } from '../../splines/cells.ts';
import { evaluateNurbs } from '../../splines/evaluate.ts';
import { breakValues } from '../../splines/knots.ts';
import { restrictNurbs, type Nurbs } from '../../splines/nurbs.ts';
import { combinations, flatIndex, range } from '../../splines/tensor.ts';
import { boxOf, BoxTree, centreOf } from '../boxes.ts';
import type { Geometry } from '../geometry.ts';
import { partNurbs, sidesOf } from '../parts.ts';
import { meetingPoint, Projector } from '../search/projection.ts';
import { SideSearch } from '../search/side-search.ts';
import { extentAlong } from '../tolerance.ts';

export interface Cover {
  /** `lines` is a part that parametric lines of the side bound. `oblique` is any other part. */
  extent: 'whole' | 'none' | 'lines' | 'oblique';
  /** For each direction along the side, the parameters of those lines. */
  cuts: number[][];
}

type Patches = Pick<Geometry, 'patches'>;

const FRACTIONS = [0.02, 0.27, 0.5, 0.73, 0.98];
/** In parameters: a foot this close to its side's border has been stopped there. */
const BORDER = 1e-9;

/** The search, the places where the bank's knot lines meet, and the cells of the edges of its faces. */
const surveyOf = memoised((patches: Geometry['patches'], bank: readonly Part[], reach: number) => {
  const nets = bank.map((side) => partNurbs({ patches }, side));
  const edges = nets.flatMap((nurbs) =>
    nurbs.bases.length === 2 ? sidesOf(0, 2).map(({ ends }) => restrictNurbs(nurbs, ends)) : [],
  );
  return {
    search: new SideSearch(
      bank.map((side, at) => ({ side, nurbs: nets[at] })),
      reach,
    ),
    vertices: nets.flatMap((nurbs) =>
      combinations(nurbs.bases.map(breakValues)).map((at) => evaluateNurbs(nurbs, at).position),
    ),
    edges: new BoxTree(edges.map((edge) => ({ box: boxOf(edge, reach), projector: new Projector(edge) }))),
  };
});

export function coverOf(geometry: Patches, side: Part, bank: readonly Part[], reach: number): Cover {
  const nurbs = partNurbs(geometry, side);
  const { search, vertices, edges } = surveyOf(geometry.patches, bank, reach);
  const own = new SideSearch([{ side, nurbs }], reach);
  // The bank's border can turn only at a vertex, but an edge may cross this side with none on it.
  const [box, projector] = [boxOf(nurbs), new Projector(nurbs)];
  const crossings = edges
    .search(box)
    .map((edge) => meetingPoint(edge.projector, projector, centreOf(box)).position);
  const feet = [...vertices, ...crossings].flatMap((point) => own.footOf(point) ?? []);
  const lines = nurbs.bases.map((basis, k) =>
    withBorders(
      breakValues(basis),
      feet.map(({ parameters }) => parameters[k]),
      (2 * reach) / extentAlong(nurbs, k),
    ),
  );
  const counts = lines.map(({ length }) => length - 1);
  const cells = combinations(counts.map(range));
  const extents = cells.map((cell) =>
    extentOver(
      nurbs,
      cell.map((index, k) => lines[k].slice(index, index + 2)),
      search,
    ),
  );
  const none = lines.map((): number[] => []);
  if (extents.includes('oblique')) return { extent: 'oblique', cuts: none };
  if (extents.every((each) => each === extents[0])) return { extent: extents[0], cuts: none };
  const changesAt = (k: number, line: number): boolean =>
    cells.some(
      (cell, at) => cell[k] === line && extents[at] !== extents[flatIndex(counts, cell.with(k, line - 1))],
    );
  return {
    extent: 'lines',
    cuts: lines.map((values, k) => values.filter((_, line) => line > 0 && changesAt(k, line))),
  };
}

/** Sorted borders, with those of some more that are not within `tolerance` of another. */
export function withBorders(
  borders: readonly number[],
  more: readonly number[],
  tolerance: number,
): number[] {
  const all = [...borders];
  for (const value of more) if (all.every((each) => Math.abs(each - value) > tolerance)) all.push(value);
  return all.sort((a, b) => a - b);
}

function extentOver(nurbs: Nurbs, box: number[][], search: SideSearch): Cover['extent'] {
  const probes = combinations(box.map((span) => FRACTIONS.map((fraction) => between(span, fraction))));
  const feet = probes.map((parameters) => search.footOf(evaluateNurbs(nurbs, parameters).position));
  if (feet.every((foot) => foot)) return 'whole';
  const isInside = (value: number): boolean => value > BORDER && value < 1 - BORDER;
  return feet.some((foot) => foot?.parameters.every(isInside)) ? 'oblique' : 'none';
}
