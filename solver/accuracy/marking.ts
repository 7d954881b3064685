// Dörfler's marking: the fewest elements that hold most of the error, each in the directions that hold it.
import { median, pairs, sum } from 'd3-array';
import type { Mesh } from '../geometry/geometry.ts';
import type { Demand } from '../geometry/mesh/cuts.ts';
import type { LocalMesh } from '../geometry/mesh/local-mesh.ts';
import { distance, norm } from '../geometry/vectors.ts';
import type { Indication } from '../results/indicator/indicator.ts';
import { between } from '../splines/cells.ts';
import { forEachOnGrid } from '../splines/evaluate.ts';
import { combinations, range, stridesOf } from '../splines/tensor.ts';

/** Where the errors count for more or for less than their energy says. */
export interface Emphasis {
  /** The places at which outputs read a field. An error at a distance r reaches one as r^-power. */
  probes: { point: number[]; power: number }[];
  /** The distance to the nearest place of infinite energy, if there is one. */
  toInfinity?: (point: number[]) => number;
}

interface Element {
  piece: number;
  indices: number[];
  position: number[];
  /** These have an entry for each direction. */
  lengths: number[];
  errors: number[];
  /** -1 or 1 where the error piles up against that end of the piece, as at a singular point, and else 0. */
  leaning: number[];
}

/** The share of the error that is marked. */
const BULK = 0.85;
/** An end cell with this many times its neighbour's error is halved towards the end, and so many times. */
const SINGULAR = { ratio: 6, levels: 3 };
/** What is refined now will be refined again, about so often. */
const ROUNDS_TO_COME = 3;
/** Of the body's size. */
const SHORTEST = 1e-8;

/** For each piece of the mesh, the rows to halve. `mesh` is the one that `local` gives. */
export function marked(
  local: LocalMesh,
  mesh: Mesh,
  indication: Indication,
  { probes, toInfinity }: Emphasis,
): Demand[][] {
  const { size } = mesh.geometry;
  const elements = elementsOf(mesh, indication, local.rules.elementsPerCell);
  const reachOf = ({ lengths }: Element): number => Math.max(...lengths) / 2;
  // Round such a place the error is the same on every scale, and only its effect further off falls.
  const damping = elements.map((each) => (toInfinity ? (toInfinity(each.position) / size) ** 1.5 : 1));
  const weights = [
    damping,
    ...probes.map(({ point, power }) =>
      elements.map((each, at) => damping[at] / (distance(each.position, point) + reachOf(each)) ** power),
    ),
  ];
  const demands = local.pieces.map((): Demand[] => []);
  for (const weight of weights) {
    const entries = elements
      .flatMap((element, at) =>
        element.errors.map((error, direction) => ({ element, direction, error: error * weight[at] })),
      )
      .sort((a, b) => b.error - a.error);
    let missing = BULK * sum(entries, ({ error }) => error);
    for (const { element, direction, error } of entries) {
      if (missing <= 0) break;
      missing -= error;
      if (element.lengths[direction] > SHORTEST * size)
        demands[element.piece].push(demandOn(local, element, direction));
    }
  }
  return demands;
}

/** The wider half of all rows, for an error that the indicator does not see. */
export function widerRows({ pieces }: LocalMesh): Demand[][] {
  const rows = pieces.map(({ borders }) => borders.map((own) => pairs(own)));
  const usual = median(rows.flat(2), ([start, end]) => end - start) as number;
  return rows.map((own) =>
    combinations(own).flatMap((spans) =>
      spans.flatMap(([start, end], direction) =>
        end - start >= 0.99 * usual
          ? [{ place: spans.map((span) => between(span, 0.5)), direction, levels: 1, growth: 1 }]
          : [],
      ),
    ),
  );
}

function demandOn({ pieces }: LocalMesh, { piece, indices, leaning }: Element, direction: number): Demand {
  const { borders } = pieces[piece];
  const place = indices.map((index, k) => between(borders[k].slice(index, index + 2), 0.5));
  if (leaning[direction] === 0) return { place, direction, levels: 1, growth: ROUNDS_TO_COME };
  const outermost =
    leaning[direction] < 0 ? borders[direction].slice(0, 2) : borders[direction].slice(-2).reverse();
  return {
    place: place.with(direction, between(outermost, 0.01)),
    direction,
    levels: SINGULAR.levels,
    growth: ROUNDS_TO_COME * SINGULAR.levels,
  };
}

function elementsOf(
  { geometry, divisions }: Mesh,
  { patches }: Indication,
  elementsPerCell: number,
): Element[] {
  return divisions.flatMap((own, piece) => {
    const spans = own.map(({ breaks }) => pairs(breaks.map(({ value }) => value)));
    const counts = spans.map(({ length }) => length);
    const strides = stridesOf(counts);
    const all = combinations(counts.map(range));
    const { byDirection } = patches[piece];
    const errorAt = (element: number): number => sum(byDirection, (errors) => errors[element]);
    const leaningOf = (element: number, k: number): number => {
      const index = all[element][k];
      const sense = index === 0 ? -1 : index === counts[k] - 1 ? 1 : 0;
      if (sense === 0 || counts[k] < 2 * elementsPerCell) return 0;
      const inner = range(elementsPerCell).map((at) =>
        errorAt(element - sense * (elementsPerCell + at) * strides[k]),
      );
      return errorAt(element) > SINGULAR.ratio * Math.max(...inner) ? sense : 0;
    };
    const elements: Element[] = [];
    const middles = spans.map((line) => line.map((span) => between(span, 0.5)));
    forEachOnGrid(geometry.patches[piece].nurbs, middles, ({ position, tangents }, element) => {
      const indices = all[element];
      elements.push({
        piece,
        indices,
        position: [...position],
        lengths: indices.map((index, k) => norm(tangents[k]) * (spans[k][index][1] - spans[k][index][0])),
        errors: byDirection.map((errors) => errors[element]),
        leaning: indices.map((_, k) => leaningOf(element, k)),
      });
    });
    return elements;
  });
}
