import { writtenName } from '../geometry/parts.ts';
import { largestMagnitude } from '../linear/vectors.ts';
import { basisSize } from '../splines/basis.ts';
import { isSameBasis, normaliseBasis, uniformBasis } from '../splines/knots.ts';
import { controlPoint, countsOf, hasUnequalWeights, type Nurbs } from '../splines/nurbs.ts';
import { range } from '../splines/tensor.ts';
import type { GeometryFile } from './geometry-files.ts';

const LINE_WIDTH = 100;

/** Model text that means the same as importing the file: patches p1, p2, ... and the named boundaries. */
export function igaText({ patches, boundaries, notes }: GeometryFile): string {
  const names = patches.map((_, index) => ({ name: `p${index + 1}` }));
  const boundaryLines = boundaries.flatMap(({ name, parts }) => {
    const sides = parts.map((part) => writtenName({ patches: names }, part));
    return wrapped(`boundary ${name} on `, sides, '', '  ');
  });
  const paragraphs = [
    notes.map((note) => `// ${note.replace(/\s/g, ' ')}`),
    ...patches.map((nurbs, index) => patchLines(names[index].name, nurbs)),
    boundaryLines,
  ];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

/** Fifteen digits hide the rounding of a division by the weight. */
function numberText(value: number): string {
  return String(Number(value.toPrecision(15)));
}

function patchLines(name: string, nurbs: Nurbs): string[] {
  const counts = countsOf(nurbs);
  const noise = 1e-15 * largestMagnitude(nurbs.points);
  const points = range(nurbs.weights.length).map((index) => {
    const coordinates = controlPoint(nurbs, index).map((value) =>
      Math.abs(value) < noise ? '0' : numberText(value),
    );
    return `(${coordinates.join(', ')})`;
  });
  const hasDefaultKnots = nurbs.bases.every((basis) =>
    isSameBasis(normaliseBasis(basis), uniformBasis(basis.degree, basisSize(basis))),
  );
  const knots = nurbs.bases.flatMap((basis) => wrapped('[', basis.knots.map(String), '],', ' '));
  const settings = [
    `degree: [${nurbs.bases.map(({ degree }) => degree).join(', ')}]`,
    ...(hasDefaultKnots ? [] : ['knots: [', ...indented(knots), ']']),
    'points: [',
    ...indented(rowLines(points, counts)),
    ']',
    ...(hasUnequalWeights(nurbs)
      ? ['weights: [', ...indented(rowLines(Array.from(nurbs.weights, numberText), counts)), ']']
      : []),
  ];
  return [`patch ${name} {`, ...indented(settings), '}'];
}

/** The inside of the outermost list: rows along u, in layers if there are three directions. */
function rowLines(entries: readonly string[], counts: readonly number[]): string[] {
  const count = counts[counts.length - 1];
  const size = entries.length / count;
  return range(count).flatMap((index) => {
    const slice = entries.slice(index * size, (index + 1) * size);
    return counts.length === 2
      ? wrapped('[', slice, '],', ' ')
      : ['[', ...indented(rowLines(slice, counts.slice(0, -1))), '],'];
  });
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function wrapped(opening: string, items: readonly string[], closing: string, indent: string): string[] {
  const lines: string[] = [];
  let line = opening + items[0];
  for (const item of items.slice(1)) {
    if (line.length + item.length + 2 <= LINE_WIDTH) {
      line += `, ${item}`;
    } else {
      lines.push(`${line},`);
      line = indent + item;
    }
  }
  return [...lines, line + closing];
}
