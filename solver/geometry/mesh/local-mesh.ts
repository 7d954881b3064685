import { bisectRight, sum } from 'd3-array';
import { product } from '../../splines/tensor.ts';
import { subdivided } from '../../splines/knots.ts';
import type { Division, Interface, Mesh, MeshBreak, MeshNeeds } from '../geometry.ts';
import { alongOf } from '../parts.ts';
import {
  facingBorders,
  lackingBorders,
  liesWithin,
  meetingsOf,
  SAME_PARAMETER,
  spanOf,
  swapped,
  type Meeting,
  type Piece,
} from '../pieces/pieces.ts';
import { splitGeometry } from '../pieces/split-geometry.ts';
import { bestCut, type Demand } from './cuts.ts';

export interface LocalRules extends MeshNeeds {
  /** Whether the two sides of an interface are to keep one mesh, as they must under a support. */
  mustMatch(joint: Interface): boolean;
}

/**
 * A mesh that is refined by halving rows of cells, each within one piece of a patch. Where two pieces meet, one side
 * lies within the other and has all its knots, so that the two can be tied exactly.
 */
export class LocalMesh {
  readonly base: Mesh;
  readonly rules: LocalRules;
  pieces: Piece[];

  /** It starts with each patch of `base` as one piece. */
  constructor(base: Mesh, rules: LocalRules) {
    this.base = base;
    this.rules = rules;
    this.pieces = base.divisions.map((divisions, patch) => ({
      patch,
      borders: divisions.map(({ breaks }) => breaks.map(({ value }) => value)),
    }));
  }

  /** Of a vector field, with those that pieces share counted for each. */
  get coefficients(): number {
    const { divisions, geometry } = this.base;
    const functionsOf = ({ patch, borders }: Piece): number[] =>
      divisions[patch].map(
        ({ degree, continuity }, k) => degree + 1 + (borders[k].length - 2) * (degree - continuity),
      );
    return geometry.dimension * sum(this.pieces, (piece) => product(functionsOf(piece)));
  }

  /** Its patches are the pieces in their order, with each element cut into `factor`. */
  mesh(factor = 1): Mesh {
    const divisions = this.pieces.map(({ patch, borders }) =>
      this.base.divisions[patch].map((division, k) => divisionOn(division, subdivided(borders[k], factor))),
    );
    return { ...this.base, geometry: splitGeometry(this.base.geometry, this.pieces), divisions };
  }

  /** `demands` has a list for each piece. */
  refine(demands: readonly Demand[][]): void {
    this.pieces = this.pieces.flatMap((piece, index) => this.refined(piece, demands[index]));
    while (this.splitToFit());
    const meetings = meetingsOf(this.base.geometry, this.pieces);
    while (meetings.filter((meeting) => this.addToFit(meeting)).length > 0);
  }

  private refined(piece: Piece, demands: readonly Demand[]): Piece[] {
    const { mayTie, elementsPerCell } = this.rules;
    const cut = mayTie && bestCut(piece, this.base.divisions[piece.patch], demands, elementsPerCell);
    if (cut) {
      const { direction, value } = cut;
      return halvesOf(piece, direction, value).flatMap((half, index) =>
        this.refined(
          half,
          demands.filter(({ place }) => place[direction] > value === (index === 1)),
        ),
      );
    }
    const borders = piece.borders.map((own, k) => {
      const halved = [...own];
      const rows = Map.groupBy(
        demands.filter(({ direction }) => direction === k),
        ({ place }) => this.cellAt(own, place[k]),
      );
      for (const row of rows.values()) {
        const { place, levels } = row.reduce((a, b) => (b.levels > a.levels ? b : a));
        for (let level = 0; level < levels; level++) this.halveCellAt(halved, place[k]);
      }
      return halved;
    });
    return [{ ...piece, borders }];
  }

  /** Splits each piece whose side sticks out beyond one that sticks out beyond it. Tells whether any did. */
  private splitToFit(): boolean {
    const { pieces } = this;
    const cuts = new Map<number, { direction: number; value: number }>();
    for (const meeting of meetingsOf(this.base.geometry, pieces)) {
      const views = [meeting, swapped(meeting)];
      const wider = views.filter((view) => !liesWithin(pieces, view));
      if (wider.length < (this.isMatching(meeting) ? 1 : 2)) continue;
      const [view] = wider;
      for (const direction of alongOf(view.first)) {
        const [start, end] = spanOf(pieces[view.first.patch].borders[direction]);
        const value = spanOf(facingBorders(pieces, view, direction)).find(
          (each) => each > start + SAME_PARAMETER && each < end - SAME_PARAMETER,
        );
        if (value !== undefined) cuts.set(view.first.patch, { direction, value });
      }
    }
    this.pieces = pieces.flatMap((piece, index) => {
      const cut = cuts.get(index);
      if (!cut) return [piece];
      const { direction } = cut;
      const value = this.addBorder(piece.borders[direction], cut.value, this.rules.elementsPerCell);
      const halves = halvesOf(piece, direction, value);
      // A single cell would leave the pressure too little room.
      for (const own of halves.map(({ borders }) => borders[direction]))
        if (own.length === this.rules.elementsPerCell + 1) this.halveCellAt(own, own[0]);
      return halves;
    });
    return cuts.size > 0;
  }

  /** Gives one side the knots of the other, or each those of the other. Tells whether it lacked any. */
  private addToFit(meeting: Meeting): boolean {
    const { pieces } = this;
    const choices = [meeting, swapped(meeting)]
      .filter((view) => liesWithin(pieces, view))
      .map((view) => ({ piece: pieces[view.first.patch], lacking: lackingBorders(pieces, view) }))
      .sort((a, b) => a.lacking.length - b.lacking.length);
    const chosen = this.isMatching(meeting) ? choices : choices.slice(0, 1);
    for (const { piece, lacking } of chosen)
      for (const { direction, value } of lacking) this.addBorder(piece.borders[direction], value, 1);
    return chosen.some(({ lacking }) => lacking.length > 0);
  }

  private isMatching({ on }: Meeting): boolean {
    return !this.rules.mayTie || (on !== undefined && this.rules.mustMatch(on));
  }

  /** Halves cells until a parameter is a border whose index `stride` divides. Gives that border. */
  private addBorder(borders: number[], value: number, stride: number): number {
    for (;;) {
      const at = bisectRight(borders, value + SAME_PARAMETER) - 1;
      if (at % stride === 0 && borders[at] >= value - SAME_PARAMETER) return borders[at];
      this.halveCellAt(borders, value);
    }
  }

  /** The index of the first border of the cell that holds a parameter. */
  private cellAt(borders: readonly number[], value: number): number {
    const element = Math.min(bisectRight(borders, value), borders.length - 1) - 1;
    return element - (element % this.rules.elementsPerCell);
  }

  private halveCellAt(borders: number[], value: number): void {
    const start = this.cellAt(borders, value);
    const count = this.rules.elementsPerCell + 1;
    borders.splice(start, count, ...subdivided(borders.slice(start, start + count), 2));
  }
}

/** `value` is one of the piece's borders. */
function halvesOf(piece: Piece, direction: number, value: number): Piece[] {
  const own = piece.borders[direction];
  const at = own.indexOf(value);
  return [own.slice(0, at + 1), own.slice(at)].map((half) => ({
    patch: piece.patch,
    borders: piece.borders.map((each, k) => (k === direction ? half : [...each])),
  }));
}

/** The division of a piece with these borders, in its own parameters. */
function divisionOn(whole: Division, borders: readonly number[]): Division {
  const known = new Map(whole.breaks.map((each) => [each.value, each]));
  const [start, end] = spanOf(borders);
  const breaks = borders.map((value): MeshBreak => {
    const isEnd = value === start || value === end;
    const kind = isEnd
      ? whole.breaks[0]
      : (known.get(value) ?? { continuity: whole.continuity, geometryContinuity: Infinity });
    return { ...kind, value: (value - start) / (end - start) };
  });
  return { ...whole, breaks, parts: breaks.length - 1 };
}
