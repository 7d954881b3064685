import { BUILTINS } from '../../../grammar/lowering/builtins.ts';
import type { FunctionSpec } from '../../../grammar/lowering/calls.ts';
import { FUNCTIONS } from '../../../grammar/lowering/functions.ts';
import { KINDS, optionsOf, PLAIN_BLOCKS, wordsOf } from '../../../grammar/lowering/tables.ts';
import type { BlockSpec, SettingSpec } from '../../../solver/model/spec.ts';
import { RESERVED_WORDS, STATEMENT_WORDS } from '../../../solver/model/words.ts';

/** By the words that head them: `mesh`, `material elastic`. */
const BLOCKS: [string, BlockSpec][] = [
  ...Object.entries(PLAIN_BLOCKS),
  ...Object.entries(KINDS).flatMap(([keyword, kinds]) =>
    Object.entries(kinds).map(([kind, spec]): [string, BlockSpec] => [`${keyword} ${kind}`, spec]),
  ),
];

function settingOffers([name, setting]: [string, SettingSpec]): string[] {
  const words = Object.keys(wordsOf(setting.type));
  const types = optionsOf(setting.type).filter(({ is }) => is !== 'word');
  const dependences = [...(setting.varies ?? []), ...Object.keys(setting.variables ?? {})];
  // Any other text describes a default, and may be reworded.
  const isValue = typeof setting.default !== 'string' || words.includes(setting.default);
  return [
    ...types.map(({ is }) => `${name}: ${is}`),
    ...words.map((word) => `${name} takes ${word}`),
    ...dependences.map((dependence) => `${name} may use ${dependence}`),
    ...(setting.default !== undefined && isValue ? [`${name} defaults to ${setting.default}`] : []),
  ];
}

function functionOffers([name, { parameters, variadic }]: [string, FunctionSpec]): string[] {
  const fewest = parameters.filter(({ optional }) => !optional).length;
  const offers = variadic ? [`${name} with more`] : [];
  for (let count = fewest; count <= parameters.length; count++) offers.push(`${name} with ${count}`);
  for (const { takes } of parameters) {
    if (typeof takes === 'object')
      offers.push(...Object.keys(takes.words).map((word) => `${name} takes ${word}`));
  }
  return offers;
}

export function languageOffers() {
  const functions = Object.entries(FUNCTIONS);
  const settings = BLOCKS.map(([head, spec]) => [
    `block ${head}`,
    Object.entries(spec.settings).flatMap(settingOffers),
  ]);
  return {
    statements: [...STATEMENT_WORDS],
    'names and fields': Object.entries(BUILTINS).map(([name, { sort }]) => `${name}: ${sort}`),
    functions: functions.filter(([, { isQuery }]) => !isQuery).flatMap(functionOffers),
    queries: functions.filter(([, { isQuery }]) => isQuery).flatMap(functionOffers),
    ...Object.fromEntries(settings),
  };
}

/** What the language asks of a model. More of it would break a released one. */
export function languageDemands(): Record<string, string[]> {
  const required = BLOCKS.map(([head, { settings }]) => [
    `required settings of ${head}`,
    Object.keys(settings).filter((name) => settings[name].required),
  ]);
  return { 'reserved words': [...RESERVED_WORDS], ...Object.fromEntries(required) };
}
