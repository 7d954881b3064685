import { checkModel, type CheckOptions, type ModelCheck } from '../../solver/check.ts';
import { hasErrors, type Diagnostic } from '../../solver/diagnostics/diagnostic.ts';
import { codes as geometryCodes } from '../../solver/geometry/codes.ts';
import { startsWithin } from '../syntax/tokens.ts';
import { listDiagnostics, type LoadedModel } from './load.ts';

/** Nothing else in a model depends on these statements. What uses a faulty `let` is itself unsound. */
const INDEPENDENT = ['model', 'let', 'output', 'study'];

/** The statements that add patches. One that has lost its first word may be such. */
const GEOMETRIC = ['patch', 'import', ''];

/**
 * Every fault that can be known without solving: the text's, and the solver's own checks. Where
 * the text's faults have left the model incomplete, only its geometry is checked.
 */
export function checkLoaded(loaded: LoadedModel, options?: CheckOptions): ModelCheck {
  const { model, diagnostics, unsound } = loaded;
  const isComplete =
    !hasErrors(diagnostics) ||
    (model.patches.length > 0 && unsound.every((each) => INDEPENDENT.includes(each)));
  const check = checkModel(
    isComplete ? model : { ...model, materials: [], formulation: undefined, outputs: [] },
    options,
  );
  const found = check.diagnostics.filter((each) => isComplete || holdsOfIncomplete(each, loaded));
  return { ...check, diagnostics: listDiagnostics([...diagnostics, ...found]) };
}

/** Whether a fault would remain if the missing statements were there. */
function holdsOfIncomplete(diagnostic: Diagnostic, { model, unsound }: LoadedModel): boolean {
  if (model.patches.length === 0 || !Object.hasOwn(geometryCodes.meanings, diagnostic.code)) return false;
  if (!unsound.some((each) => GEOMETRIC.includes(each))) return true;
  return !model.boundaries.some(
    ({ selection }) => selection.by !== 'parts' && startsWithin(diagnostic, selection.source),
  );
}
