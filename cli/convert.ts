import fs from 'node:fs';
import type { Command } from 'commander';
import { geometryFileOf } from '../grammar/lowering/export.ts';
import { sizeFault, tokenCountFault } from '../grammar/syntax/size.ts';
import { hasErrors, type Diagnostic } from '../solver/diagnostics/diagnostic.ts';
import { checkWritable, writeAtomically } from '../solver/formats/atomic-write.ts';
import { igaText } from '../solver/formats/iga-text.ts';
import { WRITABLE_ENDINGS, writableFormatOf, writeGeometryFile } from '../solver/formats/write-geometry.ts';
import { geometryOfFile } from './geometry.ts';
import {
  asModelIfDrawing,
  type InputFile,
  type InputOptions,
  loadInput,
  notesAsDiagnostics,
  readGeometryInput,
  readInput,
  withModelOptions,
} from './input.ts';
import { EXIT, wrongUsage, type Invocation, type Outcome } from './outcome.ts';

interface ConvertOptions extends InputOptions {
  force?: boolean;
}

/** No text if there is an error. */
interface Conversion {
  text?: string;
  diagnostics: Diagnostic[];
  inputs: string[];
}

export function addConvert(program: Command, { tell }: Invocation): void {
  withModelOptions(program.command('convert'))
    .description("turn a geometry file into model text, or write a model's geometry for another program")
    .argument('<in>', 'a geometry file, a drawing or a model')
    .argument('<out>', `.iga, ${WRITABLE_ENDINGS}`)
    .option('--force', 'replace <out> if it exists')
    .action((file: string, target: string, options: ConvertOptions) =>
      tell(convertFile(asModelIfDrawing(readInput(file)), target, options)),
    );
}

function convertFile(source: InputFile, target: string, options: ConvertOptions): Outcome {
  checkWritable(target, [source.file]);
  const { text, diagnostics, inputs } = (source.isModel ? convertModel : convertGeometry)(
    source,
    target,
    options,
  );
  if (text === undefined) return { status: EXIT.invalid, diagnostics, source };
  checkWritable(target, inputs);
  // Unlike a result, what is there may be someone's own work.
  if (!options.force && fs.existsSync(target))
    throw wrongUsage(`${target} exists. Add --force to replace it.`);
  writeAtomically(target, text, inputs);
  return { status: EXIT.done, diagnostics, source, lines: [`Wrote ${target}`] };
}

function unknownEnding(target: string, endings: string): Error {
  return wrongUsage(`The ending of ${target} chooses the format. Use ${endings}${WRITABLE_ENDINGS}.`);
}

function convertModel(source: InputFile, target: string, options: InputOptions): Conversion {
  const format = writableFormatOf(target);
  if (!format) throw unknownEnding(target, '');
  const { model, diagnostics, inputs, importedBoundaries } = loadInput(source, options);
  if (hasErrors(diagnostics)) return { diagnostics, inputs };
  const written = geometryFileOf(model, importedBoundaries, format, (each) => diagnostics.push(each));
  return {
    text: written?.text,
    diagnostics: [...diagnostics, ...notesAsDiagnostics(written?.notes ?? [])],
    inputs,
  };
}

function convertGeometry(source: InputFile, target: string, options: InputOptions): Conversion {
  const format = writableFormatOf(target);
  if (!format && !/\.iga$/i.test(target)) throw unknownEnding(target, '.iga, ');
  const { contents, diagnostics } = readGeometryInput(source, options);
  const inputs = [source.file];
  if (!format) {
    // The patches are not checked: as text, a faulty one can be mended.
    const text = igaText(contents);
    const tooLarge = sizeFault(Buffer.byteLength(text)) ?? tokenCountFault(text);
    return tooLarge ? { diagnostics: [tooLarge], inputs } : { text, diagnostics, inputs };
  }
  const geometry = geometryOfFile(contents, (each) => diagnostics.push(each));
  const written = geometry && writeGeometryFile(format, geometry, contents.boundaries);
  return {
    text: written?.text,
    diagnostics: [...diagnostics, ...notesAsDiagnostics(written?.notes ?? [])],
    inputs,
  };
}
