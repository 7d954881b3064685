import path from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { codes as modelCodes } from '../grammar/lowering/codes.ts';
import { readBytes, statOfFile } from '../grammar/lowering/files.ts';
import { loadModel, type LoadedModel } from '../grammar/lowering/load.ts';
import { sizeFault } from '../grammar/syntax/size.ts';
import { attempt, ModelError, START_OF_FILE, type Diagnostic } from '../solver/diagnostics/diagnostic.ts';
import { isDrawingName } from '../solver/formats/drawings/drawing-files.ts';
import { readGeometryFile, type GeometryFile } from '../solver/formats/geometry-files.ts';
import { decodeText } from '../solver/formats/text.ts';
import { STATEMENT_WORDS } from '../solver/model/words.ts';
import type { SourceFile } from './diagnostic-text.ts';
import { EXIT, Refusal, wrongUsage } from './outcome.ts';

export interface InputOptions {
  set?: [name: string, value: string][];
}

export interface InputFile extends SourceFile {
  bytes: Uint8Array;
  isModel: boolean;
}

export interface ModelInput extends LoadedModel {
  source: SourceFile;
}

/** `--set` and `--json`, which every subcommand that loads a model has. */
export function withModelOptions(command: Command): Command {
  const set = new Option('--set <name=value>', 'replace a `let` by an expression (repeatable)').argParser(
    addAssignment,
  );
  return command.addOption(set).option('--json', 'print one JSON object and nothing else');
}

function addAssignment(text: string, earlier: InputOptions['set'] = []): InputOptions['set'] {
  const at = text.indexOf('=');
  if (at <= 0) throw new InvalidArgumentError('Write it as in --set N=16.');
  return [...earlier, [text.slice(0, at).trim(), text.slice(at + 1)]];
}

function refusing<T>(status: typeof EXIT.usage | typeof EXIT.invalid, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof ModelError ? new Refusal({ status, diagnostics: [error.diagnostic] }) : error;
  }
}

export function readInput(file: string): InputFile {
  const { size } = refusing(EXIT.usage, () => statOfFile(file));
  const isNamedAsModel = /\.iga$/i.test(file);
  const tooLarge = isNamedAsModel ? sizeFault(size) : undefined;
  if (tooLarge)
    throw new Refusal({ status: EXIT.invalid, diagnostics: [tooLarge], source: { file, text: '' } });
  const bytes = refusing(EXIT.invalid, () => readBytes(file));
  const text = decodeText(bytes);
  return { file, text, bytes, isModel: isNamedAsModel || startsAsModel(text) };
}

/** Notepad saves `plate.iga` as `plate.iga.txt`, and `.txt` is also the ending of GeoPDEs. */
function startsAsModel(text: string): boolean {
  const start = /^\s*(\/[/*]|\w*)/.exec(text)?.[1] ?? '';
  return start.startsWith('/') || STATEMENT_WORDS.includes(start);
}

/** A `--set` that cannot be applied is wrong usage. The model's own faults are left to the caller. */
export function loadInput(input: InputFile, { set = [] }: InputOptions): ModelInput {
  if (!input.isModel) {
    const use = isDrawingName(input.file)
      ? asModelIfDrawing(input).text.trim()
      : `import "${path.basename(input.file)}"`;
    throw wrongUsage(`${input.file} is not a model. To use it, write \`${use}\` in an .iga file.`);
  }
  const file = path.resolve(input.file);
  const loaded = loadModel(input.text, { path: file, set: Object.fromEntries(set) });
  const badSets = loaded.diagnostics.filter(({ code }) => code === 'bad-set');
  if (badSets.length > 0) throw new Refusal({ status: EXIT.usage, diagnostics: badSets });
  return { ...loaded, inputs: [file, ...loaded.inputs], source: input };
}

/** The file's patches, and its notes as diagnostics. */
export function readGeometryInput(
  input: InputFile,
  { set }: InputOptions,
): { contents: GeometryFile; diagnostics: Diagnostic[] } {
  if (set) throw wrongUsage(`${input.file} is a geometry file, so it has no \`let\` to set.`);
  const diagnostics: Diagnostic[] = [];
  const contents = attempt(
    (fault) => diagnostics.push(fault),
    () => readGeometryFile(input.file, input.bytes),
  );
  if (!contents) throw new Refusal({ status: EXIT.invalid, diagnostics, source: input });
  return { contents, diagnostics: notesAsDiagnostics(contents.notes) };
}

export function notesAsDiagnostics(notes: readonly string[]): Diagnostic[] {
  return notes.map((note) => modelCodes.info('import-note', START_OF_FILE, note));
}

/** A drawing is checked and converted as the model that names it and says nothing else. */
export function asModelIfDrawing(input: InputFile): InputFile {
  if (input.isModel || !isDrawingName(input.file)) return input;
  return { ...input, isModel: true, text: `patch part = drawing { file: "${path.basename(input.file)}" }\n` };
}
