import { gunzipSync } from 'node:zlib';
import { START_OF_FILE } from '../diagnostics/diagnostic.ts';
import { formatNumber } from '../diagnostics/wording.ts';
import { COORDINATES } from '../expression/expression.ts';
import { boxOf, diagonalOf, enclosing } from '../geometry/boxes.ts';
import { LIMITS } from '../model/limits.ts';
import { coordinateCount, type Nurbs } from '../splines/nurbs.ts';
import { codes } from './codes.ts';
import { isDrawingName } from './drawings/drawing-files.ts';
import { tidyBoundaries } from './names.ts';
import { readGeoPdes } from './read-geopdes.ts';
import { readGismo } from './read-gismo.ts';
import { readGoTools } from './read-gotools.ts';
import { readMfem } from './read-mfem.ts';
import { plainText } from './scanner.ts';
import type { NamedParts, StoredGeometry, StoredPatch } from './stored-patch.ts';

/** The endings of the files that `readGeometryFile` is meant for. */
export const GEOMETRY_EXTENSIONS: readonly string[] = ['.g2', '.txt', '.xml', '.xml.gz', '.mesh'];

export interface GeometryFile {
  /** With their knots as the file has them. In a model they are p1, p2, ... */
  patches: Nurbs[];
  /** Their names are valid in a model, and all differ. */
  boundaries: NamedParts[];
  /** What was left out or renamed. */
  notes: string[];
}

/**
 * Reads GoTools, GeoPDEs, G+Smo or MFEM. The content tells the format, and the name only where it does
 * not. A fault throws a ModelError, whose source lies in that file.
 */
export function readGeometryFile(fileName: string, bytes: Uint8Array): GeometryFile {
  const text = plainText(unpacked(bytes));
  const { patches, boundaries, notes } = readerFor(fileName, text)(text);
  if (patches.length === 0) throw codes.fault('file-format', START_OF_FILE, 'The file holds no patch.');
  const dimension = patches[0].bases.length;
  const odd = patches.find(({ bases }) => bases.length !== dimension);
  if (odd)
    throw odd.place.unsupported('A file with both surfaces and volumes is not supported. Keep one kind.');
  const flattened = dimension === 2 ? flatten(patches, notes) : patches;
  return {
    patches: flattened.map(({ bases, points, weights }) => ({ bases, points, weights })),
    boundaries: tidyBoundaries(boundaries, notes),
    notes,
  };
}

function unpacked(bytes: Uint8Array): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.dataBytes });
  } catch {
    const message = `This gzip file is damaged, or unpacks to more than the limit of ${LIMITS.dataBytes / 2 ** 20} MB.`;
    throw codes.fault('file-format', START_OF_FILE, message);
  }
}

const CAD_FORMATS = /\.(ste?p|ige?s|3dm|stl|obj|msh|vt[ku]|mat)$/i;

function readerFor(fileName: string, text: string): (text: string) => StoredGeometry {
  if (isDrawingName(fileName)) {
    const message =
      'This is a drawing, which has no patches to import. Write: patch part = drawing { file: "NAME" }';
    throw codes.fault('file-format', START_OF_FILE, message);
  }
  const firstLine = /^[ \t]*([^\s#%].*)/m.exec(text)?.[1] ?? '';
  if (firstLine === '') throw codes.fault('file-format', START_OF_FILE, 'The file is empty.');
  if (firstLine.startsWith('<')) return readGismo;
  if (firstLine.startsWith('MFEM')) return readMfem;
  if (/^\d{3}\s/.test(firstLine) || /\.g2$/i.test(fileName)) return readGoTools;
  const foreign = CAD_FORMATS.exec(fileName)?.[0];
  if (/^\d/.test(firstLine) && !foreign) return readGeoPdes;
  const problem = foreign
    ? `The format ${foreign} is not supported.`
    : 'The file starts like no supported format.';
  const message = `${problem} Geometry can be read from GoTools .g2, GeoPDEs .txt, G+Smo .xml and MFEM NURBS .mesh files.`;
  throw codes.fault('file-format', START_OF_FILE, message);
}

/** Drops the coordinate that is constant, of plane patches that are stored with three. */
function flatten(patches: readonly StoredPatch[], notes: string[]): readonly Nurbs[] {
  const spatial = patches.filter((patch) => coordinateCount(patch) === 3);
  if (spatial.length === 0) return patches;
  const box = enclosing(spatial.map((patch) => boxOf(patch)));
  const candidates = spatial.length === patches.length ? [2, 1, 0] : [2];
  const flat = candidates.find((axis) => box.high[axis] - box.low[axis] <= 1e-6 * diagonalOf(box));
  if (flat === undefined) {
    const level = spatial[0].points[2];
    const culprit =
      spatial.find(({ points }) => points.some((z, at) => at % 3 === 2 && z !== level)) ?? spatial[0];
    throw culprit.place.unsupported(
      'This is a surface in space, and shells are not supported. A 2D model must be planar, parallel to a coordinate plane; a 3D model needs volumes.',
    );
  }
  if (flat !== 2 || Math.abs(box.low[2]) > 1e-6 * diagonalOf(box)) {
    const kept = COORDINATES.toSpliced(flat, 1).join(' and ');
    notes.push(
      `The patches lie in the plane ${COORDINATES[flat]} = ${formatNumber(box.low[flat])}. Their ${kept} are the model's x and y.`,
    );
  }
  return patches.map((patch) =>
    coordinateCount(patch) === 3
      ? { ...patch, points: patch.points.filter((_, at) => at % 3 !== flat) }
      : patch,
  );
}
