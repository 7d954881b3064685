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

/** A place at which an output reads a field. An error at a distance r reaches it as r^-power. */
export interface Focus {
  point: number[];
  power: number;
}

/** The distance from a point to the nearest place of infinite energy. */
export type ToInfinity = (point: number[]) => number;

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
const SINGULAR = { ratio: 2.5, levels: 3 };
/** What is refined now will be refined again, about so often. */
const ROUNDS_TO_COME = 3;
/** Of the body's size. */
const SHORTEST = 1e-8;

/** A mesh's errors, element by element. */
export class ErrorMap {
  /** Their sum, as a share of the energy. */
  readonly share: number;
  private readonly elements: Element[];
  private readonly size: number;

  constructor(mesh: Mesh, indication: Indication, elementsPerCell: number, toInfinity?: ToInfinity) {
    this.size = mesh.geometry.size;
    this.elements = elementsOf(mesh, indication, elementsPerCell);
    for (const element of toInfinity ? this.elements : []) {
      // Round such a place the error is the same on every scale, and only its effect further off falls.
      const damping = (toInfinity!(element.position) / this.size) ** 1.5;
      element.errors = element.errors.map((error) => damping * error);
    }
    this.share = sum(this.elements, ({ errors }) => sum(errors)) / indication.energy;
  }

  /** For each piece, the rows to halve: for the energy, and for each focus. The map's mesh is the one that `local` gives. */
  marked(local: LocalMesh, foci: readonly Focus[]): Demand[][] {
    const demands = local.pieces.map((): Demand[] => []);
    for (const { point, power } of [{ point: [], power: 0 }, ...foci]) {
      const entries = this.elements
        .flatMap((element) => {
          const weight = power
            ? (distance(element.position, point) + Math.max(...element.lengths) / 2) ** -power
            : 1;
          return element.errors.map((error, direction) => ({ element, direction, error: error * weight }));
        })
        .sort((a, b) => b.error - a.error);
      let missing = BULK * sum(entries, ({ error }) => error);
      for (const { element, direction, error } of entries) {
        if (missing <= 0) break;
        missing -= error;
        const { errors, leaning, lengths, piece } = element;
        // A singular point is closed in on from all sides at once.
        const isAlso = (k: number): boolean =>
          leaning[direction] * leaning[k] !== 0 && errors[k] > 0.1 * errors[direction];
        for (const k of errors.keys())
          if ((k === direction || isAlso(k)) && lengths[k] > SHORTEST * this.size)
            demands[piece].push(...demandsOn(local, element, k));
      }
    }
    return demands;
  }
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

/** None if that would make an element thinner than the formulation bears. */
function demandsOn(
  { pieces, rules }: LocalMesh,
  { piece, indices, leaning }: Element,
  direction: number,
): Demand[] {
  const spans = indices.map((index, k) => pieces[piece].borders[k].slice(index, index + 2));
  const [start, end] = spans[direction];
  const room = Math.floor(Math.log2((end - start) / (rules.thinnest ?? 0)));
  const levels = Math.min(room, leaning[direction] === 0 ? 1 : SINGULAR.levels);
  if (levels < 1) return [];
  const place = spans.map((span, k) => between(span, k === direction ? 0.5 + 0.49 * leaning[k] : 0.5));
  return [{ place, direction, levels, growth: ROUNDS_TO_COME * levels }];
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
