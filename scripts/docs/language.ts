import fs from 'node:fs';
import path from 'node:path';
import { BUILTINS, type Builtin } from '../../grammar/lowering/builtins.ts';
import { type FunctionSpec, signatureOf } from '../../grammar/lowering/calls.ts';
import { describeDefault, describeDependence, describeType } from '../../grammar/lowering/describe.ts';
import { FIGURE_FUNCTIONS } from '../../grammar/lowering/figures.ts';
import { FUNCTIONS } from '../../grammar/lowering/functions.ts';
import { KINDS, lookUp, PLAIN_BLOCKS, wordsOf, type Table } from '../../grammar/lowering/tables.ts';
import { PLACEMENT_SETTINGS } from '../../solver/geometry/shapes/placement.ts';
import type { BlockSpec, SettingSpec } from '../../solver/model/spec.ts';
import { RESERVED_WORDS } from '../../solver/model/words.ts';
import { code, paragraphs, table } from './markdown.ts';

function meaningOf(setting: SettingSpec): string {
  const dependence = describeDependence(setting);
  const words = Object.entries(wordsOf(setting.type)).map(([word, doc]) => `${code(word)}: ${doc}`);
  return [setting.doc, ...(dependence ? [`May depend on ${dependence}.`] : []), ...words].join(' ');
}

function blockSection({ doc, settings }: BlockSpec): string {
  const rows = Object.entries(settings)
    .filter(([name, setting]) => settings === PLACEMENT_SETTINGS || setting !== PLACEMENT_SETTINGS[name])
    .map(([name, setting]) => [
      code(name),
      describeType(setting.type),
      describeDefault(setting) ?? '',
      meaningOf(setting),
    ]);
  return paragraphs(doc, rows.length > 0 ? table(['Setting', 'Takes', 'Default', 'Meaning'], rows) : '');
}

function kindSections(kinds: Table<BlockSpec>): string {
  return paragraphs(
    ...Object.entries(kinds).map(([kind, spec]) => paragraphs(`### ${code(kind)}`, blockSection(spec))),
  );
}

function builtinTable(...sorts: Builtin['sort'][]): string {
  const builtins = Object.entries(BUILTINS).filter(([, { sort }]) => sorts.includes(sort));
  return table(
    ['Name', 'Meaning'],
    builtins.map(([name, { doc }]) => [code(name), doc]),
  );
}

function functionTable(specs: [string, FunctionSpec][]): string {
  return table(
    ['Function', 'Meaning'],
    specs.map(([name, spec]) => [code(signatureOf(name, spec)), spec.doc]),
  );
}

/** The prose of language-template.md, with each `{{name}}` filled from the tables. */
export function languagePage(): string {
  const functions = Object.entries(FUNCTIONS).filter(([name]) => !(name in FIGURE_FUNCTIONS));
  const parts: Table<string> = {
    reserved: RESERVED_WORDS.map(code).join(', '),
    names: builtinTable('constant', 'position', 'normal', 'time'),
    variables: builtinTable('variable'),
    fields: builtinTable('field'),
    functions: functionTable(functions.filter(([, { isQuery }]) => !isQuery)),
    queries: functionTable(functions.filter(([, { isQuery }]) => isQuery)),
    figures: functionTable(Object.entries(FIGURE_FUNCTIONS)),
    placement: blockSection({
      doc: 'Every shape takes these, and applies them in this order.',
      settings: PLACEMENT_SETTINGS,
    }),
    ...Object.fromEntries(Object.entries(KINDS).map(([keyword, kinds]) => [keyword, kindSections(kinds)])),
    ...Object.fromEntries(
      Object.entries(PLAIN_BLOCKS).map(([keyword, spec]) => [keyword, blockSection(spec)]),
    ),
  };
  const template = fs.readFileSync(path.join(import.meta.dirname, 'language-template.md'), 'utf8');
  return template.replace(/\{\{(\w+)\}\}/g, (_, name: string) => {
    const part = lookUp(parts, name);
    if (part === undefined) throw new Error(`language-template.md asks for ${name}, which no table gives.`);
    return part;
  });
}
