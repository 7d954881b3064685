import type { Source } from '../../solver/diagnostics/diagnostic.ts';
import type { Block } from '../../solver/model/model.ts';
import type { BlockSpec } from '../../solver/model/spec.ts';
import type * as ast from '../generated/ast.ts';
import { suggest } from '../syntax/suggest.ts';
import { quote } from '../syntax/tokens.ts';
import { codes } from './codes.ts';
import type { Context } from './context.ts';
import { lowerDefinitionsIn } from './definitions.ts';
import { codeList, describeType } from './describe.ts';
import { lowerExpression, lowerWord } from './expressions.ts';
import { docsOf, KINDS, kindsWithSetting, lookUp, PLAIN_BLOCKS, specOf, wordsOf } from './tables.ts';
import { probablyMeant } from './unknown-names.ts';
import { lowerValue } from './values.ts';
import { wordIn } from './words.ts';

/** Which block this is, and where to mark it. */
export interface Head extends Omit<Block, 'settings'> {
  keyword: string;
}

export interface LoweredBlock {
  /** With the settings that are sound. */
  block: Block;
  isSound: boolean;
}

function sortOf(keyword: string): string {
  return keyword === 'patch' ? 'shape' : keyword;
}

function unknownKind(keyword: string, written: string, source: Source): Error {
  const kinds = Object.keys(KINDS[keyword]);
  const { hint, fixes } = suggest(
    probablyMeant(written, kinds),
    source,
    `The kinds are ${codeList(kinds, 'and')}.`,
  );
  return codes.fault('unknown-kind', source, `There is no ${sortOf(keyword)} ${quote(written)}.${hint}`, {
    fixes,
  });
}

/** The kind of a material or a formulation, which a `let` may hold. */
export function lowerHead(context: Context, keyword: string, node: ast.Name): Head {
  const kinds = docsOf(KINDS[keyword]);
  const { values, doubtfulNames } = context.scope;
  if (!Object.hasOwn(kinds, node.text) && !values.has(node.text) && !doubtfulNames.has(node.text)) {
    throw unknownKind(keyword, node.text, context.sourceOf(node));
  }
  const term = lowerWord(context, node, kinds, `\`${keyword}\``);
  const { source, definition } = term;
  return { keyword, kind: term.type === 'word' ? term.text : '', source, ...(definition && { definition }) };
}

export function lowerBlock(
  context: Context,
  { keyword, ...head }: Head,
  node: ast.Block | undefined,
  kindSource = head.source,
): LoweredBlock {
  const spec = specOf(keyword, head.kind);
  if (!spec) throw unknownKind(keyword, head.kind, kindSource);
  if (node) lowerDefinitionsIn(context, node);
  const block: Block = { ...head, settings: {}, ...(node && { braces: context.sourceOf(node) }) };
  const meant = new Set<string>();
  let isSound = true;
  for (const setting of distinctSettings(context, node)) {
    const name = setting.key.text;
    const settingSpec = lookUp(spec.settings, name);
    if (settingSpec) {
      const value = context.attempt(() => lowerValue(context, setting.value, name, settingSpec));
      if (value) block.settings[name] = value;
      else isSound = false;
      meant.add(name);
    } else if (keyword === 'formulation' && kindsWithSetting(keyword, name).length > 0) {
      ignoreSetting(context, block, setting);
    } else {
      meant.add(reportUnknownSetting(context, { keyword, ...head }, spec, setting) ?? name);
      isSound = false;
    }
  }
  const missing = Object.keys(spec.settings).filter(
    (name) => spec.settings[name].required && !meant.has(name),
  );
  if (missing.length > 0) reportMissing(context, block, spec, missing);
  return { block, isSound: isSound && missing.length === 0 };
}

/** The first setting of each name. The others are reported. */
export function distinctSettings(context: Context, node: ast.Block | undefined): ast.Setting[] {
  const firsts = new Map<string, ast.Setting>();
  for (const setting of node?.settings ?? []) {
    const name = setting.key.text;
    if (firsts.has(name)) {
      context.report(
        codes.error(
          'duplicate-setting',
          context.sourceOf(setting.key),
          `${quote(name)} is set twice. Keep one.`,
        ),
      );
    } else {
      firsts.set(name, setting);
    }
  }
  return [...firsts.values()];
}

function ignoreSetting(context: Context, block: Block, setting: ast.Setting): void {
  const name = setting.key.text;
  const owners = kindsWithSetting('formulation', name);
  // Its value may be anything, but the names in it must still exist.
  const words = wordsOf(KINDS.formulation[owners[0]].settings[name].type);
  context.attempt(() => wordIn(context, setting.value, words) ?? lowerExpression(context, setting.value));
  if (block.definition) return;
  const message = `\`${name}\` belongs to ${codeList(owners, 'and')}, so \`${block.kind}\` ignores it.`;
  context.report(codes.warning('ignored-setting', context.sourceOf(setting.key), message));
}

/** Returns the setting that was probably meant. */
function reportUnknownSetting(
  context: Context,
  head: Head,
  spec: BlockSpec,
  setting: ast.Setting,
): string | undefined {
  const name = setting.key.text;
  const source = context.sourceOf(setting.key);
  const names = Object.keys(spec.settings);
  const otherKinds = kindsWithSetting(head.keyword, name);
  const otherBlocks = Object.keys(PLAIN_BLOCKS).filter((each) =>
    Object.hasOwn(PLAIN_BLOCKS[each].settings, name),
  );
  const owners = otherKinds.length > 0 ? otherKinds : otherBlocks;
  const meant = otherKinds.length > 0 ? undefined : probablyMeant(name, names);
  const elsewhere = owners.length > 0 ? `It belongs to ${codeList(owners, 'and')}. ` : '';
  const listing = names.length > 0 ? `The settings here are ${codeList(names, 'and')}.` : 'It takes none.';
  const { hint, fixes } = suggest(meant, source, elsewhere + listing);
  context.report(
    codes.error('unknown-setting', source, `\`${head.kind}\` has no setting ${quote(name)}.${hint}`, {
      fixes,
    }),
  );
  return meant;
}

function reportMissing(context: Context, block: Block, spec: BlockSpec, missing: string[]): void {
  const [first] = missing;
  const detail = missing.length === 1 ? `: ${describeType(spec.settings[first].type)}` : '';
  context.report(
    codes.error('missing-setting', block.source, `This block needs ${codeList(missing, 'and')}${detail}.`),
  );
}
