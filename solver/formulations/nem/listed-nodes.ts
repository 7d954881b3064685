import type { Source } from '../../diagnostics/diagnostic.ts';
import { formatCount, formatPoint } from '../../diagnostics/wording.ts';
import { boxAround, BoxTree } from '../../geometry/boxes.ts';
import type { Location } from '../../geometry/geometry.ts';
import { alongOf, isSamePart, sideOf } from '../../geometry/parts.ts';
import { createLocator, REACH } from '../../geometry/search/locate.ts';
import { distance } from '../../geometry/vectors.ts';
import type { Part } from '../../model/model.ts';
import { itemsOf, vectorOf } from '../../model/values.ts';
import type { Setup } from '../../problem/problem.ts';
import { range } from '../../splines/tensor.ts';
import { codes } from './codes.ts';
import { parametersOn, type Nodes } from './nodes.ts';

interface ListedNode {
  /** Its place in the list, from 1. */
  number: number;
  source: Source;
  /** As it is written. */
  point: number[];
  /** From the geometry's centre. */
  position: number[];
  locations: Location[];
}

/** Adds the nodes of the `nodes` setting, and returns those that lie on no side. */
export function addListedNodes(setup: Setup, nodes: Nodes): number[] {
  const value = setup.block.settings.nodes;
  if (!value) return [];
  const { geometry } = setup.mesh;
  const locate = createLocator(geometry);
  const listed = itemsOf(value).map((item, index): ListedNode => {
    const point = vectorOf(item);
    const position = point.map((coordinate, axis) => coordinate - geometry.centre[axis]);
    return { number: index + 1, source: item.source, point, position, locations: locate(point) };
  });
  requireInside(listed);
  // Numbered across the body, neighbours are near each other in memory, and the order of the list does not matter.
  return withoutDuplicates(setup, nodes, listed)
    .sort(({ position: a }, { position: b }) => a[0] - b[0] || a[1] - b[1])
    .flatMap((each) => place(nodes, each));
}

function requireInside(listed: readonly ListedNode[]): void {
  const outside = listed.filter(({ locations }) => locations.length === 0);
  if (outside.length === 0) return;
  const [{ source, point }] = outside;
  const more = outside.length > 1 ? `, as do ${formatCount(outside.length)} nodes in all` : '';
  const message =
    `${describe(outside[0])} lies outside the body${more}. ` +
    'Remove it, or check its units. A node on a curved side needs about six digits.';
  throw codes.fault('node-outside', source, message, { point });
}

/** Of nodes that coincide the first is kept, and the mesh's come before all others. */
function withoutDuplicates({ report }: Setup, nodes: Nodes, listed: readonly ListedNode[]): ListedNode[] {
  const tree = new BoxTree([
    ...range(nodes.count).map((node) => ({ box: boxAround(nodes.positionOf(node)), number: 0 })),
    ...listed.map(({ position, number }) => ({ box: boxAround(position), number })),
  ]);
  const firstAt = listed.map((each) => {
    // Two nodes may both move this far, on to a side.
    const near = tree.search(boxAround(each.position, 2 * reachOf(nodes, each.locations[0])));
    return near.reduce((first, { number }) => Math.min(first, number), each.number);
  });

  const repeats = listed.filter(({ number }, index) => firstAt[index] < number);
  if (repeats.length > 0) {
    const [{ source, point, number }] = repeats;
    const first = firstAt[number - 1];
    const original = first === 0 ? 'a node of the mesh' : `node ${formatCount(first)}`;
    const more = repeats.length > 1 ? `, and the list has ${formatCount(repeats.length)} repeats in all` : '';
    const message = `${describe(repeats[0])} duplicates ${original}${more}. Each place counts once.`;
    report(codes.warning('duplicate-node', source, message, { point }));
  }
  return listed.filter(({ number }, index) => firstAt[index] === number);
}

/** A node on a slit becomes one on each face. Returns the node if it is on no side. */
function place(nodes: Nodes, { position, locations }: ListedNode): number[] {
  const served: Part[] = [];
  for (const location of locations) {
    const side = sideAt(nodes, location);
    if (!side || served.some((each) => isSamePart(each, side))) continue;
    nodes.addOnSide(side, location.parameters[alongOf(side)[0]]);
    served.push(nodes.twinOf(side)?.side ?? side);
  }
  return served.length > 0 ? [] : [nodes.addInside(locations[0].patch, position)];
}

function sideAt(nodes: Nodes, location: Location): Part | undefined {
  const { patch, parameters } = location;
  const { position } = nodes.map(patch, parameters);
  const nearer = parameters.map((value, direction) => sideOf(patch, 2, direction, value < 0.5 ? 0 : 1));
  return nearer.find((side) => {
    const foot = nodes.map(patch, parametersOn(side, parameters[alongOf(side)[0]])).position;
    return distance(foot, position) <= reachOf(nodes, location);
  });
}

function reachOf({ geometry }: Nodes, { patch }: Location): number {
  return REACH * geometry.patches[patch].tolerance;
}

function describe({ number, point }: ListedNode): string {
  return `Node ${formatCount(number)} of the list, at ${formatPoint(point, 10)},`;
}
