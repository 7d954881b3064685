import { replacement, START_OF_FILE, type Fix, type Source } from '../diagnostics/diagnostic.ts';
import { evaluate } from '../expression/compile.ts';
import { type Expr, stateVariable, usesVariable, type Variables } from '../expression/expression.ts';
import type { Block, Model, PatchBlock, Value } from './model.ts';
import type { BlockSpec } from './spec.ts';

// Lowering has checked each value against its spec, so a wrong type here is a bug and not the user's fault.

export function expressionsOf(value: Value): Expr[] {
  if (value.type === 'vector') return value.components;
  if (value.type === 'number' || value.type === 'boolean') return [value.expr];
  throw new TypeError(`Expected a number or a vector, but the value is a ${value.type}.`);
}

export function numberOf(value: Value, variables?: Variables): number {
  return evaluate(expressionsOf(value)[0], variables);
}

export function vectorOf(value: Value, variables?: Variables): number[] {
  return expressionsOf(value).map((each) => evaluate(each, variables));
}

export function itemsOf(value: Value): Value[] {
  if (value.type !== 'list') throw new TypeError(`Expected a list, but the value is a ${value.type}.`);
  return value.items;
}

/** A setting that is a word, a truth value or a constant number, or else its spec's default. */
export function optionOf(block: Block | undefined, spec: BlockSpec, name: string): number | boolean | string {
  const value = block?.settings[name];
  if (!value) {
    const fallback = spec.settings[name].default;
    if (fallback === undefined) throw new TypeError(`The setting ${name} has no default.`);
    return fallback;
  }
  if (value.type === 'word') return value.text;
  return value.type === 'boolean' ? numberOf(value) !== 0 : numberOf(value);
}

/** Where to mark a fault of a setting: its value, or its block if it is left out. */
export function sourceOf(block: Block | undefined, name: string): Source {
  return block?.settings[name]?.source ?? block?.source ?? START_OF_FILE;
}

/** The block that names the patch, or else the one that names none. */
export function blockFor(blocks: readonly PatchBlock[], patch: number): PatchBlock | undefined {
  return blocks.find((block) => block.patches?.includes(patch)) ?? generalOf(blocks);
}

/** A setting of the block that names the patch, or else of the one that names none. */
export function settingFor(blocks: readonly PatchBlock[], patch: number, name: string): Value | undefined {
  return blockFor(blocks, patch)?.settings[name] ?? generalOf(blocks)?.settings[name];
}

/** The block that names no patch. */
export function generalOf(blocks: readonly PatchBlock[]): PatchBlock | undefined {
  return blocks.find((block) => !block.patches);
}

/** `t` and the states before the first step. */
export function startingVariables(model: Model): Variables {
  const states = model.states.map(({ name, start }): [string, number] => [stateVariable(name), start]);
  return { t: 0, ...Object.fromEntries(states) };
}

/** The quick fix that replaces a value where it is written out. There is none for a value that is left out. */
export function rewriting(
  value: Pick<Value, 'source' | 'definition'> | undefined,
  title: string,
  text: string,
): Fix[] {
  return value ? [replacement(title, value.definition ?? value.source, text)] : [];
}

/** The quick fix that writes `name: value` into the general mesh block, or into a new one on a line before `place`. */
export function addingToMesh(
  meshes: readonly PatchBlock[],
  place: Source,
  title: string,
  setting: string,
): Fix[] {
  const general = generalOf(meshes);
  if (!general) {
    const start = { line: place.line, column: 1, endLine: place.line, endColumn: 1 };
    return [replacement(title, start, `mesh { ${setting} }\n`)];
  }
  const [name, value] = setting.split(': ');
  if (general.settings[name]) return rewriting(general.settings[name], title, value);
  const { braces } = general;
  if (!braces) return [];
  const last = Object.values(general.settings).at(-1)?.source;
  const inserting = (line: number, column: number, text: string): Fix[] => [
    replacement(title, { line, column, endLine: line, endColumn: column }, text),
  ];
  if (braces.endLine > (last?.endLine ?? braces.line)) return inserting(braces.endLine, 1, `  ${setting}\n`);
  if (last) return inserting(last.endLine, last.endColumn, `, ${setting}`);
  return [replacement(title, braces, `{ ${setting} }`)];
}

/** Of a setting that has a number for each direction, or one for all: the first that passes a test. */
export function numberWhere(value: Value | undefined, test: (number: number) => boolean): Value | undefined {
  const entries = value?.type === 'list' ? value.items : [value];
  return entries.find((entry) => entry?.type === 'number' && test(numberOf(entry)));
}

/** Whether a value, or any item of it, uses one of some variables. */
export function dependsOn(value: Value | undefined, names: readonly string[]): boolean {
  if (value && 'items' in value) return value.items.some((item) => dependsOn(item, names));
  return (value?.type === 'number' || value?.type === 'vector') && usesVariable(expressionsOf(value), names);
}

/** Whether a boundary supports or loads its parts, and does not only name them. */
export function isActing({ settings }: Block): boolean {
  return Object.values(settings).some(Boolean);
}

/** Whether the patches depend on time or on states. */
export function geometryMoves({ patches, states }: Model): boolean {
  const names = ['t', ...states.map(({ name }) => stateVariable(name))];
  const shapes = new Set(patches.flatMap((patch) => ('shape' in patch ? [patch.shape] : [])));
  return [...shapes].some(({ settings }) => Object.values(settings).some((value) => dependsOn(value, names)));
}
