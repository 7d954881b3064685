import type { Source } from '../../solver/diagnostics/diagnostic.ts';
import { closest, suggest } from '../syntax/suggest.ts';
import { quote } from '../syntax/tokens.ts';
import { BUILTINS, FOREIGN_NAMES } from './builtins.ts';
import { signatureOf } from './calls.ts';
import { AlreadyReported, codes } from './codes.ts';
import type { Context } from './context.ts';
import { codeList } from './describe.ts';
import { FUNCTIONS } from './functions.ts';
import { lookUp, WORDS, type Table } from './tables.ts';

// The faults of names that mean nothing, each with what was probably meant.

const MOST_LISTED = 8;

/** Like `closest`, but it also knows what other languages call things. */
export function probablyMeant(written: string, candidates: readonly string[]): string | undefined {
  const ours = lookUp(FOREIGN_NAMES, written);
  return ours !== undefined && candidates.includes(ours) ? ours : closest(written, candidates);
}

export function unknownValue(context: Context, name: string, source: Source): Error {
  const { values, outputs, patches, boundaries, doubtfulNames } = context.scope;
  if (doubtfulNames.has(name) || !context.syntax.isWhole) return new AlreadyReported();
  const fn = lookUp(FUNCTIONS, name);
  if (fn)
    return codes.fault(
      'unknown-name',
      source,
      `\`${name}\` is a function: write \`${signatureOf(name, fn)}\`.`,
    );
  if (patches.has(name) || boundaries.has(name)) {
    return codes.fault(
      'unknown-name',
      source,
      `\`${name}\` is a ${patches.has(name) ? 'patch' : 'boundary'}, not a value.`,
    );
  }
  const candidates = [
    ...values.keys(),
    ...outputs.keys(),
    ...Object.keys(BUILTINS),
    ...Object.keys(WORDS),
    'exp(1)',
  ];
  const { hint, fixes } = suggest(probablyMeant(name, candidates), source, 'Define it with `let`.');
  return codes.fault('unknown-name', source, `${quote(name)} is not defined.${hint}`, { fixes });
}

export function unknownFunction(context: Context, name: string, source: Source): Error {
  if (context.scope.values.has(name) || Object.hasOwn(BUILTINS, name)) {
    return codes.fault(
      'unknown-function',
      source,
      `\`${name}\` is not a function. To multiply, write \`${name} * (...)\`.`,
    );
  }
  const forms: Table<string> = {
    pow: 'Write `a^b`.',
    log10: 'Write `ln(a) / ln(10)`.',
    ceil: 'Write `-floor(-a)`.',
  };
  const form = lookUp(forms, name);
  const { hint, fixes } = suggest(
    form ? undefined : probablyMeant(name, Object.keys(FUNCTIONS)),
    source,
    form,
  );
  return codes.fault('unknown-function', source, `There is no function ${quote(name)}.${hint}`, { fixes });
}

/** For a patch or a boundary, given the names that would have done. */
export function unknownPlace(
  context: Context,
  sort: string,
  name: string,
  source: Source,
  known: string[],
): Error {
  const isInDoubt = context.lacksImport || context.scope.doubtfulNames.has(name) || !context.syntax.isWhole;
  if (isInDoubt) return new AlreadyReported();
  const listing =
    known.length > 0 && known.length <= MOST_LISTED ? `The model has ${codeList(known, 'and')}.` : '';
  const { hint, fixes } = suggest(closest(name, known), source, listing);
  return codes.fault('unknown-name', source, `There is no ${sort} ${quote(name)}.${hint}`, { fixes });
}

/** `source` is where the word is used, and `written` where it is spelt out. */
export function unknownWord(
  word: string,
  words: Table<string>,
  user: string,
  source: Source,
  written = source,
): Error {
  const { hint, fixes } = suggest(closest(word, Object.keys(words)), written);
  const message = `${user} takes ${codeList(Object.keys(words), 'or')}, not ${quote(word)}.${hint}`;
  return codes.fault('unknown-word', source, message, { fixes });
}
