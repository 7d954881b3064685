import {
  bySource,
  type Diagnostic,
  type Source,
  START_OF_FILE,
} from '../../solver/diagnostics/diagnostic.ts';
import type { NamedParts } from '../../solver/formats/stored-patch.ts';
import type { Model } from '../../solver/model/model.ts';
import type { StudyAxis } from '../../solver/studies/variant.ts';
import { codes as syntaxCodes } from '../syntax/codes.ts';
import { standaloneParser } from '../syntax/module.ts';
import { MOST_FAULTS, type Syntax } from '../syntax/parser.ts';
import { closest, suggest } from '../syntax/suggest.ts';
import { quote } from '../syntax/tokens.ts';
import { codes } from './codes.ts';
import { Context } from './context.ts';
import { ModelLowering } from './lower.ts';
import { letNames } from './study.ts';

export interface LoadOptions {
  /** The model's file. The files that it names are relative to it, or else to the working directory. */
  path?: string;
  /** Replaces lets, each by the text of an expression. */
  set?: Readonly<Record<string, string>>;
}

/** Plain data: it survives a structured clone. */
export interface LoadedModel {
  /** What is sound in the text. Solve it only if no diagnostic is an error. */
  model: Model;
  /** The faults of the text itself, in its order. `checkLoaded` adds those of the geometry and the physics. */
  diagnostics: Diagnostic[];
  /** The first is the abscissa. */
  study?: StudyAxis[];
  /** The absolute paths of the files that the model names. */
  inputs: string[];
  /** The named boundaries of imported files. The model holds only those that it uses. */
  importedBoundaries: NamedParts[];
  /** The first words of the statements that the model lacks, wholly or in part. */
  unsound: string[];
}

interface Replacement {
  preface: string;
  source: Source;
}

/** Text in, model out. No text makes it throw. */
export function loadModel(text: string, options: LoadOptions = {}): LoadedModel {
  return lowerSyntax(standaloneParser().parseModel(text), options).loaded;
}

/** The context tells the editor what each name is and holds. */
export function lowerSyntax(
  syntax: Syntax,
  { path, set = {} }: LoadOptions,
): { loaded: LoadedModel; context: Context } {
  const context = new Context(syntax, path);
  const replacements = Object.entries(set).flatMap(
    ([name, text]) => replaceLet(context, name.normalize('NFC'), text) ?? [],
  );
  const { model, study } = new ModelLowering(context);
  const diagnostics = listDiagnostics([
    ...syntax.diagnostics,
    ...context.diagnostics.map((each) => attributed(each, replacements)),
  ]);
  const inputs = [...context.inputs.keys()];
  const importedBoundaries = [...context.importedParts].map(([name, parts]) => ({ name, parts }));
  const unsound = [...context.unsound];
  return {
    loaded: { model, diagnostics, ...(study && { study }), inputs, importedBoundaries, unsound },
    context,
  };
}

function replaceLet(context: Context, name: string, text: string): Replacement | undefined {
  const declaration = context.scope.values.get(name);
  if (declaration?.kind !== 'let') {
    if (context.scope.doubtfulNames.has(name) || !context.syntax.isWhole) return undefined;
    const { hint } = suggest(closest(name, letNames(context)), START_OF_FILE);
    context.report(
      codes.error('bad-set', START_OF_FILE, `The model has no \`let\` ${quote(name)} to set.${hint}`),
    );
    return undefined;
  }
  const value = standaloneParser().parseExpression(text);
  const preface = `In ${quote(`${name}=${text}`)}: `;
  if (!('code' in value)) return { preface, source: context.override(declaration, value) };
  context.report(codes.error('bad-set', declaration.source, preface + value.message));
  return undefined;
}

/** A fault in a replacement is marked on the text that it replaces, so its message has to quote it. */
function attributed(diagnostic: Diagnostic, replacements: readonly Replacement[]): Diagnostic {
  const preface = replacements.find(({ source }) => bySource(source, diagnostic) === 0)?.preface;
  return preface === undefined
    ? diagnostic
    : { ...diagnostic, message: preface + diagnostic.message, fixes: undefined };
}

/** In the order of the text, each once, and no more than can be read. */
export function listDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map(diagnostics.map((each) => [`${each.line} ${each.column} ${each.message}`, each]));
  const all = [...distinct.values()].sort(bySource);
  const errors = all.filter(({ severity }) => severity === 'error');
  const others = all.filter(({ severity }) => severity !== 'error');
  const listed = [...errors.slice(0, MOST_FAULTS), ...others.slice(0, MOST_FAULTS)].sort(bySource);
  if (errors.length <= MOST_FAULTS) return listed;
  const message = `There are more than ${MOST_FAULTS} faults, and the rest are not listed. Is this an .iga model?`;
  return [...listed, syntaxCodes.error('too-many-faults', errors[MOST_FAULTS], message)];
}
