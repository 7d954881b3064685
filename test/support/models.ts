import fs from 'node:fs';
import path from 'node:path';
import { checkLoaded } from '../../grammar/lowering/check.ts';
import { loadModel } from '../../grammar/lowering/load.ts';
import type { ModelCheck } from '../../solver/check.ts';
import { hasErrors, type Diagnostic } from '../../solver/diagnostics/diagnostic.ts';
import type { Model } from '../../solver/model/model.ts';
import type { Result } from '../../solver/results/result.ts';
import { solveModel } from '../../solver/solve.ts';

/** Replaces lets, as `--set` does. */
export type Replacements = Record<string, string | number | boolean>;

export const EXAMPLES = path.join(import.meta.dirname, '../../examples');

/** The files that a text names are looked for among the examples. */
function load(text: string, set: Replacements) {
  const texts = Object.entries(set).map(([name, value]) => [name, String(value)]);
  return loadModel(text, { path: path.join(EXAMPLES, 'model.iga'), set: Object.fromEntries(texts) });
}

function failOnErrors(diagnostics: Diagnostic[]): void {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0)
    throw new Error(errors.map(({ line, message }) => `line ${line}: ${message}`).join('\n'));
}

/** `exampleText('cook')` is examples/cook.iga. */
export function exampleText(name: string): string {
  return fs.readFileSync(path.join(EXAMPLES, name.endsWith('.iga') ? name : `${name}.iga`), 'utf8');
}

/** The lowered model. Throws if the text has an error. */
export function modelOf(text: string, set: Replacements = {}): Model {
  const { model, diagnostics } = load(text, set);
  failOnErrors(diagnostics);
  return model;
}

/** As `iga check`: the diagnostics are the text's and the solver's. */
export function checkText(text: string, set: Replacements = {}): ModelCheck {
  return checkLoaded(load(text, set));
}

/** As `iga solve`. A text with an error gives the status `invalid`. */
export async function solveText(
  text: string,
  set: Replacements = {},
  options?: Parameters<typeof solveModel>[1],
): Promise<Result> {
  const loaded = load(text, set);
  if (hasErrors(loaded.diagnostics)) {
    return {
      status: 'invalid',
      diagnostics: checkLoaded(loaded).diagnostics,
      outputs: {},
      steps: [],
      timings: {},
    };
  }
  const result = await solveModel(loaded.model, options);
  return { ...result, diagnostics: [...loaded.diagnostics, ...result.diagnostics] };
}

/** The outputs of a solve that must succeed, for models whose outputs are numbers. Throws with the errors otherwise. */
export async function outputsOf(text: string, set: Replacements = {}): Promise<Record<string, number>> {
  const { diagnostics, outputs } = await solveText(text, set);
  failOnErrors(diagnostics);
  return outputs as Record<string, number>;
}
