import { START_OF_FILE } from '../diagnostics/diagnostic.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { chainsOf } from '../geometry/joins/linked-directions.ts';
import { partKey, senseOf } from '../geometry/parts.ts';
import { basisSize } from '../splines/basis.ts';
import { controlPoint, indicesAt, type Nurbs } from '../splines/nurbs.ts';
import { range } from '../splines/tensor.ts';
import { codes } from './codes.ts';
import { topologyOf } from './exported-patches.ts';
import { ringOrder, SHAPE_CODES } from './mfem-numbering.ts';
import type { NamedParts } from './stored-patch.ts';

/** A mesh patch by patch. The patches are right-handed, on matching knots, and known by their corners. */
export function mfemLines(
  geometry: Geometry,
  patches: readonly Nurbs[],
  boundaries: readonly NamedParts[],
): string[] {
  const { dimension } = geometry;
  const { corners, edges, vertices } = topologyOf(geometry);
  const cell = (attribute: number, ring: number[]): string =>
    [attribute, SHAPE_CODES[Math.log2(ring.length)], ...ring].join(' ');
  const elements = corners.map((own) => cell(1, ringOrder(own)));

  // A side has one attribute: that of the first boundary that has it.
  const sides = new Map<string, string>();
  boundaries.forEach(({ parts }, index) => {
    for (const side of parts.filter((part) => !sides.has(partKey(part)))) {
      const ring = ringOrder(
        indicesAt(range(dimension).fill(2), side.ends).map((corner) => corners[side.patch][corner]),
      );
      sides.set(partKey(side), cell(index + 1, senseOf(geometry, side) > 0 ? ring : ring.reverse()));
    }
  });

  // Edges that are cut alike share a knot vector, and all run its way.
  const edgeLines = new Map<number, string>();
  chainsOf(patches, geometry.interfaces).forEach((chain, vector) => {
    for (const { patch, direction, reversed } of chain) {
      for (const { from, to, identity } of edges[patch][direction]) {
        const text = [vector, ...(reversed ? [to, from] : [from, to])].join(' ');
        if ((edgeLines.get(identity) ?? text) !== text)
          throw codes.fault(
            'file-unsupported',
            START_OF_FILE,
            'MFEM cannot hold a ring with a twist in it. Write another format.',
          );
        edgeLines.set(identity, text);
      }
    }
  });

  const section = (name: string, lines: string[]): string[] => ['', name, String(lines.length), ...lines];
  return [
    'MFEM NURBS mesh v1.0',
    ...boundaries.flatMap(({ name }, index) =>
      name ? [`# Boundary attribute ${index + 1} is ${name}.`] : [],
    ),
    '',
    'dimension',
    String(dimension),
    ...section('elements', elements),
    ...section('boundary', [...sides.values()]),
    ...section('edges', [...edgeLines.values()]),
    '',
    'vertices',
    String(vertices),
    '',
    'patches',
    ...patches.flatMap((nurbs) => [
      ...section(
        'knotvectors',
        nurbs.bases.map((basis) => [basis.degree, basisSize(basis), ...basis.knots].join(' ')),
      ),
      'dimension',
      String(dimension),
      'controlpoints_cartesian',
      ...Array.from(nurbs.weights, (weight, index) => [...controlPoint(nurbs, index), weight].join(' ')),
    ]),
  ];
}
