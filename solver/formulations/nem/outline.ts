import { formatNumber } from '../../diagnostics/wording.ts';
import { boxAround, BoxTree } from '../../geometry/boxes.ts';
import { alongOf, partName } from '../../geometry/parts.ts';
import { distance } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import type { Setup } from '../../problem/problem.ts';
import { Chord } from './chords.ts';
import { codes } from './codes.ts';
import type { Nodes } from './nodes.ts';

// The method sees the body as the polygon through the nodes on its sides.

/** An arc that turns through more than this between two nodes is badly served by its chord. */
const WIDEST_TURN = (35 * Math.PI) / 180;
/** So many listed nodes in the half disc on an edge are some five times as close as the edge's own. */
const CROWD = 10;

/** Halves the edges of curved sides until no inner node is left between a chord and its arc. */
export function encloseInnerNodes(nodes: Nodes): void {
  for (let patch = 0; patch < nodes.inner.length;) {
    const edges = chordsCuttingOff(nodes, patch).map(({ edge }) => edge);
    for (const { side, start, end } of edges) nodes.addOnSide(side, (start + end) / 2);
    if (edges.length === 0) patch++;
  }
}

function chordsCuttingOff(nodes: Nodes, patch: number): Chord[] {
  const { tolerance } = nodes.geometry.patches[patch];
  const lenses = nodes.outlineOf(patch).flatMap((edge) => {
    const chord = new Chord(nodes, edge);
    const bulge = Math.max(...chord.bulges());
    return bulge > tolerance ? [{ chord, bulge, box: boxAround(middleOf(chord), chord.length + bulge) }] : [];
  });
  if (lenses.length === 0) return [];
  const tree = new BoxTree(lenses);
  const found = new Set<Chord>();
  for (const position of nodes.inner[patch].map((node) => nodes.positionOf(node))) {
    for (const { chord, bulge } of tree.search(boxAround(position))) {
      if (chord.borders(position, -bulge / 10, 2 * bulge)) found.add(chord);
    }
  }
  return [...found];
}

/** Warns where the displacement is linear along an edge that is too long for that. */
export function checkWalls(setup: Setup, nodes: Nodes, walls: readonly Part[], listed: number[]): void {
  const chords = walls.flatMap((side) => nodes.edgesOn(side)).map((edge) => new Chord(nodes, edge));
  const warn = (chord: Chord, problem: string): void => {
    const { side } = chord.edge;
    const { elementsSource } = setup.mesh.divisions[side.patch][alongOf(side)[0]];
    const message =
      `\`nem\` joins the nodes of ${partName(nodes.geometry, side)} by straight edges, and ${problem}. ` +
      'Use more `elements`, or list nodes on that side.';
    const point = nodes.inModel(middleOf(chord));
    setup.report(codes.warning('coarse-side', elementsSource, message, { point }));
  };

  const bent = chords.find((chord) => turnOf(chord) > WIDEST_TURN);
  if (bent)
    warn(
      bent,
      `one of them cuts across an arc of ${formatNumber((turnOf(bent) * 180) / Math.PI, 2)} degrees`,
    );

  const tree = new BoxTree(listed.map((node) => ({ box: boxAround(nodes.positionOf(node)) })));
  const crowded = chords.find((chord) => {
    const [middle, radius] = [middleOf(chord), chord.length / 2];
    const near = tree.search(boxAround(middle, radius)).map(({ box }) => box.low);
    return near.filter((each) => chord.outside(each) < 0 && distance(each, middle) < radius).length >= CROWD;
  });
  if (crowded) warn(crowded, 'these are far longer than the listed nodes are apart');
}

function middleOf(chord: Chord): number[] {
  return chord.pointAt(chord.length / 2, 0);
}

/** The angle of the circular arc with the same bulge. */
function turnOf(chord: Chord): number {
  return 4 * Math.atan((2 * Math.max(...chord.bulges().map(Math.abs))) / chord.length);
}
