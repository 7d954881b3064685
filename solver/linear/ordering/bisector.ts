import type { UnknownLayout } from '../matrix.ts';
import { type Graph, totalWeight } from './graph.ts';
import { distanceKeys, patchKeys, threshold } from './keys.ts';
import { cutBand, LEFT, OUTSIDE, RIGHT, SEPARATOR } from './vertex-cut.ts';

/** No edge joins `left` and `right`. */
export interface Bisection {
  left: Int32Array;
  right: Int32Array;
  separator: Int32Array;
}

/** A division of a part in two, with the vertices that have an edge across it. */
interface Cut {
  /** LEFT or RIGHT for each vertex of the part, in the part's order. */
  sides: Uint8Array;
  boundary: number[];
  /** The side whose boundary makes the better separator, at `cost`. */
  cheaperSide: number;
  /** Whether both sides' boundaries weigh the same. */
  isEven: boolean;
  cost: number;
}

/** Parts with fewer vertices take the first cut that comes. */
const CAREFUL_SIZE = 96;
/** A plane whose boundary holds more of a large part than this says little about the graph. */
const POOR_BOUNDARY_SHARE = 0.6;
/** The most of a part, and the most layers, that the search for a better separator covers. */
const BAND_SHARE = 0.35;
const BAND_LAYERS = 4;

/** Light separators between even halves cost least. */
function separatorCost(separator: number, left: number, right: number): number {
  if (left <= 0 || right <= 0) return Infinity;
  return ((separator + 0.5) * (left + right + separator)) / (left * right);
}

/** Finds separators. Positions only suggest where to cut; the separator itself always comes from the graph. */
export class Bisector {
  private readonly graph: Graph;
  private readonly layout: UnknownLayout;
  /** One unknown of each vertex, to look it up in the layout. */
  private readonly unknownOf: Int32Array;
  private readonly hasMultipliers: boolean;
  // Scratch by vertex, which every method leaves as it found it.
  private readonly side: Uint8Array;
  private readonly sideBits: Int32Array;
  private readonly local: Int32Array;

  constructor(graph: Graph, layout: UnknownLayout) {
    this.graph = graph;
    this.layout = layout;
    this.unknownOf = graph.unknowns.starts
      .subarray(0, graph.size)
      .map((start) => graph.unknowns.items[start]);
    this.hasMultipliers = layout.isMultiplier.includes(1);
    this.side = new Uint8Array(graph.size);
    this.sideBits = new Int32Array(graph.size);
    this.local = new Int32Array(graph.size).fill(-1);
  }

  /** Nothing comes back for a part so tightly knit that no separator leaves two sides. */
  bisect(part: Int32Array): Bisection | undefined {
    const isCareful = part.length >= CAREFUL_SIZE;
    const patches = part.map((vertex) => this.layout.patch[this.unknownOf[vertex]]);
    const isOnePatch = patches.every((patch) => patch === patches[0]);
    const plane = this.bestCut(part, this.positionKeys(part));
    if (plane && isOnePatch && (!isCareful || plane.boundary.length < POOR_BOUNDARY_SHARE * part.length)) {
      // On a regular grid of one field, either side of a plane is as light as a separator can be.
      const isRegular = plane.isEven && !this.hasMultipliers;
      return this.separate(part, plane, isCareful && !isRegular ? 1 : 0);
    }

    const distances = distanceKeys(this.graph, part, this.local);
    const seam = isOnePatch ? undefined : this.bestCut(part, patchKeys(distances, patches));
    const level = this.bestCut(part, distances);
    const candidates = [
      seam && this.separate(part, seam, 1),
      plane && plane.cost <= (level?.cost ?? Infinity) ? this.separate(part, plane, 1) : undefined,
      level && level.cost < 2 * (seam?.cost ?? Infinity)
        ? this.separate(part, level, BAND_LAYERS)
        : undefined,
    ].filter((candidate) => candidate !== undefined);
    const cost = ({ separator, left, right }: Bisection): number => {
      const { graph } = this;
      return separatorCost(
        totalWeight(graph, separator),
        totalWeight(graph, left),
        totalWeight(graph, right),
      );
    };
    return candidates.sort((a, b) => cost(a) - cost(b))[0];
  }

  private positionKeys(part: Int32Array): Float32Array[] {
    const { unknownOf } = this;
    const { position } = this.layout;
    return [0, 1, 2].map((axis) => {
      const key = new Float32Array(part.length);
      for (let index = 0; index < part.length; index++)
        key[index] = position[3 * unknownOf[part[index]] + axis];
      return key;
    });
  }

  /** Halves the part by each key, and keeps the cut whose lighter boundary is the cheapest separator. */
  private bestCut(part: Int32Array, keys: Float32Array[]): Cut | undefined {
    const { sideBits } = this;
    const shifts: number[] = [];
    for (const key of keys) {
      const limit = threshold(key, 0.5);
      if (limit === undefined) continue;
      const shift = 2 * shifts.length;
      shifts.push(shift);
      for (let index = 0; index < part.length; index++) {
        sideBits[part[index]] |= (key[index] < limit ? LEFT : RIGHT) << shift;
      }
    }
    if (shifts.length === 0) return undefined;
    const touched = this.touchedSides(part);
    const cuts = shifts.map((shift) => this.measureCut(part, touched, shift));
    for (let index = 0; index < part.length; index++) sideBits[part[index]] = 0;
    const best = cuts.reduce((a, b) => (b.cost < a.cost ? b : a));
    return best.cost < Infinity ? best : undefined;
  }

  /** The sides that each vertex and its neighbours lie on: one pass over the edges serves every cut. */
  private touchedSides(part: Int32Array): Int32Array {
    const { sideBits } = this;
    const { starts, items } = this.graph.neighbours;
    const touched = new Int32Array(part.length);
    for (let index = 0; index < part.length; index++) {
      const vertex = part[index];
      let bits = sideBits[vertex];
      for (let entry = starts[vertex], end = starts[vertex + 1]; entry < end; entry++)
        bits |= sideBits[items[entry]];
      touched[index] = bits;
    }
    return touched;
  }

  private measureCut(part: Int32Array, touched: Int32Array, shift: number): Cut {
    const { sideBits } = this;
    const { weight } = this.graph;
    const sides = new Uint8Array(part.length);
    const boundary: number[] = [];
    const whole = [0, 0, 0];
    const edge = [0, 0, 0];
    for (let index = 0; index < part.length; index++) {
      const vertex = part[index];
      const side = (sideBits[vertex] >> shift) & 3;
      sides[index] = side;
      whole[side] += weight[vertex];
      if (((touched[index] >> shift) & 3) !== (LEFT | RIGHT)) continue;
      edge[side] += weight[vertex];
      boundary.push(vertex);
    }
    const leftCost = separatorCost(edge[LEFT], whole[LEFT] - edge[LEFT], whole[RIGHT]);
    const rightCost = separatorCost(edge[RIGHT], whole[LEFT], whole[RIGHT] - edge[RIGHT]);
    return {
      sides,
      boundary,
      cheaperSide: leftCost <= rightCost ? LEFT : RIGHT,
      isEven: edge[LEFT] === edge[RIGHT],
      cost: Math.min(leftCost, rightCost),
    };
  }

  /** Takes the separator from so many layers on each side of the cut; with none, it is one side's boundary. */
  private separate(part: Int32Array, cut: Cut, layers: number): Bisection | undefined {
    const { side } = this;
    for (let index = 0; index < part.length; index++) side[part[index]] = cut.sides[index];
    if (layers > 0) {
      const { band, rim } = this.growBand(cut.boundary, layers, BAND_SHARE * part.length);
      cutBand(this.graph, side, band, rim, this.local);
    } else {
      for (const vertex of cut.boundary) if (side[vertex] === cut.cheaperSide) side[vertex] = SEPARATOR;
    }
    const lists: number[][] = [[], [], [], []];
    for (let index = 0; index < part.length; index++) {
      lists[side[part[index]]].push(part[index]);
      side[part[index]] = OUTSIDE;
    }
    const [, left, right, separator] = lists.map((list) => new Int32Array(list));
    if (left.length > 0 && right.length > 0) return { left, right, separator };
    return layers > 0 ? this.separate(part, cut, layers > 1 ? 1 : 0) : undefined;
  }

  private growBand(boundary: number[], layers: number, maxSize: number): { band: number[]; rim: number } {
    const { side, local } = this;
    const { starts, items } = this.graph.neighbours;
    const band = boundary.slice();
    for (const vertex of band) local[vertex] = 0;
    let rim = 0;
    for (let layer = 1; layer < layers && 2 * band.length - rim <= maxSize; layer++) {
      const end = band.length;
      for (; rim < end; rim++) {
        for (let entry = starts[band[rim]]; entry < starts[band[rim] + 1]; entry++) {
          const other = items[entry];
          if (side[other] === OUTSIDE || local[other] === 0) continue;
          local[other] = 0;
          band.push(other);
        }
      }
    }
    for (const vertex of band) local[vertex] = -1;
    return { band, rim };
  }
}
