import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkLoaded } from '../grammar/lowering/check.ts';
import type { Context } from '../grammar/lowering/context.ts';
import { readBytes, statOfFile } from '../grammar/lowering/files.ts';
import { lowerSyntax, type LoadedModel } from '../grammar/lowering/load.ts';
import { standaloneParser } from '../grammar/syntax/module.ts';
import { sizeFault } from '../grammar/syntax/size.ts';
import { hasErrors, ModelError, type Diagnostic } from '../solver/diagnostics/diagnostic.ts';
import { decodeText } from '../solver/formats/text.ts';
import type * as api from './api.cjs';

export interface Contents {
  loaded: LoadedModel;
  context: Context;
}

/** Users hold only the keys, so that the solver's own form of a model stays free to change. */
const contents = new WeakMap<api.Model, Contents>();

export const parse: typeof api.parse = (text, options = {}) => {
  if (typeof text !== 'string')
    throw new TypeError('`parse` takes the text of a model. For a file, use `load`.');
  return modelOf(lower(text.replace(/^\ufeff/, ''), options));
};

export const load: typeof api.load = (file, { set } = {}) => {
  const name = typeof file === 'string' ? file : fileURLToPath(file.href);
  try {
    const tooLarge = sizeFault(statOfFile(name).size);
    return tooLarge ? unreadModel(tooLarge) : parse(decodeText(readBytes(name)), { path: name, set });
  } catch (error) {
    if (error instanceof ModelError) return unreadModel(error.diagnostic);
    throw error;
  }
};

export const check: typeof api.check = (model) => {
  const { diagnostics, summary, unknowns } = checkLoaded(contentsOf(model).loaded);
  return {
    ok: !hasErrors(diagnostics),
    diagnostics: diagnostics.map(published),
    geometry: summary,
    unknowns,
  };
};

export function contentsOf(model: api.Model): Contents {
  const found = contents.get(model);
  if (!found) throw new TypeError('This is not a model. Make one with `parse` or `load`.');
  return found;
}

export function published(diagnostic: Diagnostic): api.Diagnostic {
  const { severity, code, message, line, column, endLine, endColumn } = diagnostic;
  return { severity, code, message, line, column, endLine, endColumn };
}

function lower(text: string, { path: file, set = {} }: api.ParseOptions): Contents {
  const texts = Object.entries(set).map(([name, value]) => [name, expressionOf(name, value)]);
  return lowerSyntax(standaloneParser().parseModel(text), {
    path: file === undefined ? undefined : path.resolve(file),
    set: Object.fromEntries(texts),
  });
}

function expressionOf(name: string, value: unknown): string {
  if (typeof value === 'number') return String(value).replace('Infinity', 'inf');
  if (typeof value === 'string' || typeof value === 'boolean') return String(value);
  throw new TypeError(`Set ${name} to a number, a boolean or the text of an expression, such as '(1, 0)'.`);
}

function unreadModel(fault: Diagnostic): api.Model {
  const { loaded, context } = lower('', {});
  return modelOf({ loaded: { ...loaded, diagnostics: [fault] }, context });
}

function modelOf(lowered: Contents): api.Model {
  const diagnostics: api.Model['diagnostics'] = lowered.loaded.diagnostics.map(published);
  const model = Object.freeze({ diagnostics }) as api.Model;
  contents.set(model, lowered);
  return model;
}
