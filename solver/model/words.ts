// The language's own words. They are here because the readers of geometry files must keep clear of them too.

export const STATEMENT_WORDS: readonly string[] = [
  'model',
  'let',
  'state',
  'patch',
  'import',
  'slit',
  'material',
  'formulation',
  'mesh',
  'boundary',
  'loads',
  'exact',
  'solve',
  'output',
  'study',
];

/** Final: a word added here would break the models that use it as a name. */
export const RESERVED_WORDS: readonly string[] = [
  ...STATEMENT_WORDS,
  'on',
  'in',
  'where',
  'at',
  'all',
  'and',
  'or',
  'not',
];

/** What follows `P.` for every region. A let or a layer that is called so gets a trailing `_` there. */
export const LOOP_NAMES: readonly string[] = ['outline', 'holes'];

/** The name under which a region knows what a let gave it. */
export function curveNameOf(word: string): string {
  return LOOP_NAMES.includes(word) ? `${word}_` : word;
}
