import { checkModel, type CheckOptions, type ModelCheck } from '../../solver/check.ts';
import { hasErrors, type Diagnostic } from '../../solver/diagnostics/diagnostic.ts';
import type { Model, Value } from '../../solver/model/model.ts';
import { listDiagnostics, type LoadedModel } from './load.ts';

/** Nothing else in a model depends on these. */
const INDEPENDENT = ['model', 'let', 'output', 'study'];

/**
 * Every fault that can be known without solving: the text's, and the solver's own checks. Where
 * the text's faults have left the model incomplete, the solver is not asked about what is missing.
 */
export function checkLoaded(
  { model, diagnostics, unsound }: LoadedModel,
  options?: CheckOptions,
): ModelCheck {
  const isComplete =
    !hasErrors(diagnostics) ||
    (model.patches.length > 0 && unsound.every((each) => INDEPENDENT.includes(each)));
  const check = checkModel(isComplete ? model : withoutPhysics(model, unsound), options);
  const found = isComplete ? check.diagnostics : check.diagnostics.filter(concernsPatchOf(model));
  return { ...check, diagnostics: listDiagnostics([...diagnostics, ...found]) };
}

/** Enough to preview. */
function withoutPhysics(model: Model, unsound: readonly string[]): Model {
  const meshes = unsound.includes('mesh') ? [] : model.meshes;
  return { ...model, meshes, materials: [], formulation: undefined, outputs: [] };
}

function concernsPatchOf(model: Model): (diagnostic: Diagnostic) => boolean {
  const lines = new Set<number>();
  const addLines = (value: Value | undefined): void => {
    if (value) lines.add(value.source.line);
    if (value?.type === 'list') value.items.forEach(addLines);
  };
  for (const patch of model.patches) {
    lines.add(patch.source.line);
    if ('shape' in patch) Object.values(patch.shape.settings).forEach(addLines);
  }
  return ({ line, column, endColumn }) => lines.has(line) && endColumn !== column;
}
