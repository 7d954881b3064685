import { defineCodes, ModelError, START_OF_FILE } from '../../solver/diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'unknown-name':
    'A name is not defined by any `let`, state, output, patch or boundary, and is not built in.',
  'unknown-function': 'There is no function of this name.',
  'unknown-kind': 'There is no shape, material or formulation of this name.',
  'unknown-setting': 'The block has no setting of this name.',
  'unknown-word': 'The setting takes one of a few words, and this is none of them.',
  'unknown-side': 'A patch has no such side, edge or corner.',
  'duplicate-name': 'Two things of one sort have the same name.',
  'duplicate-setting': 'A block gives the same setting twice.',
  'duplicate-statement': 'A statement that may stand once stands twice, or two blocks claim the same patch.',
  'missing-setting': 'A block lacks a setting that has no default.',
  'missing-selection': 'A boundary does not say which sides it is on.',
  'ignored-setting': 'The setting belongs to another formulation, and has no effect here.',
  'shadowed-name': 'A name hides a coordinate, `t`, a field or an output.',
  'circular-definition': 'A `let` or an output depends on itself.',
  'wrong-type': 'A value is of the wrong sort: a list for a vector, a word for a number.',
  'wrong-arguments': 'A function is given too few or too many arguments.',
  'wrong-axis': 'A coordinate or a component is used that the model or the vector does not have.',
  'chained-comparison': 'Comparisons are chained, as in `0 < x < 1`.',
  'value-range': 'A number is outside what its setting allows.',
  'constant-not-finite': 'A constant is infinite or not a number.',
  'wrong-dependence': 'A value depends on position, time, states or results where it may not.',
  'uniform-result': 'A single result stands where a field was probably meant, as in `norm(reaction(B))`.',
  'error-needs-exact':
    '`error(...)` is used without an `exact` block, or on something that has no field in it.',
  'expression-limit': 'Expressions are longer or larger than the limit, counted through every `let`.',
  'study-limit': 'A study has more runs than the limit.',
  'bad-set': '`--set` names no `let` of the model, or its value is not an expression.',
  'unreadable-file': 'A file is missing, is too large, or cannot be read.',
  'import-note': 'Something in a geometry file was left out or renamed, on reading or on writing it.',
  'internal-error': 'A fault of this program and not of the model. Please report it, with the model.',
});

/** Thrown on meeting something whose fault has been reported already, so that no second one follows. */
export class AlreadyReported extends ModelError {
  constructor() {
    super(codes.error('internal-error', START_OF_FILE, 'This follows from another fault.'));
  }
}

export function internalMessage(error: unknown): string {
  const reason = error instanceof Error ? error.message : String(error);
  return `IGA Studio met a fault of its own: ${reason}. Please report it, with this model.`;
}
