import { START_OF_FILE, type Diagnostic } from '../../solver/diagnostics/diagnostic.ts';
import { formatCount } from '../../solver/diagnostics/wording.ts';
import { LIMITS } from '../../solver/model/limits.ts';
import { codes } from './codes.ts';

/** A plane net of 300 by 300 control points has about half as many. */
export const MOST_TOKENS = 1_000_000;

function excess(count: number, limit: number, what: string): Diagnostic | undefined {
  if (count <= limit) return undefined;
  const message =
    `The model has ${formatCount(count)} ${what}, and the limit is ${formatCount(limit)}. ` +
    'Keep a large geometry in a file of its own, and `import` it.';
  return codes.error('model-size-limit', START_OF_FILE, message);
}

export function sizeFault(bytes: number): Diagnostic | undefined {
  return excess(bytes, LIMITS.modelBytes, 'bytes');
}

/** Counted roughly and before lexing, as each token takes some hundred bytes. */
export function tokenCountFault(text: string): Diagnostic | undefined {
  if (text.length <= MOST_TOKENS) return undefined;
  const token = /[\w.]+|\S/g;
  let count = 0;
  while (token.test(text)) count++;
  return excess(count, MOST_TOKENS, 'words, numbers and signs');
}
