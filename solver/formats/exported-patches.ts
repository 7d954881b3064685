import { ignore, START_OF_FILE } from '../diagnostics/diagnostic.ts';
import { draftGeometry } from '../geometry/build.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { chainBasis, chainsOf, type Chain } from '../geometry/joins/linked-directions.ts';
import { numberNodes } from '../geometry/mesh/numbering.ts';
import type { Part } from '../model/model.ts';
import { basisOn, basisSize } from '../splines/basis.ts';
import { breakValues, normaliseBasis, uniteBases } from '../splines/knots.ts';
import { countsOf, pickPoints, turnNurbs, type Nurbs } from '../splines/nurbs.ts';
import { refineNurbs } from '../splines/refine.ts';
import { combinations, gridOffsets, range, stridesOf } from '../splines/tensor.ts';
import type { NamedParts } from './stored-patch.ts';

// Other programs know a patch by its corners, and so take less than we do.

export interface NamedGeometry {
  geometry: Geometry;
  boundaries: readonly NamedParts[];
}

/** An edge of a patch along one direction: the vertices at its ends, and a number that only the same edge shares. */
export interface PatchEdge {
  from: number;
  to: number;
  identity: number;
}

/** The vertex at each corner of each patch, u fastest, and each patch's edges by direction. */
export function topologyOf({ patches, interfaces, dimension }: Geometry): {
  corners: number[][];
  edges: PatchEdge[][][];
  vertices: number;
} {
  const numbered = (count: number): ReturnType<typeof numberNodes> =>
    numberNodes(
      { collapses: [] },
      patches.map(() => range(dimension).map(() => count)),
      interfaces,
    );
  const [vertices, middles] = [numbered(2), numbered(3)];
  const edges = patches.map((_, patch) =>
    range(dimension).map((direction) => {
      const starts = range(2 ** dimension).filter((corner) => !(corner & (1 << direction)));
      return starts.map((corner) => {
        const middle = range(dimension).reduce(
          (index, k) => index + 3 ** k * (k === direction ? 1 : 2 * ((corner >> k) & 1)),
          0,
        );
        const [from, to] = [corner, corner + (1 << direction)].map((each) => vertices.nodes[patch][each]);
        return { from, to, identity: middles.nodes[patch][middle] };
      });
    }),
  );
  return { corners: vertices.nodes.map((nodes) => [...nodes]), edges, vertices: vertices.count };
}

/** Rings are cut in three, so that no patch is joined to itself. With `pairsToo`, no two edges then have the same ends. */
export function withRingsCut(named: NamedGeometry, pairsToo: boolean): NamedGeometry {
  const { geometry } = named;
  const written = geometry.patches.map(({ nurbs }) => nurbs);
  const { edges } = topologyOf(geometry);
  const endsOf = ({ from, to }: PatchEdge): string => [Math.min(from, to), Math.max(from, to)].join();
  const byEnds = Map.groupBy(edges.flat(2), endsOf);
  const isInRing = (edge: PatchEdge): boolean =>
    edge.from === edge.to ||
    (pairsToo && (byEnds.get(endsOf(edge)) ?? []).some(({ identity }) => identity !== edge.identity));
  const rings = chainsOf(written, geometry.interfaces).filter((chain) =>
    chain.some(({ patch, direction }) => edges[patch][direction].some(isInRing)),
  );
  if (rings.length === 0) return named;
  const stops = written.map(({ bases }) => bases.map(() => [0, 1]));
  for (const chain of rings) {
    const cuts = thirdsOf(written, chain);
    for (const { patch, direction, reversed } of chain)
      stops[patch][direction] = [0, ...(reversed ? cuts.map((cut) => 1 - cut).reverse() : cuts), 1];
  }
  return rebuilt(
    named,
    written.map((nurbs, patch) => piecesOf(nurbs, stops[patch])),
  );
}

/** Left-handed patches have u reversed. */
export function withRightHandedPatches(named: NamedGeometry): NamedGeometry {
  const { patches, dimension } = named.geometry;
  if (patches.every(({ orientation }) => orientation > 0)) return named;
  const flips = range(dimension).map((direction) => direction === 0);
  const flipped = (ends: Part['ends']): Part['ends'] =>
    ends.with(0, ends[0] === null ? null : ends[0] === 0 ? 1 : 0);
  return rebuilt(
    named,
    patches.map(({ nurbs, orientation }) => [
      orientation > 0
        ? { nurbs, endsOf: (ends) => ends }
        : { nurbs: turnNurbs(nurbs, range(dimension), flips), endsOf: flipped },
    ]),
  );
}

/** What a patch has become. `endsOf` tells where a part of the patch is on it, if it is. */
interface Piece {
  nurbs: Nurbs;
  endsOf(ends: Part['ends']): Part['ends'] | undefined;
}

/** The knots nearest to the thirds, where those are two. */
function thirdsOf(patches: readonly Nurbs[], chain: Chain): number[] {
  const knots = breakValues(chainBasis(patches, chain)).slice(1, -1);
  const nearest = [1 / 3, 2 / 3].map(
    (third) => knots.toSorted((a, b) => Math.abs(a - third) - Math.abs(b - third))[0],
  );
  return nearest[0] < nearest[1] ? nearest : [1 / 3, 2 / 3];
}

function piecesOf(nurbs: Nurbs, stops: readonly number[][]): Piece[] {
  // A stop that is a knot but for rounding is that knot.
  const snapped = stops.map((own, k) =>
    own.map((stop) => nurbs.bases[k].knots.find((knot) => Math.abs(knot - stop) < 1e-12) ?? stop),
  );
  const bases = nurbs.bases.map((basis, k) =>
    uniteBases([
      basis,
      basisOn(
        basis.degree,
        snapped[k].map((value) => ({ value, continuity: 0 })),
      ),
    ]),
  );
  const whole = refineNurbs(nurbs, bases);
  const strides = stridesOf(countsOf(whole));
  const spans = bases.map(({ degree, knots }, k) =>
    snapped[k].slice(1).map((end, index) => {
      const start = snapped[k][index];
      const basis = {
        degree,
        knots: [
          ...range(degree + 1).fill(start),
          ...knots.filter((knot) => start < knot && knot < end),
          ...range(degree + 1).fill(end),
        ],
      };
      const first = knots.lastIndexOf(start) - degree;
      return {
        basis: normaliseBasis(basis),
        ends: [start, end],
        offsets: range(basisSize(basis)).map((a) => (first + a) * strides[k]),
      };
    }),
  );
  return combinations(spans).map((cell) => ({
    nurbs: pickPoints(
      whole,
      cell.map(({ basis }) => basis),
      gridOffsets(cell.map(({ offsets }) => offsets)),
    ),
    endsOf: (ends) => (ends.every((end, k) => end === null || cell[k].ends[end] === end) ? ends : undefined),
  }));
}

function rebuilt({ geometry, boundaries }: NamedGeometry, pieces: readonly Piece[][]): NamedGeometry {
  const all = pieces.flat();
  const indices = new Map(all.map((piece, index) => [piece, index]));
  const partsOf = ({ patch, ends }: Part): Part[] =>
    pieces[patch].flatMap((piece) => {
      const own = piece.endsOf(ends);
      return own ? [{ patch: indices.get(piece) as number, ends: own }] : [];
    });
  const source = START_OF_FILE;
  const patches = all.map(({ nurbs }, index) => ({ name: `p${index + 1}`, source, imported: nurbs }));
  // What was not joined stays so.
  const slits = [
    { source, sides: geometry.outerSides.flatMap(partsOf).map((side) => ({ ...side, source })) },
  ];
  return {
    geometry: draftGeometry({ patches, slits }, {}, ignore) as Geometry,
    boundaries: boundaries.map(({ name, parts }) => ({ name, parts: parts.flatMap(partsOf) })),
  };
}
