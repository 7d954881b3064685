import type { Pattern, UnknownLayout } from '../matrix.ts';
import { dissect, type Supernode } from '../ordering/dissection.ts';
import { type Graph, range, transpose } from '../ordering/graph.ts';

/** The kernels work on strips of this many rows; kernels/records.as.ts has the layout. */
const STRIP = 4;
const TILE = STRIP * STRIP;

/** The dense matrix in which one supernode is eliminated. */
export interface Front {
  /** Its pivots have the slots from here on. */
  firstSlot: number;
  pivotCount: number;
  /** The ascending slots of the later unknowns that its pivots couple to. */
  border: Int32Array;
  children: number[];
  /** The count of numbers in the panels of all earlier fronts. */
  panelStart: number;
}

/** The structure of the factors. A slot is a place in the elimination order, which pads each front to whole strips. */
export interface Structure {
  fronts: Front[];
  slotOf: Int32Array;
  slotCount: number;
  /** The count of numbers in all panels. */
  factorSize: number;
  /** Operations in one symmetric factorisation. */
  flops: number;
}

export function padded(count: number): number {
  return Math.ceil(count / STRIP) * STRIP;
}

function triangleSize(strips: number): number {
  return (TILE * strips * (strips + 1)) / 2;
}

export function panelSize({ pivotCount, border }: Front): number {
  return triangleSize(padded(pivotCount) / STRIP) + padded(pivotCount) * padded(border.length);
}

export function updateSize({ border }: Front): number {
  return triangleSize(padded(border.length) / STRIP);
}

export function frontFlops({ pivotCount, border }: Front): number {
  return ((pivotCount + border.length) ** 3 - border.length ** 3) / 3;
}

/** Multipliers go last in their supernode, by when the unknowns that they constrain have filled their diagonal. */
function assignSlots(graph: Graph, supernodes: Supernode[], isMultiplier: Uint8Array): Structure {
  const { starts, items } = graph.unknowns;
  const slotOf = new Int32Array(items.length);
  let slot = 0;
  const fronts = supernodes.map(({ vertices, children }): Front => {
    const firstSlot = slot;
    for (let kind = 0; kind < 2; kind++) {
      for (const vertex of vertices) {
        if (isMultiplier[items[starts[vertex]]] !== kind) continue;
        for (let member = starts[vertex]; member < starts[vertex + 1]; member++)
          slotOf[items[member]] = slot++;
      }
    }
    const pivotCount = slot - firstSlot;
    slot = padded(slot);
    return { firstSlot, pivotCount, border: new Int32Array(0), children, panelStart: 0 };
  });
  return { fronts, slotOf, slotCount: slot, factorSize: 0, flops: 0 };
}

/** A front's border is what its own vertices and its children's borders reach beyond its pivots. */
function findBorders(graph: Graph, supernodes: Supernode[], { fronts, slotOf, slotCount }: Structure): void {
  const { starts, items } = graph.neighbours;
  const vertexSlot = graph.weight.map(
    (_, vertex) => slotOf[graph.unknowns.items[graph.unknowns.starts[vertex]]],
  );
  const seenBy = new Int32Array(slotCount).fill(-1);
  const found = new Int32Array(slotCount);
  fronts.forEach((front, index) => {
    const end = front.firstSlot + front.pivotCount;
    let count = 0;
    for (const vertex of supernodes[index].vertices) {
      for (let entry = starts[vertex], last = starts[vertex + 1]; entry < last; entry++) {
        const first = vertexSlot[items[entry]];
        if (first < end || seenBy[first] === index) continue;
        for (let slot = first; slot < first + graph.weight[items[entry]]; slot++) {
          seenBy[slot] = index;
          found[count++] = slot;
        }
      }
    }
    for (const child of front.children) {
      const { border } = fronts[child];
      for (let row = 0; row < border.length; row++) {
        if (border[row] < end || seenBy[border[row]] === index) continue;
        seenBy[border[row]] = index;
        found[count++] = border[row];
      }
    }
    front.border = found.slice(0, count).sort();
  });
}

export function analyse(graph: Graph, layout: UnknownLayout): Structure {
  const supernodes = dissect(graph, layout);
  const structure = assignSlots(graph, supernodes, layout.isMultiplier);
  findBorders(graph, supernodes, structure);
  for (const front of structure.fronts) {
    front.panelStart = structure.factorSize;
    structure.factorSize += panelSize(front);
    structure.flops += frontFlops(front);
  }
  return structure;
}

/** One front for all the unknowns, in their own order. */
export function denseStructure(size: number): Structure {
  const front = { firstSlot: 0, pivotCount: size, border: new Int32Array(0), children: [], panelStart: 0 };
  return {
    fronts: [front],
    slotOf: range(size),
    slotCount: padded(size),
    factorSize: panelSize(front),
    flops: frontFlops(front),
  };
}

/** Writes the row of the front that each of its slots has. */
export function markRows({ firstSlot, pivotCount, border }: Front, rowOfSlot: Int32Array): void {
  for (let row = 0; row < pivotCount; row++) rowOfSlot[firstSlot + row] = row;
  const firstBorderRow = padded(pivotCount);
  for (let row = 0; row < border.length; row++) rowOfSlot[border[row]] = firstBorderRow + row;
}

/** The place among all panels of a row's entry in the column of slot 0, were the front to reach that far. */
function rowOrigin({ pivotCount, panelStart, firstSlot }: Front, row: number): number {
  const pivotStrips = (pivotCount + STRIP - 1) >> 2;
  const strip = row >> 2;
  const before =
    triangleSize(Math.min(strip, pivotStrips)) + Math.max(strip - pivotStrips, 0) * pivotStrips * TILE;
  return panelStart + before + (row & 3) - STRIP * firstSlot;
}

/** The place among all panels of each entry of the pattern. */
export function locateEntries({ size, rowStarts, columns }: Pattern, structure: Structure): Uint32Array {
  const { fronts, slotOf, slotCount } = structure;
  const unknownAt = new Int32Array(slotCount);
  for (let unknown = 0; unknown < size; unknown++) unknownAt[slotOf[unknown]] = unknown;
  const frontAt = new Int32Array(slotCount);
  fronts.forEach(({ firstSlot, pivotCount }, index) =>
    frontAt.fill(index, firstSlot, firstSlot + pivotCount),
  );
  const borders = { starts: new Int32Array(fronts.length + 1), items: new Int32Array(0) };
  fronts.forEach(({ border }, index) => (borders.starts[index + 1] = borders.starts[index] + border.length));
  borders.items = new Int32Array(borders.starts[fronts.length]);
  fronts.forEach(({ border }, index) => borders.items.set(border, borders.starts[index]));
  const bordered = transpose(borders, slotCount);

  const places = new Uint32Array(columns.length);
  const originOfSlot = new Float64Array(slotCount);
  const originInFront = new Float64Array(fronts.length);
  // Slots are visited in ascending order, and so each front's border rows are too.
  const nextRow = Int32Array.from(fronts, ({ pivotCount }) => padded(pivotCount));

  function locateRow(slot: number): void {
    for (let entry = bordered.starts[slot]; entry < bordered.starts[slot + 1]; entry++) {
      const earlier = bordered.items[entry];
      originInFront[earlier] = rowOrigin(fronts[earlier], nextRow[earlier]++);
    }
    originInFront[frontAt[slot]] = originOfSlot[slot];
    const row = unknownAt[slot];
    for (let entry = rowStarts[row], end = rowStarts[row + 1]; entry < end; entry++) {
      const other = slotOf[columns[entry]];
      places[entry] =
        other >= slot ? originOfSlot[other] + STRIP * slot : originInFront[frontAt[other]] + STRIP * other;
    }
  }

  for (const front of fronts) {
    const { firstSlot, pivotCount, border } = front;
    const firstBorderRow = padded(pivotCount);
    for (let row = 0; row < pivotCount; row++) originOfSlot[firstSlot + row] = rowOrigin(front, row);
    for (let row = 0; row < border.length; row++)
      originOfSlot[border[row]] = rowOrigin(front, firstBorderRow + row);
    for (let row = 0; row < pivotCount; row++) locateRow(firstSlot + row);
  }
  return places;
}
