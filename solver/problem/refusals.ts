import { ModelError, type Fix, type Source } from '../diagnostics/diagnostic.ts';
import { rewriting } from '../model/values.ts';
import { codes } from './codes.ts';
import type { Setup } from './problem.ts';

/** The quick fix that changes the formulation's kind, if the text has one. */
export function switchFormulation({ model }: Setup, kind: string): Fix[] {
  return rewriting(model.formulation, `Use ${kind}`, kind);
}

/** The error for what this formulation cannot do, and the one of the given kind can. */
export function wrongFormulation(setup: Setup, source: Source, message: string, kind: string): ModelError {
  return codes.fault('wrong-formulation', source, message, { fixes: switchFormulation(setup, kind) });
}
