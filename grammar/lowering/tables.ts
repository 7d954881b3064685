import { FORMULATIONS } from '../../solver/formulations/formulations.ts';
import { SHAPES } from '../../solver/geometry/shapes/shapes.ts';
import { MATERIALS } from '../../solver/materials/materials.ts';
import { BOUNDARY, EXACT, LOADS, MESH, SOLVE, STATE } from '../../solver/model/blocks.ts';
import type { BlockSpec, SettingSpec, SettingType } from '../../solver/model/spec.ts';

// All that the language knows of blocks, gathered from the solver's tables.

export type Table<T> = Readonly<Record<string, T>>;

/** The statements whose block depends on a kind. */
export const KINDS: Table<Table<BlockSpec>> = {
  patch: SHAPES,
  material: MATERIALS,
  formulation: FORMULATIONS,
};

export const PLAIN_BLOCKS: Table<BlockSpec> = {
  mesh: MESH,
  boundary: BOUNDARY,
  loads: LOADS,
  exact: EXACT,
  solve: SOLVE,
  state: STATE,
};

/** The kind of a patch that names no shape. */
export const WRITTEN_OUT = 'nurbs';

export const INFSUP_NORMS: Table<string> = {
  h1: 'The full norm: `grad u : grad u + u . u`.',
  seminorm: 'The seminorm: `grad u : grad u`.',
};

/** Names come from the user, so `constructor` must find nothing. */
export function lookUp<T>(table: Table<T> | undefined, name: string): T | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

export function specOf(keyword: string, kind = ''): BlockSpec | undefined {
  return lookUp(PLAIN_BLOCKS, keyword) ?? lookUp(lookUp(KINDS, keyword), kind);
}

export function docsOf(table: Table<{ doc: string }>): Table<string> {
  return Object.fromEntries(Object.entries(table).map(([name, { doc }]) => [name, doc]));
}

/** A type's alternatives, with `either` unfolded. */
export function optionsOf(type: SettingType): SettingType[] {
  return type.is === 'either' ? type.options.flatMap(optionsOf) : [type];
}

/** The words that a type takes, each with its meaning. */
export function wordsOf(type: SettingType): Table<string> {
  const entries = optionsOf(type).flatMap((option) => {
    if (option.is === 'word') return Object.entries(option.words);
    return option.is === 'list' ? Object.entries(wordsOf(option.of)) : [];
  });
  return Object.fromEntries(entries);
}

const ALL_SETTINGS: [string, SettingSpec][] = [...Object.values(KINDS), PLAIN_BLOCKS]
  .flatMap((table) => Object.values(table))
  .flatMap((spec) => Object.entries(spec.settings));

/** The closed set of words, each with a meaning. */
export const WORDS: Table<string> = Object.fromEntries([
  ...Object.entries(INFSUP_NORMS),
  ...ALL_SETTINGS.flatMap(([, setting]) => Object.entries(wordsOf(setting.type))),
  ...Object.values(KINDS).flatMap((table) => Object.entries(docsOf(table))),
]);

/** The variables that exist in some settings alone, such as `I1`. */
export const SETTING_VARIABLES: Table<string> = Object.fromEntries(
  ALL_SETTINGS.flatMap(([, setting]) => Object.entries(setting.variables ?? {})),
);

export function settingsWithVariable(variable: string): string[] {
  const settings = ALL_SETTINGS.filter(([, setting]) => lookUp(setting.variables, variable) !== undefined);
  return [...new Set(settings.map(([name]) => name))];
}

/** The other kinds of a statement that have this setting. */
export function kindsWithSetting(keyword: string, name: string): string[] {
  const kinds = Object.entries(lookUp(KINDS, keyword) ?? {});
  return kinds.filter(([, spec]) => Object.hasOwn(spec.settings, name)).map(([kind]) => kind);
}
