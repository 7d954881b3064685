import { cached } from '../cache.ts';
import { sidesOf } from '../geometry/parts.ts';
import type { Part } from '../model/model.ts';
import { basisSize, type Basis } from '../splines/basis.ts';
import { indicesAt, pickPoints } from '../splines/nurbs.ts';
import { product, range } from '../splines/tensor.ts';
import { cornerKey, type Edge, numberPoints, ringOrder, SHAPE_CODES } from './mfem-numbering.ts';
import { blankOut, quoted, Scanner } from './scanner.ts';
import {
  checkDegree,
  checkDimension,
  checkedBasis,
  checkWeight,
  interleave,
  readControlPoints,
  type NamedParts,
  type StoredGeometry,
  type StoredPatch,
} from './stored-patch.ts';

/** A patch or a side of one: an attribute, and corner ids with u running fastest. */
interface Cell {
  attribute: number;
  corners: number[];
  place: Scanner;
}

export function readMfem(text: string): StoredGeometry {
  const scanner = new Scanner(blankOut(text, /#.*/g));
  const header: string[] = [];
  do header.push(scanner.word('the word "dimension"'));
  while (header.length < 5 && !/^v\d/.test(header[header.length - 1]));
  if (!/^MFEM NURBS mesh v1\.[01]$/.test(header.join(' '))) {
    throw scanner.unsupported(
      `${quoted(header.join(' '))} is not supported, only conforming NURBS meshes: "MFEM NURBS mesh v1.0" or v1.1.`,
    );
  }
  scanner.keyword('dimension');
  const dimension = checkDimension(scanner.integer('the dimension', 1), scanner);
  const elements = readCells(scanner, 'elements', dimension);
  const sides = readCells(scanner, 'boundary', dimension - 1);
  scanner.keyword('edges');
  const edges = range(scanner.count('the number of edges')).map(() => {
    const [vector, from, to] = range(3).map(() => scanner.integer('an edge', 0));
    return { vector, from, to };
  });
  scanner.keyword('vertices');
  const vertexCount = scanner.count('the number of vertices');
  const stray = elements.find(({ corners }) => corners.some((corner) => corner >= vertexCount));
  if (stray)
    throw stray.place.malformed(
      `This patch names a corner past the ${vertexCount} vertices, which count from 0.`,
    );
  const patches =
    scanner.keyword('patches', 'knotvectors') === 'patches'
      ? elements.map(() => readPatch(scanner, dimension))
      : readGlobalForm(scanner, elements, edges, vertexCount);
  if (scanner.peek()) scanner.keyword('mfem_mesh_end');
  return { patches, boundaries: boundariesOf(sides, elements, dimension), notes: materialNotes(elements) };
}

function readCells(scanner: Scanner, section: string, dimension: number): Cell[] {
  scanner.keyword(section);
  const count = scanner.count(`the size of the section "${section}"`, section === 'elements' ? 1 : 0);
  return range(count).map(() => {
    const attribute = scanner.integer('an attribute', 0);
    const place = scanner.mark();
    scanner.integer('the shape code', SHAPE_CODES[dimension], SHAPE_CODES[dimension]);
    const corners = range(2 ** dimension).map(() => scanner.integer('a corner', 0));
    return { attribute, place, corners: ringOrder(corners) };
  });
}

function readBasis(scanner: Scanner): Basis {
  const degree = checkDegree(scanner.integer('the degree', 0), scanner);
  const count = scanner.count('the number of control points', 2);
  return checkedBasis(degree, scanner.numbers(count + degree + 1, 'the knots'), scanner);
}

function readPatch(scanner: Scanner, dimension: number): StoredPatch {
  scanner.keyword('knotvectors');
  const place = scanner.mark();
  const bases = range(scanner.integer('the number of knot vectors', dimension, dimension)).map(() =>
    readBasis(scanner),
  );
  scanner.keyword('dimension');
  const width = scanner.integer('the number of coordinates', dimension, 3);
  const keyword = scanner.keyword('controlpoints', 'controlpoints_homogeneous', 'controlpoints_cartesian');
  const form = keyword === 'controlpoints_cartesian' ? 'cartesian' : 'weighted';
  return { bases, place, ...readControlPoints(scanner, product(bases.map(basisSize)), width, form) };
}

function readGlobalForm(
  scanner: Scanner,
  elements: Cell[],
  edges: Edge[],
  vertexCount: number,
): StoredPatch[] {
  if (edges.length === 0) {
    throw scanner.unsupported(
      'Shared knot vectors without a list of edges are not supported. Load the mesh in MFEM and save it again.',
    );
  }
  const vectors = range(scanner.count('the number of knot vectors', 1)).map(() => readBasis(scanner));
  const { count, patches } = numberPoints({ elements, edges, vectors, vertexCount }, scanner);
  // What stands before the weights only steers later refinement.
  let word = '';
  while (word !== 'weights' && word !== 'unitweights') {
    word = scanner.word('the word "weights"');
    if (['periodic', 'mesh_elements', 'autoweights'].includes(word))
      throw scanner.unsupported(`The section "${word}" is not supported.`);
  }
  const weights = new Float64Array(count).map(() =>
    word === 'weights' ? checkWeight(scanner.number('a weight'), scanner) : 1,
  );
  scanner.keyword('FiniteElementSpace');
  scanner.keyword('FiniteElementCollection:');
  scanner.word("the collection's name");
  scanner.keyword('VDim:');
  const width = scanner.integer('the number of coordinates', patches[0].bases.length, 3);
  scanner.keyword('Ordering:');
  const isByPoint = scanner.integer('the ordering', 0, 1) === 1;
  const values = scanner.numbers(count * width, 'the control points');
  const all = { bases: [], weights, points: isByPoint ? values : interleave(values, width) };
  return patches.map(({ bases, indices }, at) => ({
    ...pickPoints(all, bases, indices),
    place: elements[at].place,
  }));
}

function boundariesOf(sides: readonly Cell[], elements: readonly Cell[], dimension: number): NamedParts[] {
  const partsByCorners = new Map<string, Part>();
  const counts = range(dimension).map(() => 2);
  elements.forEach(({ corners }, patch) => {
    for (const side of sidesOf(patch, dimension)) {
      const key = cornerKey(indicesAt(counts, side.ends).map((index) => corners[index]));
      if (!partsByCorners.has(key)) partsByCorners.set(key, side);
    }
  });
  return sides
    .toSorted((a, b) => a.attribute - b.attribute)
    .map(({ attribute, corners, place }) => {
      const part = partsByCorners.get(cornerKey(corners));
      if (!part)
        throw place.malformed('The corners of this boundary element are not those of a side of any patch.');
      return { name: `b${attribute}`, parts: [part] };
    });
}

function materialNotes(elements: readonly Cell[]): string[] {
  const names = new Map<number, string[]>();
  elements.forEach(({ attribute }, patch) => cached(names, attribute, () => []).push(`p${patch + 1}`));
  if (names.size < 2 || names.size > 12) return [];
  const lists = Array.from(names, ([attribute, patches]) => `${attribute} in ${patches.join(', ')}`);
  return [`The file's material attributes are not imported: ${lists.join('; ')}.`];
}
