import { ModelError, START_OF_FILE, type Source } from '../../solver/diagnostics/diagnostic.ts';
import { constant } from '../../solver/expression/build.ts';
import { readDrawing } from '../../solver/formats/drawings/drawing-files.ts';
import { readGeometryFile } from '../../solver/formats/geometry-files.ts';
import { readPointsCsv } from '../../solver/formats/points-csv.ts';
import type { Drawing, PatchDefinition, Value } from '../../solver/model/model.ts';
import type * as ast from '../generated/ast.ts';
import type { ParsedStatement } from '../syntax/parser.ts';
import { codes } from './codes.ts';
import type { Context } from './context.ts';
import { cachedReader, resolveInput, stampOf } from './files.ts';
import type { Declaration } from './scope.ts';

const readGeometry = cachedReader(readGeometryFile);
const readPoints = cachedReader((_, bytes) => readPointsCsv(bytes));
const readDrawingFile = cachedReader((_, bytes) => readDrawing(bytes));

/** Reads a file that the model names. A fault lands on that name, and gives the file's own line. */
function readInput<T>(context: Context, name: string, source: Source, read: (file: string) => T): T {
  if (name.trim() === '' || name.includes('\0'))
    throw codes.fault('unreadable-file', source, "Give a file's name between the quotes.");
  const file = resolveInput(context.path, name);
  context.inputs.set(file, { source, stamp: stampOf(file) });
  try {
    return read(file);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    const { code, message, line, endLine, endColumn } = error.diagnostic;
    const isOfWholeFile = endLine === START_OF_FILE.endLine && endColumn === START_OF_FILE.endColumn;
    const place = code === 'unreadable-file' ? '' : `${name}${isOfWholeFile ? '' : `, line ${line}`}: `;
    throw new ModelError({ severity: 'error', code, message: place + message, ...source });
  }
}

/** Patches are numbered on from one import to the next, and boundaries of one name are joined. */
export function lowerImport(
  context: Context,
  node: ast.Import,
  statement: ParsedStatement,
  patches: PatchDefinition[],
): void {
  const { scope } = context;
  const source = context.sourceOf(node.path);
  const file = readInput(context, node.path.text, source, readGeometry);
  context.budget.spend(file.patches.length, source);
  const firstIndex = patches.length;
  const firstNumber = patches.filter((patch) => 'imported' in patch).length + 1;
  file.patches.forEach((imported, index) => {
    const declaration: Declaration = { kind: 'patch', name: `p${firstNumber + index}`, source, statement };
    const { name } = declaration;
    const rival = scope.patches.get(name);
    if (rival) {
      const message = `The import on line ${source.line} names one of its patches \`${name}\`. Rename this one.`;
      context.report(codes.error('duplicate-name', rival.source, message));
      context.unsound.add('patch');
    }
    scope.patches.set(name, declaration);
    context.indices.set(declaration, patches.push({ name, source, imported }) - 1);
  });
  for (const { name, parts } of file.boundaries) {
    if (!scope.importedBoundaries.has(name))
      scope.importedBoundaries.set(name, { kind: 'boundary', name, source, statement });
    const moved = parts.map(({ patch, ends }) => ({ patch: firstIndex + patch, ends }));
    context.importedParts.set(name, [...(context.importedParts.get(name) ?? []), ...moved]);
  }
  for (const note of file.notes) context.report(codes.info('import-note', source, note));
}

export function drawingOfFile(context: Context, name: string, source: Source): Drawing {
  return readInput(context, name, source, readDrawingFile);
}

export function pointsOfFile(context: Context, name: string, source: Source): Value[] {
  const points = readInput(context, name, source, readPoints);
  const count = points[0].position.length;
  const { dimension = count } = context;
  // Mesh generators write a plane's nodes with z = 0.
  const lifted = points.find(({ position }) => position.slice(dimension).some((value) => value !== 0));
  if (count < dimension || lifted) {
    const message = `${name}, line ${(lifted ?? points[0]).line}: This point has ${count} coordinates, but the model is ${dimension}D.`;
    throw codes.fault('wrong-type', source, message);
  }
  return points.map(({ position }) => ({
    type: 'vector',
    components: position.slice(0, dimension).map(constant),
    source,
  }));
}
