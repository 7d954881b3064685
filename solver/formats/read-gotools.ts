import { basisSize } from '../splines/basis.ts';
import { product, range } from '../splines/tensor.ts';
import { blankOut, Scanner } from './scanner.ts';
import { checkDegree, checkedBasis, readControlPoints } from './stored-patch.ts';
import type { StoredGeometry, StoredPatch } from './stored-patch.ts';

const DIMENSIONS: Partial<Record<number, number>> = { 200: 2, 700: 3 };

const OTHER_CLASSES: Partial<Record<number, string>> = {
  100: 'spline curve',
  110: 'curve on a surface',
  120: 'line',
  130: 'circle',
  140: 'ellipse',
  210: 'trimmed surface',
  250: 'plane',
  260: 'cylinder',
  270: 'sphere',
  280: 'cone',
  290: 'torus',
  292: 'disc',
  400: 'point cloud',
};

export function readGoTools(text: string): StoredGeometry {
  const scanner = new Scanner(blankOut(text, /#.*/g));
  const patches: StoredPatch[] = [];
  while (scanner.peek()) patches.push(readObject(scanner));
  return { patches, boundaries: [], notes: [] };
}

function readObject(scanner: Scanner): StoredPatch {
  const kind = scanner.integer("an object's class", 100, 9999);
  const place = scanner.mark();
  const dimension = DIMENSIONS[kind];
  if (!dimension) {
    const name = OTHER_CLASSES[kind] ? ` (${OTHER_CLASSES[kind]})` : '';
    throw scanner.unsupported(
      `GoTools class ${kind}${name} is not supported. Export untrimmed spline surfaces (200) or volumes (700) only.`,
    );
  }
  scanner.numbers(2, 'the version');
  scanner.numbers(scanner.count('the length of the header'), 'the header');
  const width = scanner.integer('the number of coordinates', dimension, 3);
  const isRational = scanner.integer('the rational flag', 0, 1) === 1;
  const bases = range(dimension).map(() => {
    const count = scanner.count('the number of control points', 2);
    const degree = checkDegree(scanner.integer('the order', 1) - 1, scanner);
    return checkedBasis(degree, scanner.numbers(count + degree + 1, 'the knots'), scanner);
  });
  const count = product(bases.map(basisSize));
  return {
    bases,
    place,
    ...readControlPoints(scanner, count, width, isRational ? 'weighted' : 'polynomial'),
  };
}
